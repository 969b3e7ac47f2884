using System.Runtime.CompilerServices;

namespace SelfishDna.Counting;

/// <summary>
/// Goes through a stretch of the input for the wanted suffixes. Their buckets are found 64 at a time in lanes of 16 bits, so a
/// suffix that a pass does not want costs next to nothing.
/// </summary>
[SkipLocalsInit]
internal sealed unsafe class SuffixScan<TKernel, T>(SuffixText text, SuffixFilter filter, long start, long end)
    where TKernel : struct, IKernel<T>
    where T : unmanaged
{
    private const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;
    private const MethodImplOptions Hot = MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining;

    /// <summary>A bucket's number in each quarter of 64 bits, when multiplied by this.</summary>
    private const long EachLane = 0x0001_0001_0001_0001;

    /// <summary>The suffixes that are taken from a block's mask without a test: about as many as a pass wants.</summary>
    private const int Burst = 12;

    /// <summary>A batch with more suffixes has no room for those of another block.</summary>
    private const int Full = ItemWriter.Batch - 64 - Burst;

    /// <summary>Longer than any k, also from the end of a block.</summary>
    private const long LongRun = 1 << 20;

    // Blocks of windows start at multiples of four, so the last one's reverse complement always starts at the same place in a byte.
    private readonly HeadPattern<T> forward = new(lane => lane),
        backward = new(lane => (int)(text.Mirror(Heads - 1, filter.MinLength) & 3) + Heads - 1 - lane);
    private readonly (ulong Word, int Drop)[] prefixWords =
    [
        .. filter
            .Prefix.Chunk(SuffixText.SureBases)
            .Select(codes => (codes.Aggregate(0UL, (word, code) => (word << 2) | code), 64 - (2 * codes.Length))),
    ];

    /// <summary>The windows of one vector.</summary>
    private static int Heads
    {
        [MethodImpl(Inline)]
        get => 4 * TKernel.Lanes;
    }

    /// <summary>The number of suffixes in each bucket, of which the filter must want all.</summary>
    [MethodImpl(Hot)]
    public long[] Count()
    {
        long[] sizes = new long[filter.EndBucket];
        fixed (long* first = sizes)
        {
            foreach ((long from, long stop, _, _) in Stretches())
            {
                if (filter.Prefix.Length == 0)
                {
                    CountHeads(from, stop, first);
                }
                else
                {
                    CountByPrefix(from, stop, first);
                }
            }
        }

        return sizes;
    }

    /// <summary>Writes each wanted suffix's item at its bucket's cursor, and moves the cursor on.</summary>
    [MethodImpl(Hot)]
    public void Scatter(Pass pass, long[] cursors)
    {
        long* suffixes = stackalloc long[ItemWriter.Batch];
        int count = 0;
        fixed (long* first = cursors)
        {
            var writer = new ItemWriter(text, filter, pass, first);
            foreach ((long from, long stop, _, long runEnd) in Stretches())
            {
                for (long next = from; next < stop;)
                {
                    count = filter.Prefix.Length == 0
                        ? SelectByHeads(ref next, stop, runEnd, suffixes, count)
                        : SelectByPrefix(ref next, stop, runEnd, suffixes, count);
                    if (count > Full)
                    {
                        Write(writer, suffixes, count);
                        count = 0;
                    }
                }
            }

            Write(writer, suffixes, count);
        }
    }

    /// <summary>A suffix as <see cref="ItemWriter"/> takes it.</summary>
    [MethodImpl(Inline)]
    private static long Suffix(long window, long runEnd) =>
        window | (Branchless.Least(LongRun, runEnd - window) << ItemWriter.LengthBit);

    private Stretches Stretches() => new(text, filter.MinLength, start, end);

    [MethodImpl(Hot)]
    private void Write(ItemWriter writer, long* suffixes, int count)
    {
        if (text.Strands == Strands.Lesser)
        {
            if (writer.TryWriteLesser(suffixes, count))
            {
                return;
            }

            byte* bases = text.Bases;
            long mirrors = text.Mirror(0, filter.MinLength);
            for (long i = 0; i < count; i++)
            {
                long window = suffixes[i] & ItemWriter.PositionBits;
                suffixes[i] += ToLesser(bases, window, mirrors - window);
            }
        }

        writer.Write(suffixes, count);
    }

    [MethodImpl(Hot)]
    private void CountHeads(long from, long stop, long* sizes)
    {
        ushort* heads = stackalloc ushort[64];
        int drop = 2 * (SuffixFilter.MostWidth - filter.Width);
        (bool lesser, long mirror) = (text.Strands == Strands.Lesser, text.Mirror(Heads - 1, filter.MinLength));
        byte* bases = text.Bases;
        for (long block = from & ~3; block < stop; block += 64)
        {
            for (int i = 0; i < 64; i += Heads)
            {
                TKernel.Store(HeadsAt(bases, block + i, lesser, mirror), (ulong*)(heads + i));
            }

            for (long i = Math.Max(0, from - block), last = Math.Min(64, stop - block); i < last; i++)
            {
                sizes[(uint)heads[i] >> drop]++;
            }
        }
    }

    /// <summary>Adds wanted suffixes to a batch until it is full, and moves <paramref name="next"/> past the windows seen.</summary>
    [MethodImpl(Hot)]
    private int SelectByHeads(ref long next, long stop, long runEnd, long* suffixes, long count)
    {
        int spare = 2 * (SuffixFilter.MostWidth - filter.Width);
        T low = TKernel.Broadcast(EachLane * (filter.FirstBucket << spare)),
            span = TKernel.Broadcast(EachLane * (((filter.EndBucket - filter.FirstBucket) << spare) - 1));
        (bool lesser, long mirror) = (text.Strands == Strands.Lesser, text.Mirror(Heads - 1, filter.MinLength));
        byte* bases = text.Bases;
        ulong inside = ulong.MaxValue << (int)(next & 3);
        long block = next & ~3;
        for (; block < stop && count <= Full; block += 64, inside = ulong.MaxValue)
        {
            ulong wanted = 0;
            for (int i = 0; i < 64; i += Heads)
            {
                wanted |= TKernel.HeadsWithin(HeadsAt(bases, block + i, lesser, mirror), low, span) << i;
            }

            wanted &= inside & (ulong.MaxValue >> (64 - (int)Branchless.Least(64, stop - block)));
            long* to = suffixes + count;
            count += (long)ulong.PopCount(wanted);

            // Several at a time, wanted or not, so that the branch mostly goes the same way.
            for (long first = Suffix(block, runEnd); wanted != 0; to += Burst)
            {
                for (int i = 0; i < Burst; i += 4)
                {
                    to[i] = TakeLowest(first, ref wanted);
                    to[i + 1] = TakeLowest(first, ref wanted);
                    to[i + 2] = TakeLowest(first, ref wanted);
                    to[i + 3] = TakeLowest(first, ref wanted);
                }
            }
        }

        next = block;
        return (int)count;
    }

    /// <summary>The suffix of a mask's lowest bit, which is cleared. A later suffix is as much shorter.</summary>
    [MethodImpl(Inline)]
    private static long TakeLowest(long first, ref ulong mask)
    {
        long offset = (long)ulong.TrailingZeroCount(mask);
        mask &= mask - 1;
        return first + offset - (offset << ItemWriter.LengthBit);
    }

    [MethodImpl(Hot)]
    private void CountByPrefix(long from, long stop, long* sizes)
    {
        for (long window = from; window < stop; window++)
        {
            if (BucketAfterPrefix(window) is >= 0 and var bucket)
            {
                sizes[bucket]++;
            }
        }
    }

    /// <summary>One window at a time: a bucket that is too large for a pass is rare.</summary>
    [MethodImpl(Hot)]
    private int SelectByPrefix(ref long next, long stop, long runEnd, long* suffixes, int count)
    {
        long window = next;
        for (; window < stop && count <= Full; window++)
        {
            if (BucketAfterPrefix(window) is var bucket && bucket >= filter.FirstBucket && bucket < filter.EndBucket)
            {
                suffixes[count++] = Suffix(window, runEnd);
            }
        }

        next = window;
        return count;
    }

    /// <summary>A window's bucket, or −1 if it does not have the prefix.</summary>
    [MethodImpl(Inline)]
    private long BucketAfterPrefix(long window)
    {
        byte* bases = text.Bases;
        long position =
            window + (text.Strands == Strands.Lesser ? ToLesser(bases, window, text.Mirror(window, filter.MinLength)) : 0);
        return HasPrefix(bases, position)
            ? (long)(SuffixText.WordAt(bases, position + filter.Prefix.Length) >> (64 - (2 * filter.Width)))
            : -1;
    }

    /// <summary>The first bases of the windows of one vector, or of their reverse complements where those sort first.</summary>
    [MethodImpl(Inline)]
    private T HeadsAt(byte* bases, long window, bool lesser, long mirror)
    {
        T heads = TKernel.Heads(bases + (window >> 2), forward);
        return lesser ? TKernel.LesserHeads(heads, TKernel.Heads(bases + ((mirror - window) >> 2), backward)) : heads;
    }

    /// <summary>What to add to a window's position for that of its reverse complement, if that sorts first, and otherwise 0.</summary>
    [MethodImpl(Inline)]
    private long ToLesser(byte* bases, long window, long mirror)
    {
        // Bases past the k-mer decide only between the strands of a palindrome, for which either will do.
        const int Unsure = 64 - (2 * SuffixText.SureBases);
        long difference = (long)(SuffixText.WordAt(bases, mirror) >> Unsure) - (long)(SuffixText.WordAt(bases, window) >> Unsure);
        if (difference == 0)
        {
            difference = -text.CompareWithMirror(window, filter.MinLength);
        }

        return (mirror - window) & (difference >> 63);
    }

    [MethodImpl(Inline)]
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
