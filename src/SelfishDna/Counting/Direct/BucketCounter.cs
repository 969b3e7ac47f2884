using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;

namespace SelfishDna.Counting;

/// <summary>
/// Sorts the suffixes of a bucket a key's length at a time. After each round, the bases that neighbours share give the
/// abundances for every k within reach; suffixes that have become unique are dropped, and the rest fetch their next keys.
/// </summary>
internal sealed unsafe class BucketCounter<TKernel, T>(SuffixText text, KmerTally[] tallies, Pass pass) : IDisposable
    where TKernel : struct, IKernel<T>
    where T : unmanaged
{
    private const MethodImplOptions Hot = MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining;

    /// <summary>How many items ahead memory is asked for: enough to cover its latency.</summary>
    private const int Ahead = 48;

    private NativeBuffer scratch = new(0);

    /// <summary>The suffixes that were still tied after their first round.</summary>
    public long Tied { get; private set; }

    /// <summary>Counts the bucket that starts at a place in the pass, for every k beyond the pass's depth.</summary>
    [MethodImpl(Hot)]
    public void Count(long start, int count)
    {
        ulong* items = pass.Items + start;
        if (pass.Layout == ItemLayout.Whole)
        {
            ItemSort<TKernel, T>.Sort(items, count, 0);
            TallyEqual(items, count, tallies[0].Ordinary);
            return;
        }

        byte* shared = Scratch(count, out int* starts);
        (int groups, int depth, int step, bool indexed) = (1, pass.Depth, pass.KeyLength, pass.Layout == ItemLayout.Carried);
        starts[0] = 0;
        while (count > 1)
        {
            bool first = depth == pass.Depth;
            ulong positionMask = indexed ? pass.PositionMask : text.PositionMask;
            starts[groups] = count;
            SortGroups(items, starts, groups, positionMask);
            MeasureShared(items, count, starts, groups, shared, positionMask);
            foreach (KmerTally tally in tallies)
            {
                if (tally.K > depth && tally.K <= depth + step)
                {
                    TallyRepeats(items, count, shared, tally.K - depth, tally, indexed);
                }
            }

            if ((depth += step) == pass.Deepest)
            {
                return;
            }

            (count, groups) = KeepTies(items, count, shared, step, starts);
            Tied += first ? count : 0;
            step = Math.Min(text.Step, pass.Deepest - depth);
            if (indexed)
            {
                TakeCarried(items, count, start);
                indexed = false;
            }
            else if (pass.Layout == ItemLayout.Carried && depth + step < pass.Deepest)
            {
                (step, indexed) = (Math.Min(pass.KeyLength, pass.Deepest - depth), true);
                FetchAndCarry(items, count, depth, step, start);
            }
            else
            {
                FetchKeys(items, count, depth, step);
            }
        }
    }

    public void Dispose() => scratch.Dispose();

    /// <summary>A byte of shared length for each item, and the start of each group of ties.</summary>
    private byte* Scratch(int count, out int* starts)
    {
        long sharedBytes = (count + 256L) & ~63;
        if (scratch.Size < sharedBytes + (2L * count) + 16)
        {
            scratch.Dispose();
            scratch = new NativeBuffer(sharedBytes + (2L * count) + 16);
        }

        starts = (int*)(scratch.Start + sharedBytes);
        return scratch.Start;
    }

    /// <summary>Each stretch of equal items is one repeated k-mer.</summary>
    [MethodImpl(Hot)]
    private static void TallyEqual(ulong* items, int count, Spectra.Tally tally)
    {
        ulong carry = 0;
        for (int block = 0, open = 0; block < count; block += 64)
        {
            ulong withNext = 0;
            for (int i = 0; i < 64; i += TKernel.Lanes)
            {
                withNext |= TKernel.Equal(TKernel.Load(items + block + i), TKernel.Load(items + block + i + 1)) << i;
            }

            withNext &= count - block > 64 ? ulong.MaxValue : (1UL << (count - block - 1)) - 1;
            var stretches = new TiedStretches(block, (withNext << 1) | carry, withNext);
            while (stretches.Next(ref open, out int abundance))
            {
                tally.Add(abundance);
            }

            carry = withNext >> 63;
        }
    }

    [MethodImpl(Hot)]
    private static (int Count, int Groups) KeepTies(ulong* items, int count, byte* shared, int step, int* starts)
    {
        T* orders = TKernel.Orders;
        long kept = 0,
            groups = 0;
        for (int block = 0; block < count; block += 64)
        {
            ulong withLast = TKernel.AtLeast(shared + block, step),
                tied = withLast | TKernel.AtLeast(shared + block + 1, step);
            for (ulong firsts = tied & ~withLast; firsts != 0; firsts &= firsts - 1)
            {
                starts[groups++] = (int)kept + BitOperations.PopCount(tied & ~firsts & (firsts - 1));
            }

            // Whole vectors are written behind the reads. The last block goes item by item, so as to stay within the bucket.
            if (block + 64 <= count)
            {
                for (int i = 0; i < 64; i += TKernel.Lanes, tied >>= TKernel.Lanes)
                {
                    ulong lanes = tied & ((1UL << TKernel.Lanes) - 1);
                    TKernel.Store(TKernel.Permuted(TKernel.Load(items + block + i), orders[lanes]), items + kept);
                    kept += (long)ulong.PopCount(lanes);
                }
            }

            for (; tied != 0; tied &= tied - 1)
            {
                items[kept++] = items[block + BitOperations.TrailingZeroCount(tied)];
            }
        }

        return ((int)kept, (int)groups);
    }

    [MethodImpl(Hot)]
    private static void SortGroups(ulong* items, int* starts, int groups, ulong positionMask)
    {
        // Most groups are pairs, which are neighbours in either order. They are skipped without a branch.
        for (int block = 0; block < groups; block += 64)
        {
            ulong larger = 0;
            for (int i = Math.Min(groups, block + 64) - 1; i >= block; i--)
            {
                larger = (larger << 1) + (starts[i + 1] - starts[i] > 2 ? 1u : 0u);
            }

            for (; larger != 0; larger &= larger - 1)
            {
                int* group = starts + block + BitOperations.TrailingZeroCount(larger);
                ItemSort<TKernel, T>.Sort(items + group[0], group[1] - group[0], positionMask);
            }
        }
    }

    /// <summary>The bases that each item's key shares with the one before in its group.</summary>
    [MethodImpl(Hot)]
    private static void MeasureShared(ulong* items, int count, int* starts, int groups, byte* shared, ulong positionMask)
    {
        for (long i = 1; i < count; i += 8)
        {
            Unsafe.WriteUnaligned(shared + i, TKernel.Shared(items + i, ~positionMask));
        }

        for (int group = 0; group < groups; group++)
        {
            shared[starts[group]] = 0;
        }

        new Span<byte>(shared + count, 128).Clear();
    }

    /// <summary>Each stretch of items that share <paramref name="length"/> bases is one repeated k-mer.</summary>
    [MethodImpl(Hot)]
    private void TallyRepeats(ulong* items, int count, byte* shared, int length, KmerTally tally, bool indexed)
    {
        Spectra.Tally ordinary = tally.Ordinary;
        bool palindromes = tally.SeparatesPalindromes;
        for (int block = 0, open = 0; block < count; block += 64)
        {
            ulong withLast = TKernel.AtLeast(shared + block, length);
            var stretches = new TiedStretches(block, withLast, TKernel.AtLeast(shared + block + 1, length));
            while (stretches.Next(ref open, out int abundance))
            {
                if (palindromes && abundance % 2 == 0 && IsPalindrome(items, open, tally.K, indexed))
                {
                    tally.Palindromes.Add(abundance);
                }
                else
                {
                    ordinary.Add(abundance);
                }
            }
        }
    }

    private bool IsPalindrome(ulong* items, int index, int k, bool indexed)
    {
        long start = items - pass.Items;
        ulong item = indexed ? pass.Carried[start + (long)((items[index] - (ulong)start) & pass.PositionMask)] : items[index];
        return text.CompareWithMirror((long)(item & text.PlaceMask), k) == 0;
    }

    [MethodImpl(Hot)]
    private void TakeCarried(ulong* items, int count, long start)
    {
        ulong* carried = pass.Carried + start;
        ulong indexMask = pass.PositionMask;
        for (long i = 0; i < count; i++)
        {
            if (Sse.IsSupported)
            {
                Sse.Prefetch1(carried + ((items[i + Ahead] - (ulong)start) & indexMask));
            }

            items[i] = carried[(items[i] - (ulong)start) & indexMask];
        }
    }

    /// <summary>Gives each item its key at a depth, from the text.</summary>
    [MethodImpl(Hot)]
    private void FetchKeys(ulong* items, int count, long depth, int step)
    {
        var reader = new KeyReader(text, depth, step);
        for (long i = 0; i < count; i++)
        {
            reader.Prefetch(items[i + Ahead]);
            ulong item = items[i];
            items[i] = reader.Key(item, 0, reader.Length(item)) | reader.Position(item);
        }
    }

    /// <summary>The same, and from that one read of the text also the item for the round after, which is carried.</summary>
    [MethodImpl(Hot)]
    private void FetchAndCarry(ulong* items, int count, long depth, long step, long start)
    {
        var reader = new KeyReader(text, depth, (int)Math.Min(step + text.Step, pass.Deepest - depth));
        ulong* carried = pass.Carried + start;
        ulong indexMask = pass.PositionMask;
        for (long i = 0; i < count; i++)
        {
            reader.Prefetch(items[i + Ahead]);
            ulong item = items[i];
            long length = reader.Length(item),
                first = Branchless.Least(length, step);
            items[i] = reader.Key(item, 0, first) | ((ulong)(start + i) & indexMask);
            carried[i] = reader.Key(item, step, length - first) | reader.Position(item);
        }
    }
}
