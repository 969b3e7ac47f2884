using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace SelfishDna.Counting;

/// <summary>
/// Sorts the seeds of a word to the depth of the largest k. Once ties are few enough to fit in the cache, one read of the text
/// gives a seed all its further keys and the bases before it.
/// </summary>
internal sealed unsafe class SeedSorter<TKernel, T>(SuffixText text, SeedLayout layout, int batch, int excerptCount) : IDisposable
    where TKernel : struct, IKernel<T>
    where T : unmanaged
{
    /// <summary>The seeds that are finished together, unless a tie needs more.</summary>
    public const int UsualBatch = 1 << 11;

    private const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;
    private const MethodImplOptions Hot = MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining;

    /// <summary>A tie may make a batch this many times as large. A larger tie gets its next keys from the text.</summary>
    private const int Stretch = 32;

    /// <summary>With this many bits for an index in the batch, a key and its stop bit lie where the kernels look for them.</summary>
    private const int FewestIndexBits = 13;

    /// <summary>For a seed of a batch: the bases before it, and a key for each of at most six rounds.</summary>
    private const int BytesPerSeed = sizeof(uint) + (6 * sizeof(ulong));

    /// <summary>How many items ahead memory is asked for: enough to cover its latency.</summary>
    private const int Ahead = 32;

    private readonly NativeBuffer scratch = new(BytesFor(batch));
    private readonly Excerpts? excerpts = excerptCount == 0 ? null : new(text, layout, excerptCount);

    public static long BytesFor(int batch) => (long)Stretch * batch * BytesPerSeed;

    /// <summary>Fills a level with the seeds of a word. Their items are used up.</summary>
    public void Sort(ulong* items, Level level)
    {
        new Span<byte>(level.Shared, level.Count).Fill(Anchors.WordLength);
        level.Seal();
        Sort(text.Bases, new(items, level.Shared, level.Before, level.Count), Anchors.WordLength);
    }

    public void Dispose()
    {
        scratch.Dispose();
        excerpts?.Dispose();
    }

    /// <summary>Adds what neighbours' keys share to the lengths of those that were tied at the depth where the keys start.</summary>
    [MethodImpl(Hot)]
    private static void Deepen(ulong* items, int count, byte* shared, int depth, ulong payloadMask)
    {
        var tied = Vector128.Create((byte)depth);
        for (long i = 1; i < count; i += Vector128<byte>.Count)
        {
            Vector128<byte> lengths = Vector128.Load(shared + i),
                more = Vector128
                    .Create(TKernel.Shared(items + i, ~payloadMask), TKernel.Shared(items + i + 8, ~payloadMask))
                    .AsByte(),
                inside = Vector128.LessThan(Vector128<byte>.Indices, Vector128.Create((byte)Branchless.Least(16, count - i)));
            (lengths + (more & inside & Vector128.Equals(lengths, tied))).Store(shared + i);
        }
    }

    /// <summary>Sorts each tie but the pairs, which are neighbours in either order.</summary>
    [MethodImpl(Hot)]
    private static void SortTies(ulong* items, int count, byte* shared, int depth, ulong indexMask)
    {
        const int Starts = 62;
        for (long block = 0; block < count; block += Starts)
        {
            ulong withLast = TKernel.AtLeast(shared + block, depth),
                inside = ulong.MaxValue >> (int)(64 - Branchless.Least(Starts, count - block));
            for (ulong firsts = ~withLast & (withLast >> 1) & (withLast >> 2) & inside; firsts != 0; firsts &= firsts - 1)
            {
                long first = block + (long)ulong.TrailingZeroCount(firsts);
                ItemSort<TKernel, T>.Sort(items + first, (int)Level.TieLength<TKernel, T>(shared + first, depth), indexMask);
            }
        }
    }

    [MethodImpl(Inline)]
    private static ulong Key(byte* bases, ulong payload, long depth, ulong* stops) =>
        SeedLayout.Key(SuffixText.WordAt(bases, SeedLayout.Position(payload) + depth), stops[SeedLayout.Length(payload)]);

    /// <summary>Sorts items that are all tied at a depth, and have their keys from there.</summary>
    [MethodImpl(Hot)]
    private void Sort(byte* bases, Part part, int depth)
    {
        ItemSort<TKernel, T>.Sort(part.Items, part.Count, layout.PayloadMask);
        Deepen(part.Items, part.Count, part.Shared, depth, layout.PayloadMask);
        Continue(bases, part, depth + layout.KeyLength(depth));
    }

    /// <summary>Takes items that are sorted to a depth in batches of whole ties.</summary>
    [MethodImpl(Hot)]
    private void Continue(byte* bases, Part part, int depth)
    {
        bool gather = excerpts is not null && bases == text.Bases;
        (int usual, int most) = gather ? (excerpts!.Capacity / 2, excerpts.Capacity) : (batch, Stretch * batch);
        for (int start = 0, end; start < part.Count; start = end)
        {
            end = Math.Min(part.Count, start + usual);
            int tie = end - 1;
            if (depth < layout.Deepest)
            {
                end = tie + (int)Level.TieLength<TKernel, T>(part.Shared + tie, depth);
            }

            if (end - start <= most)
            {
                tie = end;
            }

            while (tie < end && part.Shared[tie] == depth)
            {
                tie--;
            }

            Part whole = part.Slice(start, tie);
            if (gather)
            {
                Continue(excerpts!.Gather(whole.Items, whole.Count), whole, depth);
            }
            else
            {
                Finish(bases, whole, depth);
            }

            if (tie < end)
            {
                FetchKeys(bases, part.Items + tie, end - tie, depth);
                Sort(bases, part.Slice(tie, end), depth);
            }
        }
    }

    [MethodImpl(Hot)]
    private void FetchKeys(byte* bases, ulong* items, long count, long depth)
    {
        ulong payloadMask = layout.PayloadMask;
        ulong* stops = SeedLayout.Stops(layout.KeyLength((int)depth)) - depth;
        for (long i = 0; i < count; i++)
        {
            if (Sse.IsSupported)
            {
                Sse.Prefetch0(bases + ((SeedLayout.Position(items[i + Ahead] & payloadMask) + depth) >> 2));
            }

            ulong payload = items[i] & payloadMask;
            items[i] = Key(bases, payload, depth, stops) | payload;
        }
    }

    /// <summary>Sorts a batch to the end. In these rounds an item holds a key and its index in the batch.</summary>
    [MethodImpl(Hot)]
    private void Finish(byte* bases, Part part, int depth)
    {
        ulong* items = part.Items;
        long count = part.Count;
        if (depth == layout.Deepest)
        {
            ReadBefore(bases, items, count, part.Before, 0);
            return;
        }

        ulong indexMask = Math.Max(1u << FewestIndexBits, BitOperations.RoundUpToPowerOf2((uint)count)) - 1;
        int step = SuffixText.BasesBeside(indexMask),
            last = (layout.Deepest - depth - 1) / step;
        ulong* keys = (ulong*)scratch.Start - count;
        uint* unsorted = (uint*)(keys + ((last + 1) * count));
        ReadBefore(bases, items, count, unsorted, depth + (last * step));
        for (int round = last; round >= 0; round--)
        {
            ReadKeys(bases, items, count, round == 0 ? items : keys + (round * count), depth + (round * step), step);
        }

        for (int round = 0; round <= last; round++, depth += step, keys += count)
        {
            for (long i = 0, end = round == 0 ? 0 : count; i < end; i++)
            {
                items[i] = keys[items[i] & indexMask];
            }

            SortTies(items, (int)count, part.Shared, depth, indexMask);
            Deepen(items, (int)count, part.Shared, depth, indexMask);
        }

        uint* before = part.Before;
        for (long i = 0; i < count; i++)
        {
            before[i] = unsorted[items[i] & indexMask];
        }
    }

    /// <summary>This read misses the cache, so it asks for the keys as well, up to the last. A stray address is harmless.</summary>
    [MethodImpl(Hot)]
    private void ReadBefore(byte* bases, ulong* items, long count, uint* before, int lastKey)
    {
        ulong payloadMask = layout.PayloadMask;
        long lastByte = ((SeedLayout.Lead + lastKey) / 4) + sizeof(ulong);
        for (long i = 0; i < count; i++)
        {
            if (Sse.IsSupported)
            {
                byte* ahead = bases + ((SeedLayout.Position(items[i + Ahead] & payloadMask) - SeedLayout.Lead) >> 2);
                Sse.Prefetch0(ahead);
                Sse.Prefetch0(ahead + lastByte);
            }

            ulong payload = items[i] & payloadMask;
            uint stop = 1u << (2 * SeedLayout.Steps(payload));
            before[i] =
                ((uint)(SuffixText.WordAt(bases, SeedLayout.Position(payload) - SeedLayout.Lead) >> 32) & (stop - 1)) | stop;
        }
    }

    [MethodImpl(Hot)]
    private void ReadKeys(byte* bases, ulong* items, long count, ulong* keys, long depth, int step)
    {
        ulong payloadMask = layout.PayloadMask;
        ulong* stops = SeedLayout.Stops(step) - depth;
        for (long i = 0; i < count; i++)
        {
            ulong payload = items[i] & payloadMask;
            keys[i] = Key(bases, payload, depth, stops) | (ulong)i;
        }
    }

    /// <summary>Consecutive seeds of a word: their items, and their places in the level.</summary>
    private readonly struct Part(ulong* items, byte* shared, uint* before, int count)
    {
        public ulong* Items => items;

        public byte* Shared => shared;

        public uint* Before => before;

        public int Count => count;

        public Part Slice(int start, int end) => new(items + start, shared + start, before + start, end - start);
    }
}
