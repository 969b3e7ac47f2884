using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;
using MathNet.Numerics.Statistics;

namespace SelfishDna.Inference;

/// <summary>
/// Learns from the trials to predict a family's place from its summaries. Each trial is predicted with itself left out, so that
/// its error is one that the regression could make on the data.
/// </summary>
internal sealed class RidgeRegression
{
    /// <summary>The penalty is as if each summary had this much more noise: just enough to keep near-duplicates apart.</summary>
    public const double Fine = 0.003;

    /// <summary>For data that the model fits at some other δ: departures that the model check would let pass do not count.</summary>
    public const double Tolerant = 0.03;

    /// <summary>For data that may not be the model's: with this much noise, only the broad shape of the spectra counts.</summary>
    public const double Damped = 0.3;

    private readonly Trial[] trials;
    private readonly Vector<double> mean;
    private readonly Vector<double>[] rows,
        features;
    private readonly Cholesky<double> solver;
    private readonly double[] leverage;

    public RidgeRegression(Trial[] trials, double[] observed, double noise)
    {
        this.trials = trials;
        int count = trials.Length;
        mean =
            trials.Aggregate(CreateVector.Dense<double>(observed.Length), (sum, trial) =>
                sum + CreateVector.Dense(trial.Summaries)
            ) / count;
        rows = [.. trials.Select(trial => CreateVector.Dense(trial.Summaries) - mean)];
        features = [.. CreateMatrix.DenseOfColumnVectors(rows).EnumerateRows()];
        solver = CreateMatrix
            .Dense(mean.Count, mean.Count, (i, j) => (features[i] * features[j]) + (i == j ? count * noise * noise : 0))
            .Cholesky();
        leverage = [.. rows.Select(row => (1.0 / count) + (row * solver.Solve(row)))];

        (double[] xs, double x) = Predict(place => place.X, observed);
        (double[] ys, double y) = Predict(place => place.Y, observed);
        Estimate = new(x, y);
        Nearest =
        [
            .. trials
                .Select((trial, i) => (Trial: trial, Predicted: new Place(xs[i], ys[i])))
                .OrderBy(near => near.Predicted.SquaredDistance(Estimate))
                .Take(count / 2),
        ];
    }

    /// <summary>The prediction for the data.</summary>
    public Place Estimate { get; }

    /// <summary>The half of the trials whose predictions lie nearest to it.</summary>
    public (Trial Trial, Place Predicted)[] Nearest { get; }

    /// <summary>The estimate plus each of their errors. It shows the spread, but keeps the bias that a line has near the data.</summary>
    public IEnumerable<Place> Scatter =>
        Nearest.Select(near => new Place(
            Estimate.X + near.Trial.Truth.X - near.Predicted.X,
            Estimate.Y + near.Trial.Truth.Y - near.Predicted.Y
        ));

    /// <summary>The cells that must have been simulated for the estimate to be trusted.</summary>
    public Window Needed(Margin margin) =>
        Window.Around(Estimate, Reach(margin, place => place.X), Reach(margin, place => place.Y));

    private double Reach(Margin margin, Func<Place, double> coordinate) =>
        Math.Max(margin.Cells, margin.Errors * Scatter.Select(coordinate).StandardDeviation());

    private (double[] LeftOut, double Data) Predict(Func<Place, double> coordinate, double[] observed)
    {
        double centre = trials.Average(trial => coordinate(trial.Truth));
        Vector<double> truth = CreateVector.DenseOfEnumerable(trials.Select(trial => coordinate(trial.Truth) - centre));
        Vector<double> weights = solver.Solve(CreateVector.DenseOfEnumerable(features.Select(feature => feature * truth)));
        return (
            [.. rows.Select((row, i) => centre + truth[i] - ((truth[i] - (row * weights)) / (1 - leverage[i])))],
            centre + ((CreateVector.Dense(observed) - mean) * weights)
        );
    }
}
