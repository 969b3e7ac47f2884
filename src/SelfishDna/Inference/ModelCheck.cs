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
    private const double Noise = 0.02;

    internal ModelCheck(Posterior posterior, Window window, double[] observed, int[] ks)
    {
        // The summaries are regressed on the estimate, not on the truth, so the data and the trials are treated alike.
        Place centre = window.Clamp(posterior.Centre);
        Matrix<double> design = CreateMatrix.DenseOfRowArrays(posterior.Nearest.Select(near =>
        {
            (double x, double y) = (near.Predicted.X - centre.X, near.Predicted.Y - centre.Y);
            return new[] { 1, x, y, x * x, x * y, y * y };
        }));
        var solver = (design.TransposeThisAndMultiply(design) + (1e-6 * CreateMatrix.DenseIdentity<double>(design.ColumnCount))).Cholesky();

        // For each summary, the trials' residuals and then the data's.
        Vector<double>[] residuals = [.. observed.Select((value, j) =>
        {
            Vector<double> simulated = CreateVector.DenseOfEnumerable(posterior.Nearest.Select(near => near.Trial.Summaries[j]));
            Vector<double> surface = solver.Solve(design.TransposeThisAndMultiply(simulated));
            return CreateVector.DenseOfEnumerable((simulated - (design * surface)).Append(value - surface[0]));
        })];

        int count = posterior.Nearest.Length;
        double[][] distances = [.. residuals.Chunk(Summaries.PerSpectrum).Select(block =>
        {
            var covariance = CreateMatrix.Dense(
                block.Length, block.Length, (i, j) => (block[i].SubVector(0, count) * block[j].SubVector(0, count) / count) + (i == j ? Noise * Noise : 0)).Cholesky();
            return CreateMatrix.DenseOfColumnVectors(block).EnumerateRows().Select(row => Math.Sqrt(row * covariance.Solve(row))).ToArray();
        })];

        static double Share(double[] values) => (double)values.Count(value => value >= values[^1]) / values.Length;
        Spectra = [.. ks.Zip(distances, (k, ofK) => new SpectrumCheck(k, ofK[^1], ofK[..^1].Quantile(0.95), Share(ofK)))];
        double[] worst = [.. Enumerable.Range(0, count + 1).Select(i => distances.Max(ofK => ofK[i]))];
        (PValue, Limit) = (Share(worst), worst[..^1].Max());
    }

    /// <summary>The check of each k.</summary>
    public IReadOnlyList<SpectrumCheck> Spectra { get; }

    /// <summary>The share of simulated families whose worst k lies as far as the data's.</summary>
    public double PValue { get; }

    /// <summary>The largest distance of any simulated family at any k.</summary>
    public double Limit { get; }

    /// <summary>Whether no k of the data lies beyond <see cref="Limit"/>.</summary>
    public bool Passed => Spectra.All(check => check.Distance <= Limit);
}
