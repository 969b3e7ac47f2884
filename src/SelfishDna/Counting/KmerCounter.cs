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
        long memory = FreeMemory(sequences, ks, strands, settings.MaxMemory);
        long threads = Math.Min(settings.Threads, 1 + (sequences.BaseCount >> (settings.PassSize is null ? 16 : 4)));
        var tallies = new Tallies(ks, strands, (int)threads);
        using var text = new SuffixText(sequences, strands, settings.MinPositionBits);
        Action<SuffixText, Tallies, CountSettings, long> count = settings.Kernel switch
        {
            Kernel.Avx512 => With<Avx512Kernel, Vector512<long>>,
            Kernel.Avx2 => With<Avx2Kernel, Vector256<long>>,
            _ => With<PortableKernel, Vector128<long>>,
        };
        count(text, tallies, settings, memory);
        return tallies.Spectra(sequences);
    }

    private static void With<TKernel, T>(SuffixText text, Tallies tallies, CountSettings settings, long memory)
        where TKernel : struct, IKernel<T>
        where T : unmanaged
    {
        if (!new InducedCounter<TKernel, T>(text, tallies, settings).TryCount(memory))
        {
            if (tallies.Ks.Length > 1)
            {
                text.MarkEnds();
            }

            long largestPass = settings.PassSize ?? Math.Min(memory / BytesPerItem, 1 << 30);
            using var planner = new PassPlanner<TKernel, T>(text, tallies, settings, largestPass);
            planner.Count();
        }
    }

    /// <summary>The bytes that are left beside the input and its text.</summary>
    private static long FreeMemory(PackedSequences sequences, int[] ks, Strands strands, long maxMemory)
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
        return maxMemory - held;
    }
}
