using SelfishDna.Counting;
using SelfishDna.Formats;
using SelfishDna.Model;
using SelfishDna.Sequences;
using SelfishDna.Simulation;
using SelfishDna.Spectra;
using SelfishDna.Theory;

namespace SelfishDna.Inference;

/// <summary>The data of a fit, and the way to simulate data like them: as many copies, truncated alike, counted alike.</summary>
internal sealed class Observation
{
    private readonly Lazy<IReadOnlyList<Spectrum>> whole;

    private Observation(FitSettings settings, long copies, Func<IReadOnlyList<Spectrum>> countAll)
    {
        (Settings, Copies, whole) = (settings, copies, new(countAll));
        ParameterException.Require(
            !(settings.Elements < copies),
            settings.Elements,
            "elements",
            Invariant($"at least the {copies} copies of the input")
        );
    }

    public FitSettings Settings { get; }

    /// <summary>The copies in the input.</summary>
    public long Copies { get; }

    public long Elements => Settings.Elements ?? Copies;

    /// <summary>The spectra of the whole input.</summary>
    public IReadOnlyList<Spectrum> AllSpectra => whole.Value;

    /// <summary>The spectra of the copies that are fitted: all, or a sample.</summary>
    public IReadOnlyList<Spectrum> Spectra { get; private set; } = [];

    public (int Start, int Length)[] Layout { get; private set; } = [];

    public bool Canonical { get; private set; }

    public List<string> Notes { get; } = [];

    public double MutationRate => Settings.Mutation.EffectiveRate(Settings.Ancestor);

    public static Observation Of(IReadOnlyList<SequenceRecord> copies, FitSettings settings)
    {
        ParameterException.Require(
            settings.Ancestor.Length >= Paper.KValues[2],
            settings.Ancestor.Length,
            "ancestor",
            "at least 15 bases long in a fit"
        );
        IReadOnlyList<Spectrum> Count(IEnumerable<SequenceRecord> records) =>
            KmerCounter.Count(
                PackedSequences.Of(records),
                Paper.KValues.Where(k => k <= settings.Ancestor.Length),
                new() { Threads = settings.Threads }
            );

        var observation = new Observation(settings, copies.Count, () => Count(copies));
        int used = observation.CopiesToUse(copies.Sum(copy => (double)copy.Length));
        bool[] chosen = new RandomStream(settings.Seed, Purpose.Sampling, 1).NextSubset(used, copies.Count);
        SequenceRecord[] sample = [.. copies.Where((_, i) => chosen[i])];
        observation.Spectra = used == copies.Count ? observation.AllSpectra : Count(sample);
        observation.Layout = CopyLayout.Place(sample, settings.Ancestor, observation.Notes);
        return observation;
    }

    public static Observation Of(SpectrumTable table, FitSettings settings)
    {
        Spectrum[] spectra =
        [
            .. table.Spectra.Where(s => s.K >= 1 && s.K <= settings.Ancestor.Length && s.Mass > 0).OrderBy(s => s.K),
        ];
        if (spectra.Length < 3 || spectra.DistinctBy(s => s.K).Count() < spectra.Length)
        {
            throw new InputException(
                null,
                null,
                "a fit needs one spectrum each for at least three k, none longer than the ancestor",
                "Count with -k 5:90:5, or give the sequences"
            );
        }

        double copies = CopyLayout.CopiesIn(spectra[0], spectra[1]),
            bases = spectra[0].Mass + (copies * (spectra[0].K - 1));
        if (copies < 0.5 || bases > 1.5 * copies * settings.Ancestor.Length)
        {
            throw new InputException(
                null,
                null,
                $"the spectra do not add up to copies as long as the ancestor {settings.Ancestor.Name}",
                "Give whole spectra of one family's copies, and its consensus as the ancestor"
            );
        }

        var observation = new Observation(settings, (long)Math.Round(copies), () => spectra) { Canonical = table.Canonical };
        int used = observation.CopiesToUse(bases);
        observation.Spectra = [.. spectra.Select(spectrum => Thinning.Sample(spectrum, (double)used / observation.Copies))];
        observation.Layout = CopyLayout.FromWindows(spectra, used, settings.Ancestor.Length);
        return observation;
    }

    /// <summary>The spectra of one family with the given times, on one thread.</summary>
    public IReadOnlyList<Spectrum> Simulate(double burstDuration, double silentDuration, long seed)
    {
        Family family = Simulator.Run(
            new SimulationSettings
            {
                History = new History(Elements, Settings.ActiveFraction, burstDuration, silentDuration),
                Ancestor = Settings.Ancestor,
                Mutation = Settings.Mutation,
                SampleSize = Layout.Length,
                Seed = seed,
                Threads = 1,
            }
        );

        // Neighbours in a family are relatives, and the input may be sorted by length, so the cuts are dealt at random.
        int[] order = [.. Enumerable.Range(0, Layout.Length)];
        var random = new RandomStream(seed, Purpose.Sampling, 2);
        for (int i = order.Length - 1; i > 0; i--)
        {
            int other = random.Next(i + 1);
            (order[i], order[other]) = (order[other], order[i]);
        }

        PackedSequences copies = family.Pack(order.Select((cut, copy) => (copy, Layout[cut].Start, Layout[cut].Length)));
        return KmerCounter.Count(copies, Spectra.Select(spectrum => spectrum.K), new() { Canonical = Canonical, Threads = 1 });
    }

    private int CopiesToUse(double bases)
    {
        // A truncated copy is simulated whole, which costs about a quarter as much per base as counting.
        double perCopy = Math.Max(bases / Math.Max(1, Copies), Settings.Ancestor.Length / 4.0);
        int used = (int)Math.Min(Copies, Math.Max(Fitter.FewestCopies, Settings.MaxBases / perCopy));
        if (used < Copies)
        {
            Notes.Add(Invariant($"A random {used} of the {Copies} copies were fitted. A larger max-bases uses more."));
        }

        return used;
    }
}
