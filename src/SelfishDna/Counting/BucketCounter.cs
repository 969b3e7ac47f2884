using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace SelfishDna.Counting;

/// <summary>
/// Sorts the suffixes of a bucket a key's length at a time. After each round, the bases that neighbours share give the
/// abundances for every k within reach; suffixes that have become unique are dropped, and the rest fetch their next keys.
/// </summary>
internal sealed unsafe class BucketCounter(SuffixText text, KmerTally[] tallies, bool intrinsics) : IDisposable
{
    /// <summary>The memory needed beside each item of a bucket: a byte of shared length, and half of a group's start.</summary>
    public const int ScratchPerItem = 3;

    private NativeBuffer scratch = new(0);

    /// <summary>Counts items that share their first <paramref name="depth"/> bases, for every larger k.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public void Count(ulong* items, int count, int depth)
    {
        long sharedBytes = (count + 256L) & ~63;
        if (scratch.Size < sharedBytes + (2L * count) + 16)
        {
            scratch.Dispose();
            scratch = new NativeBuffer(sharedBytes + (2L * count) + 16);
        }

        byte* shared = scratch.Start;
        int* starts = (int*)(shared + sharedBytes);
        int groups = 1,
            deepest = tallies[^1].K;
        starts[0] = 0;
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
            FetchKeys(items, count, depth, Math.Min(text.Step, deepest - depth));
        }
    }

    public void Dispose() => scratch.Dispose();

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
    private void FetchKeys(ulong* items, int count, int depth, int step)
    {
        const int Ahead = 48;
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
