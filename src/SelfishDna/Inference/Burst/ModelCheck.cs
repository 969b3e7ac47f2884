using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;

namespace SelfishDna.Inference;

/// <summary>How well the spectrum of one k agrees with the fitted model.</summary>
/// <param name="K">The length of the k-mers.</param>
/// <param name="Distance">The Mahalanobis distance of its summaries from those expected at the estimate.</param>
/// <param name="Usual">The distance that 95% of simulated families stay within.</param>
/// <param name="PValue">The share of simulated families that lie as far.</param>
public readonly record struct SpectrumCheck(int K, double Distance, double Usual, double PValue);

/// <summary>A predictive check: are the data as near to the fitted model as families simulated from it are to theirs?</summary>
public sealed class ModelCheck
{
    // Added to the scatter of each summary. With less, chance in the many tiny directions drowns a real misfit.
    private const double Noise = 0.03;

    // A sound family lies this many times as far as 95% of them only through one large young clone.
    private const double FarthestOverUsual = 3;

    /// <summary>Judges the data among the trials that are most like them: all k together, and each alone.</summary>
    internal ModelCheck(LocalSurface surface, double[] observed, int[] ks)
    {
        Vector<double>[] residuals = Residuals(surface, observed);
        double[] joint = Distances(residuals);
        (Distance, SimulatedDistances, PValue) = (joint[^1], [.. joint[..^1].Order()], ShareAsFar(joint));
        Spectra = OfEachK(residuals, ks);
    }

    /// <summary>The check of each k alone, which shows where a misfit lies.</summary>
    public IReadOnlyList<SpectrumCheck> Spectra { get; private set; }

    /// <summary>The Mahalanobis distance of the summaries of all k together.</summary>
    public double Distance { get; }

    /// <summary>The same distance for each simulated family, in rising order.</summary>
    public IReadOnlyList<double> SimulatedDistances { get; }

    /// <summary>The share of simulated families that lie as far as the data.</summary>
    public double PValue { get; }

    /// <summary>
    /// The greatest distance that passes: that of the farthest simulated family, but at most three times the distance that 95% of them
    /// stay within. Where repeats are scarce, one family with a large young clone lies so far out that anything would pass.
    /// </summary>
    public double Limit => Math.Min(SimulatedDistances[^1], FarthestOverUsual * SimulatedDistances.Quantile(0.95));

    /// <summary>Whether the data lie within the <see cref="Limit"/>.</summary>
    public bool Passed => Distance <= Limit;

    /// <summary>Whether the data pass, yet lie farther than 95% of the simulated families.</summary>
    public bool IsMarginal => Passed && PValue < 0.05;

    /// <summary>The same verdict, with each k compared about another estimate: the one that is reported for a misfit.</summary>
    internal ModelCheck WithSpectraAbout(LocalSurface reported, double[] observed)
    {
        var check = (ModelCheck)MemberwiseClone();
        check.Spectra = OfEachK(Residuals(reported, observed), Spectra.Select(spectrum => spectrum.K));
        return check;
    }

    private static SpectrumCheck[] OfEachK(Vector<double>[] residuals, IEnumerable<int> ks) =>
        [
            .. ks.Zip(residuals.Chunk(Summaries.PerSpectrum).Select(Distances), (k, ofK) =>
                new SpectrumCheck(k, ofK[^1], ofK[..^1].Quantile(0.95), ShareAsFar(ofK))
            ),
        ];

    private static double ShareAsFar(double[] distances) =>
        (double)distances.Count(distance => distance >= distances[^1]) / distances.Length;

    /// <summary>For each summary, the trials' residuals and then the data's.</summary>
    private static Vector<double>[] Residuals(LocalSurface surface, double[] observed)
    {
        Vector<double> Of(double value, int index)
        {
            (double expected, Vector<double> ofTrials) = surface.Smooth(trial => trial.Summaries[index]);
            return CreateVector.DenseOfEnumerable(ofTrials.Append(value - expected));
        }

        return [.. observed.Select(Of)];
    }

    /// <summary>The distance of each family, the data last, in the covariance of all the others.</summary>
    private static double[] Distances(Vector<double>[] residuals)
    {
        int count = residuals[0].Count;
        var scatter = CreateMatrix
            .Dense(residuals.Length, residuals.Length, (i, j) =>
                (residuals[i] * residuals[j]) + (i == j ? count * Noise * Noise : 0)
            )
            .Cholesky();
        return
        [
            .. CreateMatrix
                .DenseOfColumnVectors(residuals)
                .EnumerateRows()
                .Select(row => row * scatter.Solve(row))
                .Select(leverage => Math.Sqrt(count * leverage / (1 - leverage))),
        ];
    }
}
