using System.Runtime.CompilerServices;
using SelfishDna.Spectra;

namespace SelfishDna.Counting;

/// <summary>Finds the repeated k-mers of a level: each is a stretch of suffixes that share at least k bases.</summary>
[SkipLocalsInit]
internal static unsafe class LevelTally<TKernel, T>
    where TKernel : struct, IKernel<T>
    where T : unmanaged
{
    /// <summary>Abundances up to this, which are most, are counted for a whole block at once by shifting its mask.</summary>
    private const int Few = 8;

    /// <summary>The suffixes of a block at which a stretch may start. The rest of its 64 show whether that is one of the few.</summary>
    private const int Starts = 64 - Few;

    /// <summary>The suffixes that stay in the first cache for all k.</summary>
    private const int Tile = 256 * Starts;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Add(Level level, int steps, KmerTally[] tallies)
    {
        for (long start = 0; start < level.Count; start += Tile)
        {
            foreach (KmerTally tally in tallies)
            {
                Add(level.Shared + start, Math.Min(Tile, level.Count - start), tally.K - steps, tally.Ordinary);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void Add(byte* shared, long count, int bases, Tally tally)
    {
        // The stretches of at least 2, 3, 4 and 5 in quarters of one sum, and those of 6 to 8 in another.
        ulong shorter = 0,
            longer = 0;
        ushort* many = stackalloc ushort[(Tile / Few) + 8];
        long found = 0;
        for (long block = 0; block < count; block += Starts)
        {
            ulong withLast = TKernel.AtLeast(shared + block, bases),
                firsts = ~withLast & (withLast >> 1) & ((1UL << Starts) - 1);
            shorter += ulong.PopCount(firsts);
            shorter += ulong.PopCount(firsts &= withLast >> 2) << 16;
            shorter += ulong.PopCount(firsts &= withLast >> 3) << 32;
            shorter += ulong.PopCount(firsts &= withLast >> 4) << 48;
            longer += ulong.PopCount(firsts &= withLast >> 5);
            longer += ulong.PopCount(firsts &= withLast >> 6) << 16;
            longer += ulong.PopCount(firsts &= withLast >> 7) << 32;
            firsts &= withLast >> Few;

            // Two at a time, wanted or not, so that the branch mostly goes the same way.
            ushort* to = many + found;
            found += (long)ulong.PopCount(firsts);
            do
            {
                to[0] = (ushort)(block + (long)ulong.TrailingZeroCount(firsts));
                firsts &= firsts - 1;
                to[1] = (ushort)(block + (long)ulong.TrailingZeroCount(firsts));
                firsts &= firsts - 1;
                to += 2;
            } while (firsts != 0);
        }

        UInt128 atLeast = new(longer | ((ulong)found << 48), shorter);
        for (int abundance = 2; abundance <= Few; abundance++, atLeast >>= 16)
        {
            tally.Add(abundance, (ushort)atLeast - (ushort)(atLeast >> 16));
        }

        for (long i = 0; i < found; i++)
        {
            tally.Add(Level.TieLength<TKernel, T>(shared + many[i], bases));
        }
    }
}
