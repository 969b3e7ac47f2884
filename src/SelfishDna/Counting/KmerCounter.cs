using System.Runtime.Intrinsics;
using SelfishDna.Sequences;
using SelfishDna.Spectra;

namespace SelfishDna.Counting;

/// <summary>Exact k-mer spectra, for any set of k in one sort of the suffixes.</summary>
public static class KmerCounter
{
    // The runtime, the readers' buffers and the tallies.
    private const long Overhead = 96L << 20;
    private const long SmallestPass = 1 << 18;

    // An item, and while its bucket is counted a byte of shared length and half of a group's start.
    private const int BytesPerItem = sizeof(ulong) + 3;

    /// <summary>One spectrum for each distinct k, by rising k. It is empty where no run is that long.</summary>
    /// <exception cref="ParameterException">No k is given, one is outside 1 to <see cref="Limits.K"/>, or the memory allowed is too little.</exception>
    public static IReadOnlyList<Spectrum> Count(
        PackedSequences sequences,
        IEnumerable<int> kValues,
        CountSettings? settings = null
    )
    {
        settings ??= new CountSettings();
        int[] ks = [.. kValues.Select(k => Limits.RequireK(k)).Distinct().Order()];
        ParameterException.Require(ks.Length > 0, "none", "k", "one or more lengths");
        Strands strands =
            !settings.Canonical ? Strands.Forward
            : ks.Length == 1 ? Strands.Lesser
            : Strands.Both;
        long largestPass = settings.PassSize ?? LargestPass(sequences, ks, strands, settings.MaxMemory);
        using var text = new SuffixText(sequences, strands, markEnds: ks.Length > 1, settings.MinPositionBits);

        IReadOnlyList<Spectrum> With<TKernel, T>()
            where TKernel : struct, IKernel<T>
            where T : unmanaged
        {
            using var planner = new PassPlanner<TKernel, T>(text, ks, settings, largestPass);
            return planner.Count();
        }

        return settings.Kernel switch
        {
            Kernel.Avx512 => With<Avx512Kernel, Vector512<long>>(),
            Kernel.Avx2 => With<Avx2Kernel, Vector256<long>>(),
            _ => With<PortableKernel, Vector128<long>>(),
        };
    }

    private static long LargestPass(PackedSequences sequences, int[] ks, Strands strands, long maxMemory)
    {
        long suffixes = sequences.WindowCount(ks[0]) * (strands == Strands.Both ? 2 : 1);
        long held =
            Overhead
            + (8 * (sequences.Words.LongLength + sequences.RunEnds.LongLength))
            + SuffixText.BytesFor(sequences, strands, ks.Length > 1);
        long least = held + (BytesPerItem * Math.Max(SmallestPass, suffixes / 256));
        ParameterException.Require(
            maxMemory >= least,
            Invariant($"{maxMemory >> 20}M"),
            "max-memory",
            Invariant($"at least {(least >> 20) + 1}M for this input")
        );
        return Math.Min((maxMemory - held) / BytesPerItem, 1 << 30);
    }
}
