using SelfishDna.Model;

namespace SelfishDna.Simulation;

/// <summary>When a simulated burst ends.</summary>
public enum StopRule
{
    /// <summary>At N elements, with all times then rescaled so that the burst lasted T1. This is the paper's rule.</summary>
    Rescaled,

    /// <summary>At N elements, duplicating at the rate γ of Eq. N. The length of the burst is random.</summary>
    FixedCount,

    /// <summary>At T1, duplicating at the rate γ of Eq. N. The number of elements is random, as in the master equations.</summary>
    FixedTime,
}

/// <summary>What to simulate. The defaults are the paper's simulation of Alus.</summary>
public sealed record SimulationSettings
{
    /// <summary>N, δ, T1 and T2.</summary>
    public History History { get; init; } = Paper.History;

    /// <summary>
    /// Waves in place of the one burst, or null. <see cref="History"/> then gives only N and δ, the share of copies that become
    /// sources, and the stop rule plays no part.
    /// </summary>
    public Activity? Activity { get; init; }

    /// <summary>The sequence at the root.</summary>
    public Ancestor Ancestor { get; init; } = Ancestor.AluSx;

    /// <summary>How bases change.</summary>
    public MutationModel Mutation { get; init; } = MutationModel.Cpg;

    /// <summary>When the burst ends.</summary>
    public StopRule StopRule { get; init; } = StopRule.Rescaled;

    /// <summary>How many copies to draw at random; null for all. They equal the same copies of the whole family at the same seed.</summary>
    public int? SampleSize
    {
        get;
        init => field = ParameterException.Require(value is null or >= 1, value, "sample", "at least 1");
    }

    /// <summary>Fixes the result, whatever the number of threads.</summary>
    public long Seed { get; init; } = 1;

    /// <summary>How many threads to use; all processors by default.</summary>
    public int Threads
    {
        get;
        init => field = Limits.RequireThreads(value);
    } = Environment.ProcessorCount;

    /// <summary>Told the fraction done, from any thread.</summary>
    public IProgress<double>? Progress { get; init; }
}
