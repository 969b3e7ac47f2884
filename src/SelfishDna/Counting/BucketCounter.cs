using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace SelfishDna.Counting;

/// <summary>
/// Sorts the suffixes of a bucket a key's length at a time. After each round, the bases that neighbours share give the
/// abundances for every k within reach; suffixes that have become unique are dropped, and the rest fetch their next keys.
/// </summary>
internal sealed unsafe class BucketCounter(SuffixText text, KmerTally[] tallies, CountSettings settings) : IDisposable
{
    /// <summary>The memory needed beside each item of a bucket: a byte of shared length, and half of a group's start.</summary>
    public const int ScratchPerItem = 3;

    private readonly bool intrinsics = settings.Intrinsics;
    private readonly int batchSize = settings.BatchSize;
    private readonly int deepest = tallies[^1].K;
    private readonly NativeBuffer batchScratch = new(ScratchBytes(settings.BatchSize));
    private NativeBuffer scratch = new(0);

    /// <summary>Counts items that share their first <paramref name="depth"/> bases, for every larger k.</summary>
    public void Count(ulong* items, int count, int depth)
    {
        if (scratch.Size < ScratchBytes(count))
        {
            scratch.Dispose();
            scratch = new NativeBuffer(ScratchBytes(count));
        }

        int* starts = (int*)(scratch.Start + SharedBytes(count));
        starts[0] = 0;
        Descend(items, count, starts, 1, depth, scratch.Start);
    }

    public void Dispose()
    {
        scratch.Dispose();
        batchScratch.Dispose();
    }

    private static long SharedBytes(int count) => (count + 256L) & ~63;

    private static long ScratchBytes(int count) => SharedBytes(count) + (2L * count) + 16;

    /// <summary>A bit for each of 64 items that shares at least <paramref name="length"/> bases with the one before.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Sharing(byte* shared, int length) =>
        Vector512.GreaterThanOrEqual(Vector512.Load(shared), Vector512.Create((byte)length)).ExtractMostSignificantBits();

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static (int Count, int Groups) KeepTies(ulong* items, int count, byte* shared, int step, int* starts)
    {
        int kept = 0,
            groups = 0;
        for (int block = 0; block < count; block += 64)
        {
            ulong tiedWithLast = Sharing(shared + block, step);
            for (ulong tied = tiedWithLast | Sharing(shared + block + 1, step); tied != 0; tied &= tied - 1)
            {
                int i = BitOperations.TrailingZeroCount(tied);
                starts[groups] = kept;
                groups += (int)(~tiedWithLast >> i) & 1;
                items[kept++] = items[block + i];
            }
        }

        return (kept, groups);
    }

    /// <summary>Takes groups of items, which have their keys for this depth, through all the remaining rounds.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void Descend(ulong* items, int count, int* starts, int groups, int depth, byte* shared)
    {
        while (count > 1)
        {
            int step = Math.Min(text.Step, deepest - depth);
            starts[groups] = count;
            if (intrinsics)
            {
                SortGroups<Avx512Kernel>(items, starts, groups);
            }
            else
            {
                SortGroups<PortableKernel>(items, starts, groups);
            }

            MeasureShared(items, count, starts, groups, shared);
            foreach (KmerTally tally in tallies)
            {
                if (tally.K > depth && tally.K <= depth + step)
                {
                    TallyRepeats(items, count, shared, tally.K - depth, tally);
                }
            }

            if ((depth += step) == deepest)
            {
                return;
            }

            (count, groups) = KeepTies(items, count, shared, step, starts);
            if (count > batchSize && depth + text.Step < deepest)
            {
                starts[groups] = count;
                (count, groups) = FinishSmallGroups(items, starts, groups, depth);
            }

            FetchKeys(items, count, depth);
        }
    }

