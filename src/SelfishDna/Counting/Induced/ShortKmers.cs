using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using SelfishDna.Spectra;

namespace SelfishDna.Counting;

/// <summary>Counts short k-mers in a table with a place for each. A shorter k follows from the table of a longer one.</summary>
internal static unsafe class ShortKmers
{
    /// <summary>No abundance overflows in an input up to this long.</summary>
    public const long MostBases = uint.MaxValue;

    /// <summary>The largest k: one whose table stays in a cache, and is not much larger than the input.</summary>
    public static int Longest(long bases) => Math.Clamp(BitOperations.Log2((ulong)(2 * bases)) / 2, 7, 10);

    public static long BytesFor(int k) => (long)sizeof(uint) << (2 * k);

    /// <summary>Adds the repeated k-mers to the tallies, which are by rising k.</summary>
    public static void Count(SuffixText text, KmerTally[] tallies, int threads)
    {
        int k = tallies[^1].K;
        long size = 1L << (2 * k),
            bases = text.Input.BaseCount;
        using var memory = new NativeBuffer(threads * BytesFor(k));
        uint* table = (uint*)memory.Start;
        Workers.Run(threads, threads, (chunk, _) =>
            Fill(text, k, bases * chunk / threads, bases * (chunk + 1) / threads, table + (chunk * size))
        );
        for (int chunk = 1; chunk < threads; chunk++)
        {
            Add(table + (chunk * size), table, size);
        }

        foreach (KmerTally tally in Enumerable.Reverse(tallies))
        {
            for (; k > tally.K; k--)
            {
                Shorten(text, table, k - 1);
            }

            Read(table, 1L << (2 * k), tally.Ordinary);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Fill(SuffixText text, int k, long start, long end, uint* table)
    {
        NativeMemory.Clear(table, (nuint)BytesFor(k));
        int drop = 64 - (2 * k);
        byte* bases = text.Bases;
        foreach ((long from, long stop, _, _) in new Stretches(text, k, start, end))
        {
            long window = from;
            for (; window + 8 <= stop; window += 8)
            {
                ulong word = SuffixText.WordAt(bases, window);
                table[word >> drop]++;
                table[word << 2 >> drop]++;
                table[word << 4 >> drop]++;
                table[word << 6 >> drop]++;
                table[word << 8 >> drop]++;
                table[word << 10 >> drop]++;
                table[word << 12 >> drop]++;
                table[word << 14 >> drop]++;
            }

            for (; window < stop; window++)
            {
                table[SuffixText.WordAt(bases, window) >> drop]++;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Add(uint* from, uint* to, long size)
    {
        for (long i = 0; i < size; i++)
        {
            to[i] += from[i];
        }
    }

    /// <summary>Each k-mer starts a longer one, but for the last of each run.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Shorten(SuffixText text, uint* table, int k)
    {
        for (long i = 0; i < 1L << (2 * k); i++)
        {
            table[i] = table[4 * i] + table[(4 * i) + 1] + table[(4 * i) + 2] + table[(4 * i) + 3];
        }

        foreach ((_, long stop, _, _) in new Stretches(text, k, 0, text.Input.BaseCount))
        {
            table[SuffixText.WordAt(text.Bases, stop - 1) >> (64 - (2 * k))]++;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Read(uint* table, long size, Tally tally)
    {
        const int Block = 64;
        var one = Vector128.Create(1u);
        for (long block = 0; block < size; block += Block)
        {
            ulong repeated = 0;
            for (int i = 0; i < Math.Min(Block, size); i += Vector128<uint>.Count)
            {
                repeated |=
                    (ulong)Vector128.GreaterThan(Vector128.Load(table + block + i), one).ExtractMostSignificantBits() << i;
            }

            for (; repeated != 0; repeated &= repeated - 1)
            {
                tally.Add(table[block + (long)ulong.TrailingZeroCount(repeated)]);
            }
        }
    }
}
