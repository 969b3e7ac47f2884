using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;

namespace SelfishDna.Inference;

/// <summary>
/// Approximate Bayesian computation with regression adjustment. A ridge regression learns to predict the truth from the summaries.
/// The errors that it makes, left out one at a time, on the half of the trials that are most like the data become its errors on the data.
/// </summary>
internal sealed class Posterior
{
    /// <summary>The ridge penalty is as if each summary had this much more noise.</summary>
    public const double Fine = 0.003;

    /// <summary>For data that may not be the model's: with this much noise, only the broad shape of the spectra counts.</summary>
    public const double Coarse = 0.3;

    public Posterior(Trial[] trials, double[] observed, double noise)
    {
        int count = trials.Length;
        Vector<double> mean =
            trials.Aggregate(CreateVector.Dense<double>(observed.Length), (sum, trial) =>
                sum + CreateVector.Dense(trial.Summaries)
            ) / count;
        Vector<double>[] rows = [.. trials.Select(trial => CreateVector.Dense(trial.Summaries) - mean)];
        Matrix<double> columns = CreateMatrix.DenseOfColumnVectors(rows);
        Vector<double>[] features = [.. columns.EnumerateRows()];
        var solver = CreateMatrix
            .Dense(mean.Count, mean.Count, (i, j) => (features[i] * features[j]) + (i == j ? count * noise * noise : 0))
            .Cholesky();
        double[] leverage = [.. rows.Select(row => (1.0 / count) + (row * solver.Solve(row)))];

        (double[] LeftOut, double Data) Predict(Func<Place, double> coordinate)
        {
            double centre = trials.Average(trial => coordinate(trial.Truth));
            Vector<double> truth = CreateVector.DenseOfEnumerable(trials.Select(trial => coordinate(trial.Truth) - centre));
            Vector<double> weights = solver.Solve(CreateVector.DenseOfEnumerable(features.Select(feature => feature * truth)));
            return (
                [.. rows.Select((row, i) => centre + truth[i] - ((truth[i] - (row * weights)) / (1 - leverage[i])))],
                centre + ((CreateVector.Dense(observed) - mean) * weights)
            );
        }

        ((double[] xs, double x), (double[] ys, double y)) = (Predict(place => place.X), Predict(place => place.Y));
        Centre = new(x, y);
        Nearest =
        [
            .. trials
                .Select((trial, i) => (trial, new Place(xs[i], ys[i])))
                .OrderBy(pair => pair.Item2.SquaredDistance(Centre))
                .Take(count / 2),
        ];
        Place[] draws =
        [
            .. Nearest.Select(near => new Place(
                x + near.Trial.Truth.X - near.Predicted.X,
                y + near.Trial.Truth.Y - near.Predicted.Y
            )),
        ];
        Draws = [.. draws.Select(Window.All.Clamp)];

        // Wide enough that the window's edges do not act as a prior.
        double Reach(Func<Place, double> coordinate) => Math.Max(1.5, 4 * draws.Select(coordinate).StandardDeviation());
        Needed = Window.Around(Centre, Reach(place => place.X), Reach(place => place.Y));
    }

    /// <summary>The regression's prediction for the data.</summary>
    public Place Centre { get; }

    public (Trial Trial, Place Predicted)[] Nearest { get; }

    /// <summary>The centre plus those errors. For data that the model fits, <see cref="Neighbourhood.Draws"/> refines them.</summary>
    public Place[] Draws { get; }

    /// <summary>The cells that must have been simulated for the draws to be trusted.</summary>
    public Window Needed { get; }
}
