using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace SelfishDna.Spectra;

/// <summary>A spectrum under construction. Small abundances, which are nearly all, take an array; the rest a dictionary.</summary>
internal sealed class Tally
{
    /// <summary>The array starts with this many abundances, and grows as needed up to <see cref="MostSmall"/>.</summary>
    private const int FewestSmall = 256;

    private const int MostSmall = 1 << 13;
    private readonly Dictionary<long, long> large = [];
    private long[] small = new long[FewestSmall];

    /// <summary>Records k-mers of the given abundance. Abundance 0 is ignored.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(long abundance, long kmers = 1)
    {
        long[] counts = small;
        if ((ulong)abundance < (ulong)counts.Length)
        {
            counts[abundance] += kmers;
        }
        else
        {
            AddLarge(abundance, kmers);
        }
    }

    /// <summary>By rising abundance.</summary>
    public IEnumerable<SpectrumRow> Rows()
    {
        for (int s = 1, gap; (gap = small.AsSpan(s).IndexOfAnyExcept(0)) >= 0; s++)
        {
            s += gap;
            yield return new(s, small[s]);
        }

        foreach ((long s, long kmers) in large.OrderBy(pair => pair.Key))
        {
            yield return new(s, kmers);
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void AddLarge(long abundance, long kmers)
    {
        if (abundance < MostSmall)
        {
            Array.Resize(ref small, (int)BitOperations.RoundUpToPowerOf2((uint)abundance + 1));
            small[abundance] += kmers;
        }
        else
        {
            CollectionsMarshal.GetValueRefOrAddDefault(large, abundance, out _) += kmers;
        }
    }
}
