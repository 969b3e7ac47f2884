using SelfishDna.Spectra;

namespace SelfishDna.Counting;

/// <summary>
/// Deals suffixes into buckets by their first bases, as many buckets in a pass as fit in memory, and has the threads count them.
/// A bucket that is too large for one pass is dealt again by its next bases.
/// </summary>
internal sealed unsafe class PassPlanner(SuffixText text, int[] ks, CountSettings settings, long largestPass) : IDisposable
{
    private readonly int threads = (int)
        Math.Min(settings.Threads, 1 + (text.Input.BaseCount >> (settings.PassSize is null ? 16 : 4)));
    private readonly int width = settings.BucketWidth
        ?? (
            text.Length < 1 << 14 ? 2
            : text.Length < 1 << 20 ? 4
            : text.Length < 1 << 30 ? 6
            : 7
        );
    private NativeBuffer buffer = new(0);
    private KmerTally[][] tallies = [];
    private long sorted,
        total;

    public IReadOnlyList<Spectrum> Count()
    {
        tallies = [.. Enumerable.Range(0, threads).Select(_ => ks.Select(k => new KmerTally(k, text.Strands)).ToArray())];
        CountAfter([]);
        return
        [
            .. ks.Select(
                (k, i) =>
                {
                    var repeated = new Spectrum(k, tallies.SelectMany(ofThread => ofThread[i].RepeatedRows()));
                    return new Spectrum(k, repeated.Rows.Prepend(new(1, text.Input.WindowCount(k) - repeated.Mass)));
                }
            ),
        ];
    }

    public void Dispose() => buffer.Dispose();

    private static byte[] Extend(byte[] prefix, int bucket, int width) =>
        [.. prefix, .. Enumerable.Range(1, width).Select(i => (byte)((bucket >> (2 * (width - i))) & 3))];

    private static bool IsPalindrome(byte[] codes) => codes.SequenceEqual(codes.Reverse().Select(code => (byte)(3 - code)));

    /// <summary>Counts the k-mers that start with a prefix and are longer than it.</summary>
    private void CountAfter(byte[] prefix)
    {
        int depth = prefix.Length + width;
        foreach (KmerTally tally in tallies[0].Where(tally => tally.K > prefix.Length && tally.K <= depth))
        {
            CountDirectly(prefix, tally);
        }

        if (ks[^1] <= depth)
        {
            return;
        }

        var filter = new SuffixFilter(
            prefix,
            width,
            ks.First(k => k > depth),
            Math.Min(text.Step, ks[^1] - depth),
            0,
            1 << (2 * width)
        );
        (long[][] byChunk, long[] sizes) = Measure(filter);
        total = Math.Max(total, sizes.Sum());

        // Scanning the input again costs less than touching fresh memory, so a large input takes a few passes in any case.
        long passSize = Math.Min(largestPass, Math.Max(sizes.Max(), Math.Max(1 << 25, total * 3 / 11)));
        for (int first = 0, end; first < sizes.Length; first = end)
        {
            end = first + 1;
            if (sizes[first] > passSize)
            {
                CountAfter(Extend(prefix, first, width));
                continue;
            }

            long held = sizes[first];
            while (end < sizes.Length && held + sizes[end] <= passSize)
            {
                held += sizes[end++];
            }

            if (held > 1)
            {
                RunPass(filter with { FirstBucket = first, EndBucket = end }, byChunk, sizes);
            }
        }
    }

    /// <summary>For a k within a bucket's width, the sizes of the buckets are the abundances.</summary>
    private void CountDirectly(byte[] prefix, KmerTally tally)
    {
        int rest = tally.K - prefix.Length;
        long[] sizes = Measure(new SuffixFilter(prefix, rest, tally.K, 0, 0, 1 << (2 * rest))).Sizes;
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

    private void RunPass(SuffixFilter filter, long[][] byChunk, long[] sizes)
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

        if (buffer.Size < filled * sizeof(ulong))
        {
            // With room for the passes to come, which are about as large. Pages that are never touched cost nothing.
            buffer.Dispose();
            buffer = new NativeBuffer(Math.Min(Math.Min(largestPass, total), 2 * filled) * sizeof(ulong));
        }

        long[] starts = [.. cursors[0]];
        Workers.Run(threads, threads, (chunk, _) => Scan(filter, chunk).Scatter((ulong*)buffer.Start, cursors[chunk]));

        // The largest buckets go first, so that no thread is left alone with one at the end.
        int[] order = [.. Enumerable.Range(filter.FirstBucket, filter.EndBucket - filter.FirstBucket)];
        Array.Sort(sizes[filter.FirstBucket..filter.EndBucket], order);
        BucketCounter[] counters = [.. tallies.Select(ofThread => new BucketCounter(text, ofThread, settings.Intrinsics))];
        try
        {
            Workers.Run(order.Length, threads, (task, worker) =>
            {
                int bucket = order[^(task + 1)];
                counters[worker].Count((ulong*)buffer.Start + starts[bucket], (int)sizes[bucket], filter.Prefix.Length + width);
                settings.Progress?.Report((double)Interlocked.Add(ref sorted, sizes[bucket]) / total);
            });
        }
        finally
        {
            Array.ForEach(counters, counter => counter.Dispose());
        }
    }

    private SuffixScan Scan(SuffixFilter filter, int chunk) =>
        new(
            text,
            filter,
            settings.Intrinsics,
            text.Input.BaseCount * chunk / threads,
            text.Input.BaseCount * (chunk + 1) / threads
        );
}
