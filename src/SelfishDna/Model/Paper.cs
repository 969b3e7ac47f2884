namespace SelfishDna.Model;

/// <summary>The published values for human Alus: Sheinman, Ramisch, Massip and Arndt, arXiv:1602.01612.</summary>
public static class Paper
{
    /// <summary>The set that the paper simulates (Eq. SetParam1).</summary>
    public static History History { get; } = new(776_710, 1, 0.069, 0.023);

    /// <summary>The end of Eq. SetParam with the fewest active elements: δ = 5%.</summary>
    public static History FewestActive { get; } = History with { ActiveFraction = 0.05, BurstDuration = 0.053 };

    /// <summary>μ, in μ0 (Eq. mu0).</summary>
    public static double MutationRate => 1.8;

    /// <summary>L, in bases.</summary>
    public static int Length => 300;

    /// <summary>μ/(δγ) as fitted to the whole genome's Alus (Eq. est1).</summary>
    public static double MuOverDeltaGamma => 0.0091;

    /// <summary>The age of the Alu family that the paper takes from phylogeny.</summary>
    public static double AgeInYears => 80e6;

    /// <summary>The k of Figure 2: 5 to 90 in steps of 5.</summary>
    public static IReadOnlyList<int> KValues { get; } = [.. Enumerable.Range(1, 18).Select(i => 5 * i)];

    /// <summary>The k over which Eq. alpha is fitted: 35 to 75 in steps of 5.</summary>
    public static IReadOnlyList<int> FittedKValues { get; } = [.. KValues.Where(k => k is >= 35 and <= 75)];

    /// <summary>The smallest abundance that enters the Hill estimator.</summary>
    public static int MinAbundance => 3;
}
