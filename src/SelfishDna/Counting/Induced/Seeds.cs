using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;

namespace SelfishDna.Counting;

/// <summary>
/// The suffixes that are sorted: those that start with an anchor, and those that have none within reach. Any other is some steps
/// before a seed. Its first bases tell how many, so suffixes that share a k-mer are equally far from seeds of the same word.
/// </summary>
[SkipLocalsInit]
internal sealed unsafe class Seeds<TKernel, T> : IDisposable
    where TKernel : struct, IKernel<T>
    where T : unmanaged
{
    private const MethodImplOptions Hot = MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining;

    /// <summary>Two cache lines of items: a word asks for its memory this far ahead.</summary>
    private const int Ahead = 16;

    /// <summary>The seeds that are listed before their items are written, and those that are taken from a mask without a test.</summary>
    private const int Batch = 512,
        Burst = 4;

    private readonly SuffixText text;
    private readonly SeedLayout layout;
    private readonly NativeBuffer marks;
    private readonly long[][] byChunk;
    private readonly HeadPattern<T> heads = new(lane => lane);

    public Seeds(SuffixText text, SeedLayout layout, int reach, int threads)
    {
        (this.text, this.layout) = (text, layout);
        var anchors = new Anchors(text, reach);
        marks = new NativeBuffer(BytesFor(text.Input.BaseCount));
        Marks[-1] = 0;
        byChunk = new long[threads][];
        Workers.Run(threads, threads, (chunk, _) =>
        {
            Mark(anchors, reach, Start(chunk), Start(chunk + 1));
            byChunk[chunk] = Measure(Start(chunk), Start(chunk + 1));
        });
        Sizes = [.. Enumerable.Range(0, Anchors.Words).Select(word => byChunk.Sum(sizes => sizes[word]))];
    }

    /// <summary>For each word, the number of seeds that start with it.</summary>
    public long[] Sizes { get; }

    /// <summary>A bit for each position, after a word of none.</summary>
    private ulong* Marks => (ulong*)marks.Start + 1;

    public static long BytesFor(long bases) => (bases / 8) + (2 * sizeof(ulong));

    /// <summary>Writes the items of a range of words, with a gap after each, and returns where each starts. Keys begin after the word.</summary>
    public long[] Scatter(int firstWord, int endWord, ulong* items, int gap)
    {
        long[][] cursors = [.. byChunk.Select(_ => new long[Anchors.Words])];
        long filled = 0;
        for (int word = firstWord; word < endWord; word++, filled += gap)
        {
            for (int chunk = 0; chunk < byChunk.Length; chunk++)
            {
                cursors[chunk][word] = filled;
                filled += byChunk[chunk][word];
            }
        }

        long[] starts = [.. cursors[0]];
        Workers.Run(byChunk.Length, byChunk.Length, (chunk, _) => Scatter(chunk, firstWord, endWord, items, cursors[chunk]));
        return starts;
    }

    public void Dispose() => marks.Dispose();

    /// <summary>The marks of a block of 64 positions that lie in a stretch.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Within(ulong* marks, long block, long from, long stop) =>
        marks[block >> 6]
        & (ulong.MaxValue << (int)-Branchless.Least(0, block - from))
        & (ulong.MaxValue >> (int)(64 - Branchless.Least(64, stop - block)));

    private long Start(int chunk) =>
        chunk == byChunk.Length ? text.Input.BaseCount : (text.Input.BaseCount * chunk / byChunk.Length) & ~63;

    /// <summary>An anchor past the end of a run may leave a suffix unmarked, but only one that is shorter than any k.</summary>
    [MethodImpl(Hot)]
    private void Mark(Anchors anchors, int reach, long start, long end)
    {
        byte* bases = text.Bases;
        ulong* to = Marks;
        ulong here = anchors.In(bases, start);
        for (long block = start; block < end; block += 64)
        {
            ulong next = anchors.In(bases, block + 64),
                covered = here,
                coveredNext = next;
            for (int done = 1, shift; done <= reach; done += shift)
            {
                shift = Math.Min(done, reach + 1 - done);
                covered |= (covered >> shift) | (coveredNext << -shift);
                coveredNext |= coveredNext >> shift;
            }

            to[block >> 6] = here | ~covered;
            here = next;
        }
    }

    [MethodImpl(Hot)]
    private long[] Measure(long start, long end)
    {
        long[] sizes = new long[Anchors.Words];
        byte* bases = text.Bases;
        ulong* marked = Marks;
        foreach ((long from, long stop, _, _) in new Stretches(text, Anchors.WordLength, start, end))
        {
            for (long block = from & ~63; block < stop; block += 64)
            {
                for (ulong seeds = Within(marked, block, from, stop); seeds != 0; seeds &= seeds - 1)
                {
                    sizes[SuffixText.WordAt(bases, block + (long)ulong.TrailingZeroCount(seeds)) >> 56]++;
                }
            }
        }

        return sizes;
    }

    /// <summary>Lists the wanted seeds run by run, and writes their items a batch at a time.</summary>
    [MethodImpl(Hot)]
    private void Scatter(int chunk, int firstWord, int endWord, ulong* items, long[] cursors)
    {
        const long EachLane = 0x0001_0001_0001_0001;
        T low = TKernel.Broadcast(EachLane * (firstWord << 8)),
            span = TKernel.Broadcast(EachLane * (((endWord - firstWord) << 8) - 1));
        long* batch = stackalloc long[Batch + 64 + Burst];
        long count = 0;
        byte* bases = text.Bases;
        ulong* marked = Marks;
        foreach (Stretch run in new Stretches(text, Anchors.WordLength, Start(chunk), Start(chunk + 1)))
        {
            for (long block = run.From & ~63; block < run.Stop; block += 64)
            {
                ulong wanted = 0;
                for (int i = 0; i < 64; i += 4 * TKernel.Lanes)
                {
                    wanted |= TKernel.HeadsWithin(TKernel.Heads(bases + ((block + i) >> 2), heads), low, span) << i;
                }

                wanted &= Within(marked, block, run.From, run.Stop);
                long* to = batch + count;
                count += (long)ulong.PopCount(wanted);

                // Several at a time, wanted or not, so that the branch mostly goes the same way.
                long first = Entry(block, block - run.RunStart, run.RunEnd - block);
                do
                {
                    to[0] = TakeLowest(first, ref wanted);
                    to[1] = TakeLowest(first, ref wanted);
                    to[2] = TakeLowest(first, ref wanted);
                    to[3] = TakeLowest(first, ref wanted);
                    to += Burst;
                } while (wanted != 0);

                if (count >= Batch)
                {
                    Write(batch, count, items, cursors);
                    count = 0;
                }
            }
        }

        Write(batch, count, items, cursors);
    }

    /// <summary>A seed in a batch: its position, and a byte each for the bases of its run before it and from it on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static long Entry(long position, long before, long after) =>
        (position << 16) + (Branchless.Least(before, SeedLayout.MostSteps) << 8) + Branchless.Least(after, byte.MaxValue);

    /// <summary>The entry of a mask's lowest bit, which is cleared, from that of its first position.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static long TakeLowest(long first, ref ulong mask)
    {
        long offset = (long)ulong.TrailingZeroCount(mask);
        mask &= mask - 1;
        return first + (offset * ((1 << 16) + (1 << 8) - 1));
    }

    [MethodImpl(Hot)]
    private void Write(long* batch, long count, ulong* items, long[] cursors)
    {
        byte* bases = text.Bases;
        byte* marked = (byte*)Marks - 7;
        long deepest = layout.Deepest;
        ulong* stops = SeedLayout.Stops(layout.KeyLength(Anchors.WordLength)) - Anchors.WordLength;
        for (long i = 0; i < count; i++)
        {
            long position = batch[i] >> 16,
                length = Branchless.Least(deepest, (byte)batch[i]);
            ulong earlier = Unsafe.ReadUnaligned<ulong>(marked + (position >> 3)) << (8 - (int)(position & 7)),
                first = SuffixText.WordAt(bases, position);
            long steps = Branchless.Least((long)ulong.LeadingZeroCount(earlier), (byte)(batch[i] >> 8));
            ulong* place = items + cursors[first >> 56]++;
            *place = SeedLayout.Key(first << 8, stops[length]) | SeedLayout.Payload(position, steps, length);
            if (Sse.IsSupported)
            {
                Sse.Prefetch1(place + Ahead);
            }
        }
    }
}
