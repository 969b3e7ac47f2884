using SelfishDna.Simulation;
using SelfishDna.Spectra;

namespace SelfishDna.Inference;

/// <summary>Finds the part of the range where the data lie, simulates it densely, and reads the posterior from there.</summary>
internal static class SimulationFit
{
    private const int MostMoves = 6,
        ScoutingTrials = 100,
        Predictions = 40;
    private const double WidestAge = 4;

    public static HistoryFit Run(Observation data, SimulationBank bank)
    {
        FitSettings settings = data.Settings;
        double[] observed = Summaries.Of(data.Spectra);
        int finished = 0;

        // How many simulations it will take is not known in advance.
        void Tick() =>
            settings.Progress?.Report(
                Math.Tanh(1.5 * Interlocked.Increment(ref finished) / (settings.Simulations + (3.0 * ScoutingTrials)))
            );

        Trial[] coarse = bank.Get(Window.All.Slots(1).Where(slot => slot.Column % 2 == 1 && slot.Row % 3 == 1), Tick);
        Place start = coarse.MinBy(trial => MathNet.Numerics.Distance.SSD(trial.Summaries, observed))!.Truth;
        Window window = Window.Around(start, 2, 2);
        for (int move = 0; move < MostMoves; move++)
        {
            Place centre = new Posterior(bank.Get(window.Slots(ScoutingTrials), Tick), observed, Posterior.Coarse).Centre;
            Window next = Window.Around(window.Clamp(centre), 2, 2);
            if (next == window)
            {
                break;
            }

            window = next;
        }

        (ModelCheck check, Place[] draws) = Refine(
            window,
            wanted => bank.Get(wanted.Slots(settings.Simulations), Tick),
            observed,
            [.. data.Spectra.Select(spectrum => spectrum.K)]
        );
        settings.Progress?.Report(1);
        Estimate age = Estimate.Of(draws.Select(draw => draw.Age));
        List<string> notes = [];
        bool atEdge = age.Low <= Place.Youngest * 1.0001 || age.High >= Place.Oldest * 0.9999;
        if (atEdge || draws.Count(draw => draw.Y == Place.Rows) > draws.Length / 40)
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

    /// <summary>Widens the window until it holds the posterior, or until the data prove not to be the model's.</summary>
    private static (ModelCheck Check, Place[] Draws) Refine(
        Window first,
        Func<Window, Trial[]> trialsIn,
        double[] observed,
        int[] ks
    )
    {
        Window window = first;
        for (int move = 0; ; move++)
        {
            var posterior = new Posterior(trialsIn(window), observed, Posterior.Fine);
            var near = new Neighbourhood(posterior, window);
            var check = new ModelCheck(near, near, observed, ks);
            Window wider = window.Union(posterior.Needed);
            bool last = wider == window || move == MostMoves;
            if (check.Passed && last)
            {
                return (check, near.Draws());
            }

            // A wider window can mend a failed check only if the estimate lies outside this one.
            if (!check.Passed && (last || window.Clamp(posterior.Centre) == posterior.Centre))
            {
                // The fine regression would extrapolate wildly from data unlike any that it has seen.
                var rough = new Posterior(trialsIn(first), observed, Posterior.Coarse);
                return (new(near, new(rough, first), observed, ks), rough.Draws);
            }

            window = wider;
        }
    }
}
