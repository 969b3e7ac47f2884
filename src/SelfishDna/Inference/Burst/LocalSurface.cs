using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;

namespace SelfishDna.Inference;

/// <summary>
/// The trials that are most like the data, and quadratic surfaces through them. A surface lies over the trials' estimates, not
/// over their truths, so that the data and the trials are treated alike.
/// </summary>
internal sealed class LocalSurface
{
    /// <summary>Keeps the equations solvable when all estimates lie on a line, and is too small to bend the surface.</summary>
    private const double Ridge = 1e-6;

    private readonly Trial[] trials;
    private readonly Matrix<double> design;
    private readonly Cholesky<double> solver;

    public LocalSurface(RidgeRegression regression, Window window)
    {
        Place centre = window.Clamp(regression.Estimate);
        trials = [.. regression.Nearest.Select(near => near.Trial)];
        design = CreateMatrix.DenseOfRowArrays(
            regression.Nearest.Select(near =>
            {
                (double x, double y) = (near.Predicted.X - centre.X, near.Predicted.Y - centre.Y);
                return new[] { 1, x, y, x * x, x * y, y * y };
            })
        );
        solver = (
            design.TransposeThisAndMultiply(design) + (Ridge * CreateMatrix.DenseIdentity<double>(design.ColumnCount))
        ).Cholesky();
    }

    /// <summary>The value of a quantity that is expected for the data, and each trial's departure from what is expected for it.</summary>
    public (double AtData, Vector<double> Residuals) Smooth(Func<Trial, double> quantity)
    {
        Vector<double> values = CreateVector.DenseOfEnumerable(trials.Select(quantity));
        Vector<double> surface = solver.Solve(design.TransposeThisAndMultiply(values));
        return (surface[0], values - (design * surface));
    }

    /// <summary>Draws from the posterior, with the bias that the linear regression has near the data taken out.</summary>
    public Place[] Posterior()
    {
        (double x, Vector<double> xErrors) = Smooth(trial => trial.Truth.X);
        (double y, Vector<double> yErrors) = Smooth(trial => trial.Truth.Y);
        return [.. xErrors.Zip(yErrors, (dx, dy) => Window.All.Clamp(new(x + dx, y + dy)))];
    }
}
