namespace SelfishDna.Counting;

/// <summary>How to count. Only <see cref="Canonical"/> changes the result.</summary>
public sealed record CountSettings
{
    /// <summary>Whether a k-mer and its reverse complement count as one. The paper counts the forward strand.</summary>
    public bool Canonical { get; init; }

    /// <summary>How many threads to use; all processors by default.</summary>
    public int Threads
    {
        get;
        init => field = Limits.RequireThreads(value);
    } = Environment.ProcessorCount;

    /// <summary>Bytes to stay within, the packed input included; by default half of what the machine or container allows.</summary>
    public long MaxMemory
    {
        get;
        init => field = ParameterException.Require(value > 0, value, "max-memory", "positive");
    } = GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / 2;

    /// <summary>Told the fraction done, from any thread.</summary>
    public IProgress<double>? Progress { get; init; }

    /// <summary>The instructions to use, which the processor must have.</summary>
    internal Kernel Kernel { get; init; } = Kernels.Fastest;

    /// <summary>Whether to induce the order of most suffixes where that is possible, in place of the choice that suits the input.</summary>
    internal bool? Induce { get; init; }

    /// <summary>Seeds that are finished together, in place of the number that suits the cache.</summary>
    internal int? SeedBatch { get; init; }

    /// <summary>
    /// Seeds whose text is gathered together, or 0 for none, in place of the number that suits the input. Their positions must fit
    /// in an item, and each takes up to 192.
    /// </summary>
    internal int? Excerpts { get; init; }

    /// <summary>Whether items carry their second keys, in place of the choice that suits the input.</summary>
    internal bool? Carry { get; init; }

    /// <summary>Suffixes held in one pass, in place of the number that fits in memory.</summary>
    internal long? PassSize { get; init; }

    /// <summary>Bases that choose a bucket, in place of the number that suits the input.</summary>
    internal int? BucketWidth { get; init; }

    /// <summary>Bits for a position, at least: lets a small input take the layout of a large one.</summary>
    internal int MinPositionBits { get; init; } = SuffixText.FewestPositionBits;
}
