using SelfishDna.Model;
using static SelfishDna.ParameterException;

namespace SelfishDna.Inference;

/// <summary>How to estimate a history.</summary>
public enum FitMethod
{
    /// <summary>Approximate Bayesian computation with regression adjustment, which gives intervals and a check of the model.</summary>
    Simulation,

    /// <summary>The paper's procedure: Hill, Eq. alpha, Eq. N, then T2 by matching simulations. It gives no intervals, and is biased.</summary>
    Paper,
}

/// <summary>What is known of a family, and how hard to work.</summary>
public sealed record FitSettings
{
    /// <summary>The procedure.</summary>
    public FitMethod Method { get; init; } = FitMethod.Simulation;

    /// <summary>The size of the whole family if the input is a sample of it; null if the input is the whole family.</summary>
    public long? Elements
    {
        get;
        init => field = Require(value is null or >= 2, value, "elements", "at least 2");
    }

    /// <summary>δ, which is held at this value.</summary>
    public double ActiveFraction
    {
        get;
        init => field = (Paper.History with { ActiveFraction = value }).ActiveFraction;
    } = 1;

    /// <summary>The family's consensus.</summary>
    public Ancestor Ancestor { get; init; } = Ancestor.AluSx;

    /// <summary>How bases change.</summary>
    public MutationModel Mutation
    {
        get;
        init => field = value.BaseRate > 0 ? value : throw new ParameterException("mu", "must be positive in a fit.");
    } = MutationModel.Cpg;

    /// <summary>Simulations around the estimate; finding the place takes a few hundred more.</summary>
    public int Simulations
    {
        get;
        init => field = Require(value is >= 200 and <= 100_000, value, "simulations", "from 200 to 100000");
    } = 600;

    /// <summary>A larger input is fitted through a random sample of about this many bases, which bounds the time.</summary>
    public long MaxBases
    {
        get;
        init => field = Require(value >= 10_000, value, "max-bases", "at least 10000");
    } = 8_000_000;

    /// <summary>μ0 per base per year, to give times in years.</summary>
    public Clock? Clock { get; init; }

    /// <summary>The family's age in years, to give times in years when μ0 is not known.</summary>
    public double? AgeInYears
    {
        get;
        init => field = Require(value is null or (> 10 and < 1e11), value, "age", "a number of years, such as 80e6");
    }

    /// <summary>A file that keeps each finished simulation, from which an interrupted fit goes on.</summary>
    public string? Checkpoint { get; init; }

    /// <summary>Fixes the result, whatever the number of threads.</summary>
    public long Seed { get; init; } = 1;

    /// <summary>How many threads to use; all processors by default.</summary>
    public int Threads
    {
        get;
        init => field = Limits.RequireThreads(value);
    } = Environment.ProcessorCount;

    /// <summary>Told roughly the fraction done, from any thread.</summary>
    public IProgress<double>? Progress { get; init; }
}
