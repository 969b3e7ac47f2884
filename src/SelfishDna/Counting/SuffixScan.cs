using System.Buffers.Binary;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace SelfishDna.Counting;

/// <summary>Which suffixes a scan wants, and how it keys them.</summary>
/// <param name="Prefix">The codes that they start with; empty except within a bucket too large for one pass.</param>
/// <param name="Width">The bases after the prefix that choose the bucket.</param>
/// <param name="MinLength">The bases that they must have before their run ends.</param>
/// <param name="KeyLength">The bases after the bucket's that go into the item.</param>
/// <param name="FirstBucket">The first bucket wanted.</param>
/// <param name="EndBucket">The bucket after the last one wanted.</param>
internal sealed record SuffixFilter(byte[] Prefix, int Width, int MinLength, int KeyLength, int FirstBucket, int EndBucket);

/// <summary>Goes through a stretch of the input and makes items of the wanted suffixes, in batches that stay in the cache.</summary>
internal sealed unsafe class SuffixScan(SuffixText text, SuffixFilter filter, bool intrinsics, long start, long end)
{
    private const int Batch = 1024;
    private readonly ulong[] items = GC.AllocateUninitializedArray<ulong>((3 * Batch) + 8, pinned: true);
    private readonly uint[] buckets = GC.AllocateUninitializedArray<uint>((3 * Batch) + 8, pinned: true);
    private readonly (ulong Word, int Drop)[] prefixWords =
    [
        .. filter
            .Prefix.Chunk(SuffixText.SureBases)
            .Select(codes => (codes.Aggregate(0UL, (word, code) => (word << 2) | code), 64 - (2 * codes.Length))),
    ];

    private int run = RunAt(text.Input.RunEnds, start);
    private long next = start;

    private ulong* Items => (ulong*)Unsafe.AsPointer(ref items[0]);

    private uint* Buckets => (uint*)Unsafe.AsPointer(ref buckets[0]);

    /// <summary>The number of wanted suffixes in each bucket.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public long[] Count()
    {
        long[] sizes = new long[filter.EndBucket];
        for (int count; (count = Fill()) > 0;)
        {
            foreach (uint bucket in buckets.AsSpan(0, count))
            {
                sizes[bucket]++;
            }
        }

        return sizes;
    }

    /// <summary>Writes each item at its bucket's cursor, and moves the cursor on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Scatter(ulong* destination, long[] cursors)
    {
        ulong* from = Items;
        uint* to = Buckets;
        for (int count; (count = Fill()) > 0;)
        {
            for (int i = 0; i < count; i++)
            {
                ulong* place = destination + cursors[to[i]]++;
                *place = from[i];
                if (Sse.IsSupported)
                {
                    Sse.Prefetch1(place + 16);
                }
            }
        }
    }