    /// <summary>
    /// Finishes the small groups a batch at a time, so that the bases which one round fetched are still in the cache for the next.
    /// The groups larger than a batch are moved to the front and returned.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private (int Count, int Groups) FinishSmallGroups(ulong* items, int* starts, int groups, int depth)
    {
        int* batchStarts = (int*)(batchScratch.Start + SharedBytes(batchSize));
        int kept = 0,
            large = 0;
        for (int group = 0; group < groups;)
        {
            int first = starts[group],
                batched = 0;
            for (; group < groups && starts[group + 1] - first <= batchSize; group++)
            {
                batchStarts[batched++] = starts[group] - first;
            }

            if (batched > 0)
            {
                FetchKeys(items + first, starts[group] - first, depth);
                Descend(items + first, starts[group] - first, batchStarts, batched, depth, batchScratch.Start);
            }
            else
            {
                int size = starts[++group] - first;
                new Span<ulong>(items + first, size).CopyTo(new Span<ulong>(items + kept, size));
                starts[large++] = kept;
                kept += size;
            }
        }

        return (kept, large);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void SortGroups<TKernel>(ulong* items, int* starts, int groups)
        where TKernel : struct, ISortKernel
    {
        // Most groups are pairs, which are neighbours in either order. They are skipped without a branch.
        ulong positionMask = text.PositionMask;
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
                ItemSort<TKernel>.Sort(items + group[0], group[1] - group[0], positionMask);
            }
        }
    }

    /// <summary>The bases that each item's key shares with the one before: up to the first difference or either's stop bit.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void MeasureShared(ulong* items, int count, int* starts, int groups, byte* shared)
    {
        ulong keyMask = ~text.PositionMask;
        int i = 1;
        for (; intrinsics && i < count; i += 8)
        {
            Vector512<ulong> a = Vector512.Load(items + i - 1) & Vector512.Create(keyMask),
                b = Vector512.Load(items + i) & Vector512.Create(keyMask);
            *(ulong*)(shared + i) = Avx512F
                .ConvertToVector128Byte(Avx512CD.LeadingZeroCount((a ^ b) | (a & -a) | (b & -b)) >> 1)
                .AsUInt64()
                .ToScalar();
        }

        for (; i < count; i++)
        {
            ulong a = items[i - 1] & keyMask,
                b = items[i] & keyMask;
            shared[i] = (byte)(BitOperations.LeadingZeroCount((a ^ b) | (a & (0 - a)) | (b & (0 - b))) >> 1);
        }

        for (int group = 0; group < groups; group++)
        {
            shared[starts[group]] = 0;
        }

        new Span<byte>(shared + count, 128).Clear();
    }

    /// <summary>Each stretch of items that share <paramref name="length"/> bases is one repeated k-mer.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void TallyRepeats(ulong* items, int count, byte* shared, int length, KmerTally tally)
    {
        Spectra.Tally ordinary = tally.Ordinary;
        bool palindromes = tally.SeparatesPalindromes;
        int open = 0;
        for (int block = 0; block < count; block += 64)
        {
            ulong withLast = Sharing(shared + block, length),
                withNext = Sharing(shared + block + 1, length);
            ulong firsts = withNext & ~withLast,
                lasts = withLast & ~withNext;
            for (bool carried = (withLast & 1) != 0; lasts != 0; lasts &= lasts - 1, carried = false)
            {
                if (!carried)
                {
                    open = block + BitOperations.TrailingZeroCount(firsts);
                    firsts &= firsts - 1;
                }

                int abundance = block + BitOperations.TrailingZeroCount(lasts) - open + 1;
                if (
                    palindromes
                    && abundance % 2 == 0
                    && text.CompareWithMirror((long)(items[open] & text.PositionMask), tally.K) == 0
                )
                {
                    tally.Palindromes.Add(abundance);
                }
                else
                {
                    ordinary.Add(abundance);
                }
            }

            open = firsts == 0 ? open : block + BitOperations.TrailingZeroCount(firsts);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void FetchKeys(ulong* items, int count, int depth)
    {
        const int Ahead = 48;
        int step = Math.Min(text.Step, deepest - depth);
        byte* bases = text.Bases,
            ends = text.Ends;
        ulong positionMask = text.PositionMask;
        for (int i = 0; i < count; i++)
        {
            if (Sse.IsSupported)
            {
                // Both ends of each load, since one in nine lies across two cache lines.
                // Past the last item this fetches from a stray address, which is harmless.
                long soon = (long)(items[i + Ahead] & positionMask) + depth;
                Sse.Prefetch1(bases + (soon >> 2));
                Sse.Prefetch1(bases + (soon >> 2) + 7);
                if (ends != null)
                {
                    Sse.Prefetch1(ends + ((soon - 1) >> 3));
                    Sse.Prefetch1(ends + ((soon - 1) >> 3) + 3);
                }
            }

            ulong position = items[i] & positionMask;
            long last = (long)position + depth - 1;
            uint endsAhead = ends == null ? 0 : Unsafe.ReadUnaligned<uint>(ends + (last >> 3)) >> (int)(last & 7);
            items[i] =
                SuffixText.Key(SuffixText.WordAt(bases, last + 1), BitOperations.TrailingZeroCount(endsAhead | (1u << step)))
                | position;
        }
    }
}
