using static SelfishDna.ParameterException;

namespace SelfishDna.Model;

/// <summary>A span of time over which copies were inserted at an even rate. Ages are in 1/μ0 before today.</summary>
public sealed record Wave
{
    /// <summary>A wave from the age <paramref name="oldest"/> to the age <paramref name="youngest"/>.</summary>
    /// <exception cref="ParameterException">The ages are out of order or outside 0 to 100, or the weight is not positive.</exception>
    public Wave(double oldest, double youngest, double weight = 1)
    {
        Oldest = Require(oldest is > 0 and <= 100, oldest, "wave", "of an age above 0 and at most 100 (in 1/mu0, not years)");
        Youngest = Require(
            youngest >= 0 && youngest <= oldest,
            youngest,
            "wave",
            Invariant($"over at an age from 0 to that at which it began, {oldest}")
        );
        Weight = Require(weight is > 0 and < 1e100, weight, "wave", "of a positive weight");
    }

    /// <summary>The age at which it began.</summary>
    public double Oldest { get; }

    /// <summary>The age at which it ended.</summary>
    public double Youngest { get; }

    /// <summary>Its expected number of copies, relative to the other waves.</summary>
    public double Weight { get; }
}

/// <summary>A history of waves, which may overlap. Each new copy is made from one of the sources that are active then.</summary>
public sealed class Activity
{
    /// <summary>Takes the waves in any order, and the mean time for which a source stays active.</summary>
    /// <exception cref="ParameterException">There is no wave, or the lifetime is not positive.</exception>
    public Activity(IEnumerable<Wave> waves, double sourceLifetime = double.PositiveInfinity)
    {
        Waves = [.. waves];
        Require(Waves.Count > 0, "none", "wave", "given at least once");
        SourceLifetime = Require(sourceLifetime > 0, sourceLifetime, "source-lifetime", "positive (in units of 1/mu0)");
    }

    /// <summary>When copies were inserted.</summary>
    public IReadOnlyList<Wave> Waves { get; }

    /// <summary>
    /// The mean of the exponential time, in 1/μ0, after which a source retires. The last source left stays on until it has a
    /// successor, so that the family does not die out.
    /// </summary>
    public double SourceLifetime { get; }

    /// <summary>The age of the ancestor, which arose as the first wave began.</summary>
    public double Age => Waves.Max(wave => wave.Oldest);
}
