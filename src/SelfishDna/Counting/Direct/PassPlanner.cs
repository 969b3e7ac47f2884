using System.Numerics;

namespace SelfishDna.Counting;

/// <summary>
/// Deals suffixes into buckets by their first bases, as many buckets in a pass as fit in memory, and has the threads count them.
/// A bucket that is too large for one pass is dealt again by its next bases.
/// </summary>
internal sealed unsafe class PassPlanner<TKernel, T>(SuffixText text, Tallies tallies, CountSettings settings, long largestPass)
    : IDisposable
    where TKernel : struct, IKernel<T>
    where T : unmanaged
{
    /// <summary>The bases that an item holds when it needs no position.</summary>
    private const int WholeKey = 32;

    /// <summary>A shorter text stays in the cache, so that fetching keys from it is cheaper than any way around that.</summary>
    private const long CachedText = 1 << 25;

    /// <summary>The share of suffixes that must outlast the first round for carrying their second keys to pay.</summary>
    private const double TiedToCarry = 0.3;

    /// <summary>The first pass takes only one suffix in this many, to learn that share.</summary>
    private const int TrialPass = 16;

    /// <summary>Dealing to more buckets than this misses the cache, and costs more than the random reads that it would save.</summary>
    private const int FewBuckets = 1 << 12;

    /// <summary>The sample that tells a family from a genome: a small part of any text that is too long for the cache.</summary>
    private const int Slices = 8,
        SliceLength = 1 << 16;

    private readonly int threads = tallies.Threads;
    private readonly int[] ks = tallies.Ks;
    private readonly int width = settings.BucketWidth ?? Width(text, tallies.Ks);
    private NativeBuffer buffer = new(0);
    private long sorted,
        tied,
        total;

    public void Count() => CountAfter([]);

    public void Dispose() => buffer.Dispose();

    /// <summary>Enough buckets for one to fit in the cache; or in a family more, if an item can then hold the rest of the one k.</summary>
    private static int Width(SuffixText text, int[] ks)
    {
        int width =
            text.Length < 1 << 14 ? 2
            : text.Length < 1 << 20 ? 4
            : text.Length < 1 << 30 ? 6
            : 7;
        int needed = ks[0] - WholeKey;
        bool widen = ks.Length == 1 && text.Length >= CachedText && needed > width && needed <= SuffixFilter.MostWidth;
        return widen && FillsFewBuckets(text, ks[0], needed) ? needed : width;
    }

    /// <summary>Whether two suffixes from slices of the input share a bucket as often as if there were only a few buckets.</summary>
    private static bool FillsFewBuckets(SuffixText text, int k, int width)
    {
        var filter = new SuffixFilter([], width, k, 0, 1 << (2 * width));
        double pairs = 0,
            sharing = 0;
        for (int slice = 0; slice < Slices; slice++)
        {
            long start = text.Input.BaseCount * slice / Slices,
                suffixes = 0;
            foreach (long size in new SuffixScan<TKernel, T>(text, filter, start, start + SliceLength).Count())
            {
                suffixes += size;
                sharing += size * (size - 1.0);
            }

            pairs += suffixes * (suffixes - 1.0);
        }

        return sharing * FewBuckets > pairs;
    }

    private static byte[] Extend(byte[] prefix, int bucket, int width) =>
        [.. prefix, .. Enumerable.Range(1, width).Select(i => (byte)((bucket >> (2 * (width - i))) & 3))];

    private static bool IsPalindrome(byte[] codes) => codes.SequenceEqual(codes.Reverse().Select(code => (byte)(3 - code)));

    /// <summary>Counts the k-mers that start with a prefix and are longer than it.</summary>
    private void CountAfter(byte[] prefix)
    {
        int depth = prefix.Length + width;
        foreach (KmerTally tally in tallies.Of(0).Where(tally => tally.K > prefix.Length && tally.K <= depth))
        {
            CountDirectly(prefix, tally);
        }

        if (ks[^1] <= depth)
        {
            return;
        }

        var filter = new SuffixFilter(prefix, width, ks.First(k => k > depth), 0, 1 << (2 * width));
        (long[][] byChunk, long[] sizes) = Measure(filter);
        total = Math.Max(total, sizes.Sum());

        // Scanning the input again costs less than touching fresh memory, so a large input takes a few passes in any case.
        long largest = sizes.Max(),
            room = Math.Min(largestPass, Math.Max(largest, Math.Max(1 << 25, total * 3 / 11)));
        ulong indexMask = (1UL << Math.Max(settings.MinPositionBits, 1 + BitOperations.Log2((ulong)largest))) - 1;
        bool whole = ks.Length == 1 && ks[0] - depth <= WholeKey,
            mayCarry = !whole && ks[^1] - depth > SuffixText.BasesBeside(indexMask) && 2 * largest <= room,
            isLarge = text.Length >= CachedText;
        for (int first = 0, end; first < sizes.Length; first = end)
        {
            end = first + 1;
            if (sizes[first] > room)
            {
                CountAfter(Extend(prefix, first, width));
                continue;
            }

            bool carry = mayCarry && (settings.Carry ?? (isLarge && tied > TiedToCarry * sorted));
            long held = sizes[first],
                passSize =
                    carry ? room / 2
                    : mayCarry && isLarge && sorted == 0 ? Math.Min(room, total / TrialPass)
                    : room;
            while (end < sizes.Length && held + sizes[end] <= passSize)
            {
                held += sizes[end++];
            }

            if (held > 1)
            {
                ulong* items = Reserve(carry ? 2 * held : held, room);
                Pass pass =
                    whole ? new(ItemLayout.Whole, depth, ks[^1], 0, items, null)
                    : carry ? new(ItemLayout.Carried, depth, ks[^1], indexMask, items, items + held)
                    : new(ItemLayout.Positioned, depth, ks[^1], text.PositionMask, items, null);
                RunPass(filter with { FirstBucket = first, EndBucket = end }, pass, byChunk, sizes);
            }
        }
    }

    /// <summary>Memory for so many items, with room for the passes to come. Pages that are never touched cost nothing.</summary>
    private ulong* Reserve(long items, long room)
    {
        if (buffer.Size < items * sizeof(ulong))
        {
            buffer.Dispose();
            buffer = new NativeBuffer(Math.Max(items, Math.Min(room, total)) * sizeof(ulong));
        }

        return (ulong*)buffer.Start;
    }

    /// <summary>For a k within a bucket's width, the sizes of the buckets are the abundances.</summary>
    private void CountDirectly(byte[] prefix, KmerTally tally)
    {
        int rest = tally.K - prefix.Length;
        long[] sizes = Measure(new SuffixFilter(prefix, rest, tally.K, 0, 1 << (2 * rest))).Sizes;
        for (int bucket = 0; bucket < sizes.Length; bucket++)
        {
            bool palindrome = sizes[bucket] > 0 && tally.SeparatesPalindromes && IsPalindrome(Extend(prefix, bucket, rest));
            (palindrome ? tally.Palindromes : tally.Ordinary).Add(sizes[bucket]);
        }
    }

    private (long[][] ByChunk, long[] Sizes) Measure(SuffixFilter filter)
    {
        long[][] byChunk = new long[threads][];
        Workers.Run(threads, threads, (chunk, _) => byChunk[chunk] = Scan(filter, chunk).Count());
        long[] sizes = new long[filter.EndBucket];
        foreach (long[] ofChunk in byChunk)
        {
            for (int bucket = 0; bucket < sizes.Length; bucket++)
            {
                sizes[bucket] += ofChunk[bucket];
            }
        }

        return (byChunk, sizes);
    }

    private void RunPass(SuffixFilter filter, Pass pass, long[][] byChunk, long[] sizes)
    {
        long[][] cursors = [.. byChunk.Select(_ => new long[filter.EndBucket])];
        long filled = 0;
        for (int bucket = filter.FirstBucket; bucket < filter.EndBucket; bucket++)
        {
            for (int chunk = 0; chunk < threads; chunk++)
            {
                cursors[chunk][bucket] = filled;
                filled += byChunk[chunk][bucket];
            }
        }

        long[] starts = [.. cursors[0]];
        Workers.Run(threads, threads, (chunk, _) => Scan(filter, chunk).Scatter(pass, cursors[chunk]));

        // The largest buckets go first, so that no thread is left alone with one at the end.
        int[] order = [.. Enumerable.Range(filter.FirstBucket, filter.EndBucket - filter.FirstBucket)];
        Array.Sort(sizes[filter.FirstBucket..filter.EndBucket], order);
        BucketCounter<TKernel, T>[] counters =
        [
            .. Enumerable.Range(0, threads).Select(thread => new BucketCounter<TKernel, T>(text, tallies.Of(thread), pass)),
        ];
        try
        {
            Workers.Run(order.Length, threads, (task, worker) =>
            {
                int bucket = order[^(task + 1)];
                counters[worker].Count(starts[bucket], (int)sizes[bucket]);
                long done = Interlocked.Add(ref sorted, sizes[bucket]);
                settings.Progress?.Report((double)done / total);
            });
            tied += counters.Sum(counter => counter.Tied);
        }
        finally
        {
            Array.ForEach(counters, counter => counter.Dispose());
        }
    }

    private SuffixScan<TKernel, T> Scan(SuffixFilter filter, int chunk) =>
        new(text, filter, text.Input.BaseCount * chunk / threads, text.Input.BaseCount * (chunk + 1) / threads);
}
