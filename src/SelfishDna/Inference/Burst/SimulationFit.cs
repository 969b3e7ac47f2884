using SelfishDna.Simulation;
using SelfishDna.Spectra;

namespace SelfishDna.Inference;

/// <summary>Approximate Bayesian computation with regression adjustment, in the steps of docs/inference.md.</summary>
internal sealed class SimulationFit
{
    /// <summary>A window settles in two or three moves. This many ends the search where it would go to and fro.</summary>
    private const int MostMoves = 6;

    /// <summary>Enough trials for the damped regression to tell which way the data lie.</summary>
    private const int ScoutingTrials = 100;

    /// <summary>The first window reaches this many cells each way, which holds the posterior of a few hundred copies.</summary>
    private const int FirstReach = 2;

    /// <summary>The fewest families whose extremes bound 95% of further ones.</summary>
    private const int Predictions = 40;

    /// <summary>An age whose interval spans more than this factor dates nothing.</summary>
    private const double WidestAge = 4;

    private readonly Observation data;
    private readonly SimulationBank bank;
    private readonly double[] observed;
    private int finished;

    private SimulationFit(Observation data, SimulationBank bank) =>
        (this.data, this.bank, observed) = (data, bank, Summaries.Of(data.Spectra));

    public static HistoryFit Run(Observation data, SimulationBank bank)
    {
        var fit = new SimulationFit(data, bank);
        Window first = fit.Scout();
        (LocalSurface surface, ModelCheck check) = fit.Refine(first);
        (Place[] draws, check) = check.Passed ? (surface.Posterior(), check) : fit.NearestBurst(first, check);
        data.Settings.Progress?.Report(1);
        return fit.Conclude(draws, check);
    }

    /// <summary>Fresh families at draws from the posterior, or at the one estimate.</summary>
    public static IReadOnlyList<IReadOnlyList<Spectrum>> Predict(Observation data, (double Burst, double Silence)[] draws)
    {
        var families = new IReadOnlyList<Spectrum>[draws.Length == 0 ? 0 : Predictions];
        Workers.Run(families.Length, data.Settings.Threads, (i, _) =>
        {
            var random = new RandomStream(data.Settings.Seed, Purpose.Prediction, i);
            (double burst, double silence) = draws[random.Next(draws.Length)];
            families[i] = data.Simulate(burst, silence, (long)random.NextBits());
        });
        return families;
    }

    /// <summary>Starts at the most similar of a sparse grid of trials, and moves a window until the data lie at its centre.</summary>
    private Window Scout()
    {
        Trial start = bank.Get(Window.SparseGrid, Tick).MinBy(trial => MathNet.Numerics.Distance.SSD(trial.Summaries, observed))!;
        Window window = Window.Around(start.Truth, FirstReach, FirstReach);
        for (int move = 0; move < MostMoves; move++)
        {
            var regression = new RidgeRegression(bank.Get(window.Slots(ScoutingTrials), Tick), observed, RidgeRegression.Damped);
            Window next = Window.Around(window.Clamp(regression.Estimate), FirstReach, FirstReach);
            if (next == window)
            {
                break;
            }

            window = next;
        }

        return window;
    }

    /// <summary>Fills the window and widens it, until it holds the posterior or the data prove not to be the model's.</summary>
    private (LocalSurface Surface, ModelCheck Check) Refine(Window window)
    {
        for (int move = 0; ; move++)
        {
            var regression = new RidgeRegression(Fill(window), observed, RidgeRegression.Fine);
            var surface = new LocalSurface(regression, window);
            var check = new ModelCheck(surface, observed, [.. data.Spectra.Select(spectrum => spectrum.K)]);
            Window wider = window.Union(regression.Needed);

            // A wider window can mend a failed check only if the estimate lies outside this one.
            bool hopeless = !check.Passed && window.Clamp(regression.Estimate) == regression.Estimate;
            if (wider == window || move == MostMoves || hopeless)
            {
                return (surface, check);
            }

            window = wider;
        }
    }

    /// <summary>For data that failed the check. The fine regression would extrapolate wildly from what it has never seen.</summary>
    private (Place[] Draws, ModelCheck Check) NearestBurst(Window window, ModelCheck failed)
    {
        var regression = new RidgeRegression(Fill(window), observed, RidgeRegression.Damped);
        return ([.. regression.Scatter.Select(Window.All.Clamp)], failed.WithSpectraAbout(new(regression, window), observed));
    }

    private HistoryFit Conclude(Place[] draws, ModelCheck check)
    {
        Estimate age = Estimate.Of(draws.Select(draw => draw.Age));
        List<string> notes = [];
        if (Place.ReachEdge(draws))
        {
            notes.Add(
                "An interval ends at the edge of the range that is searched (T1 + T2 from 0.001 to 1, T2 up to 20 T1), and may go on beyond it."
            );
        }

        FitVerdict verdict =
            !check.Passed ? FitVerdict.DoesNotFit
            : age.High > WidestAge * age.Low ? FitVerdict.TooFewData
            : FitVerdict.Fits;
        return new HistoryFit(data, verdict, [.. draws.Select(draw => (draw.BurstDuration, draw.SilentDuration))], notes)
        {
            Check = check,
        };
    }

    private Trial[] Fill(Window window) => bank.Get(window.Slots(data.Settings.Simulations), Tick);

    /// <summary>How many simulations it will take is not known in advance, so the bar slows down past the usual number.</summary>
    private void Tick()
    {
        double usual = data.Settings.Simulations + (3.0 * ScoutingTrials);
        data.Settings.Progress?.Report(Math.Tanh(1.5 * Interlocked.Increment(ref finished) / usual));
    }
}
