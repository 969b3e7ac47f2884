namespace SelfishDna.Counting;

/// <summary>
/// Counts the forward strand by sorting only the <see cref="Seeds{TKernel, T}"/>, about one suffix in six. The order of the others is induced
/// from theirs, a base at a time. Words are the unit of threads and of passes.
/// </summary>
internal sealed unsafe class InducedCounter<TKernel, T>(SuffixText text, Tallies tallies, CountSettings settings)
    where TKernel : struct, IKernel<T>
    where T : unmanaged
{
    /// <summary>Setting up costs more than it saves in a shorter input.</summary>
    private const long FewestBases = 1 << 16;

    /// <summary>With a larger share of seeds, as in a homopolymer, too little is left to induce.</summary>
    private const double MostSeeds = 0.5;

    /// <summary>In a longer input, random reads cost more than <see cref="Excerpts"/> do.</summary>
    private const long FarText = 1 << 27;

    /// <summary>Excerpts are taken once in so many bases at most, which is several times in a page of memory.</summary>
    private const int BasesPerExcerpt = 1 << 10;

    /// <summary>Some forty words have most of the seeds. With this many passes for one thread, and fewer for more, each gets several.</summary>
    private const int PassesByThreads = 8;

    /// <summary>So few items take one pass.</summary>
    private const long SmallPass = 1 << 23;

    /// <summary>The items of a word are followed by so many spare ones, which lets their memory serve as a level.</summary>
    private const int Spare = Level.Padding / sizeof(ulong);

    private readonly SeedLayout layout = new(text, tallies.Ks[^1]);
    private readonly int shortKs = tallies.Ks.Count(k => k <= ShortKmers.Longest(text.Input.BaseCount));
    private readonly int batch = settings.SeedBatch ?? SeedSorter<TKernel, T>.UsualBatch;
    private readonly int excerpts =
        settings.Excerpts ?? (text.Input.BaseCount < FarText ? 0 : (int)(text.Input.BaseCount / BasesPerExcerpt));

    /// <summary>Counts within so many further bytes, or leaves the tallies as they were if this way does not suit the input.</summary>
    public bool TryCount(long memory)
    {
        long bases = text.Input.BaseCount,
            forTables = shortKs == 0 ? 0 : tallies.Threads * ShortKmers.BytesFor(tallies.Ks[shortKs - 1]);
        bool possible =
            text.Strands == Strands.Forward
            && layout.Deepest <= SeedLayout.MostLength
            && (shortKs == 0 || bases <= ShortKmers.MostBases)
            && Math.Max(forTables, Seeds<TKernel, T>.BytesFor(bases)) <= memory;
        if (!possible || !(settings.Induce ?? bases >= FewestBases) || (shortKs < tallies.Ks.Length && !TryCountLong(memory)))
        {
            return false;
        }

        if (shortKs > 0)
        {
            ShortKmers.Count(text, tallies.Of(0)[..shortKs], tallies.Threads);
        }

        settings.Progress?.Report(1);
        return true;
    }

    private static long LevelBytes(long suffixes) => (suffixes * Level.BytesPerSuffix) + Level.Padding;

    /// <summary>Ranges of words whose items fit in some room.</summary>
    private static IEnumerable<(int First, int End)> Passes(long[] sizes, long room)
    {
        for (int first = 0, end; first < sizes.Length; first = end)
        {
            long held = 0;
            for (end = first; end < sizes.Length && (held += sizes[end] + Spare) <= room;)
            {
                end++;
            }

            yield return (first, end);
        }
    }

    private bool TryCountLong(long memory)
    {
        long bases = text.Input.BaseCount;
        int reach = Math.Min(SeedLayout.MostSteps, tallies.Ks[shortKs] - Anchors.WordLength);
        using var seeds = new Seeds<TKernel, T>(text, layout, reach, tallies.Threads);
        long largest = seeds.Sizes.Max(),
            total = seeds.Sizes.Sum(),
            perThread = LevelBytes(largest) + SeedSorter<TKernel, T>.BytesFor(batch) + Excerpts.BytesFor(layout, excerpts),
            room = (memory - Seeds<TKernel, T>.BytesFor(bases) - (tallies.Threads * perThread)) / sizeof(ulong);
        if (largest + Spare > Math.Min(room, 1 << 30) || !(settings.Induce ?? total <= MostSeeds * bases))
        {
            return false;
        }

        // Scanning the input again costs less than touching fresh memory, so a large input takes a few passes in any case.
        long usual = Math.Max(SmallPass, (total * tallies.Threads / PassesByThreads) + largest);
        room = Math.Min(Math.Min(room, total + (Anchors.Words * Spare)), Math.Max(largest + Spare, settings.PassSize ?? usual));
        using var items = new NativeBuffer(room * sizeof(ulong));
        var workers = new Worker?[tallies.Threads];
        long done = 0;
        try
        {
            foreach ((int first, int end) in Passes(seeds.Sizes, room))
            {
                long[] starts = seeds.Scatter(first, end, (ulong*)items.Start, Spare);

                // The largest words go first, so that no thread is left alone with one at the end.
                int[] words = [.. Enumerable.Range(first, end - first).OrderByDescending(word => seeds.Sizes[word])];
                Workers.Run(words.Count(word => seeds.Sizes[word] > 1), workers.Length, (task, thread) =>
                {
                    long size = seeds.Sizes[words[task]];
                    Worker worker = workers[thread] ??= new(new(text, layout, batch, excerpts), new(LevelBytes(largest)));
                    CountWord((ulong*)items.Start + starts[words[task]], (int)size, worker, tallies.Of(thread)[shortKs..]);
                    settings.Progress?.Report((double)Interlocked.Add(ref done, size) / total);
                });
            }
        }
        finally
        {
            Array.ForEach(workers, worker => worker?.Dispose());
        }

        return true;
    }

    /// <summary>Levels take turns in the worker's memory and in that of the items.</summary>
    private void CountWord(ulong* items, int count, Worker worker, KmerTally[] ofThread)
    {
        var level = new Level(worker.Memory.Start, count);
        worker.Sorter.Sort(items, level);
        for (int steps = 0; level.Count > 1; steps++)
        {
            LevelTally<TKernel, T>.Add(level, steps, ofThread);
            level = level.StepBack(steps % 2 == 0 ? (byte*)items : worker.Memory.Start, settings.Kernel);
        }
    }

    private sealed record Worker(SeedSorter<TKernel, T> Sorter, NativeBuffer Memory) : IDisposable
    {
        public void Dispose()
        {
            Sorter.Dispose();
            Memory.Dispose();
        }
    }
}