    private static int RunAt(long[] runEnds, long position)
    {
        int found = Array.BinarySearch(runEnds, position);
        return found >= 0 ? found + 1 : ~found;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<ulong> WordsAt(byte* bases, long position, Vector512<ulong> offsets)
    {
        Vector512<ulong> shifts = offsets + Vector512.Create((ulong)(2 * (position & 3)));
        var high = Vector512.Create(BinaryPrimitives.ReverseEndianness(*(ulong*)(bases + (position >> 2))));
        var low = Vector512.Create(BinaryPrimitives.ReverseEndianness(*(ulong*)(bases + (position >> 2) + 8)));
        return Avx512F.ShiftLeftLogicalVariable(high, shifts)
            | Avx512F.ShiftRightLogicalVariable(low, Vector512.Create(64UL) - shifts);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Fill()
    {
        long[] runEnds = text.Input.RunEnds;
        int count = 0;
        while (count < Batch && next < end)
        {
            long runEnd = runEnds[run],
                stop = Math.Min(Math.Min(end, next + Batch), runEnd - filter.MinLength + 1);
            if (stop <= next)
            {
                (next, run) = (runEnd, run + 1);
                continue;
            }

            count = Select(next, stop, runEnd, count);
            if (text.Strands == Strands.Both)
            {
                count = Select(
                    text.Mirror(stop - 1, filter.MinLength),
                    text.Mirror(next, filter.MinLength) + 1,
                    text.Mirror(text.Input.RunStart(run), 0),
                    count
                );
            }

            next = stop;
        }

        return count;
    }

    private int Select(long first, long stop, long runEnd, int count) =>
        intrinsics && filter.Prefix.Length == 0
            ? SelectWithAvx512(first, stop, runEnd, count)
            : SelectPortably(first, stop, runEnd, count);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int SelectPortably(long first, long stop, long runEnd, int count)
    {
        byte* bases = text.Bases;
        ulong* itemsOut = Items;
        uint* bucketsOut = Buckets;
        (byte[] prefix, int width, int minLength, int keyLength, int firstBucket, int endBucket) = filter;
        bool lesser = text.Strands == Strands.Lesser;
        for (long window = first; window < stop; window++)
        {
            long position = lesser ? Lesser(window, minLength) : window;
            if (prefix.Length == 0 || HasPrefix(bases, position))
            {
                ulong word = SuffixText.WordAt(bases, position + prefix.Length);
                uint bucket = (uint)(word >> (64 - (2 * width)));
                int length = (int)Math.Min(keyLength, runEnd - window - prefix.Length - width);
                itemsOut[count] = SuffixText.Key(word << (2 * width), length) | (ulong)position;
                bucketsOut[count] = bucket;
                count += bucket - (uint)firstBucket < (uint)(endBucket - firstBucket) ? 1 : 0;
            }
        }

        return count;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int SelectWithAvx512(long first, long stop, long runEnd, int count)
    {
        byte* bases = text.Bases;
        ulong* itemsOut = Items;
        uint* bucketsOut = Buckets;
        bool lesser = text.Strands == Strands.Lesser;
        long lastMirror = text.Mirror(7, filter.MinLength);
        Vector512<ulong> lanes = Vector512<ulong>.Indices,
            windows = lanes + Vector512.Create((ulong)first),
            stops = Vector512.Create((ulong)stop);
        var bucketShift = Vector512.Create((ulong)(64 - (2 * filter.Width)));
        var keyShift = Vector512.Create((ulong)(2 * filter.Width));
        var keyLength = Vector512.Create((ulong)filter.KeyLength);
        var keyEnd = Vector512.Create((ulong)(runEnd - filter.Width));
        var firstBucket = Vector512.Create((ulong)filter.FirstBucket);
        var bucketCount = Vector512.Create((ulong)(filter.EndBucket - filter.FirstBucket));
        var mirrors = Vector512.Create((ulong)text.Mirror(0, filter.MinLength));
        var compared = Vector512.Create(ulong.MaxValue << (64 - (2 * Math.Min(32, filter.MinLength))));
        long skipTo = 0;
        for (long window = first; window < stop; window += 8, windows += Vector512.Create(8UL))
        {
            Vector512<ulong> words = WordsAt(bases, window, lanes << 1),
                positions = windows;
            if (lesser)
            {
                Vector512<ulong> reversed = WordsAt(bases, lastMirror - window, Vector512.Create(14UL, 12, 10, 8, 6, 4, 2, 0));
                if (Vector512.EqualsAny(words & compared, reversed & compared))
                {
                    skipTo = window + 8;
                    break;
                }

                positions = Vector512.ConditionalSelect(Vector512.LessThan(reversed, words), mirrors - windows, windows);
                words = Vector512.Min(words, reversed);
            }

            Vector512<ulong> bucket = Avx512F.ShiftRightLogicalVariable(words, bucketShift);
            Vector512<ulong> stopBit = Avx512F.ShiftRightLogicalVariable(
                Vector512.Create(1UL << 63),
                Vector512.Min(keyLength, keyEnd - windows) << 1
            );
            Vector512<ulong> item = ((Avx512F.ShiftLeftLogicalVariable(words, keyShift) | stopBit) & -stopBit) | positions;
            Vector512<ulong> wanted = Vector512.LessThan(bucket - firstBucket, bucketCount) & Vector512.LessThan(windows, stops);
            Avx512F.Compress(Vector512<ulong>.Zero, wanted, item).Store(itemsOut + count);
            Avx512F.ConvertToVector256UInt32(Avx512F.Compress(Vector512<ulong>.Zero, wanted, bucket)).Store(bucketsOut + count);
            count += BitOperations.PopCount(wanted.ExtractMostSignificantBits());
        }

        // A window that one word cannot tell from its reverse complement is rare: the rest of the batch goes the plain way.
        return skipTo == 0 ? count : SelectPortably(skipTo - 8, stop, runEnd, count);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private long Lesser(long window, int length)
    {
        long mirror = text.Mirror(window, length);
        int drop = 64 - (2 * Math.Min(SuffixText.SureBases, length));
        long difference =
            (long)(SuffixText.WordAt(text.Bases, mirror) >> drop) - (long)(SuffixText.WordAt(text.Bases, window) >> drop);
        if (difference == 0)
        {
            difference = -text.CompareWithMirror(window, length);
        }

        return window + ((mirror - window) & (difference >> 63));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool HasPrefix(byte* bases, long position)
    {
        ulong differences = 0;
        foreach ((ulong word, int drop) in prefixWords)
        {
            differences |= (SuffixText.WordAt(bases, position) >> drop) ^ word;
            position += SuffixText.SureBases;
        }

        return differences == 0;
    }
}
