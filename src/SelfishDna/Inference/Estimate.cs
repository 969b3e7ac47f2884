using MathNet.Numerics.Statistics;

namespace SelfishDna.Inference;

/// <summary>A quantity with its 95% interval, if the method gives one.</summary>
/// <param name="Value">The posterior median, or the one estimate.</param>
/// <param name="Low">The 2.5% quantile.</param>
/// <param name="High">The 97.5% quantile.</param>
public sealed record Estimate(double Value, double? Low, double? High)
{
    /// <summary>Whether there is an interval and it holds the value.</summary>
    public bool Covers(double value) => Low <= value && value <= High;

    internal static Estimate Of(IEnumerable<double> draws)
    {
        double[] all = [.. draws];

        // With this definition, one more draw falls in the interval 95% of the time, however few the draws.
        double? Quantile(double share) => all.Length > 1 ? all.QuantileCustom(share, QuantileDefinition.Weibull) : null;
        return new(all.Median(), Quantile(0.025), Quantile(0.975));
    }
}
