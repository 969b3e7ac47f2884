using SelfishDna.Formats;
using SelfishDna.Model;
using SelfishDna.Spectra;
using SelfishDna.Theory;

namespace SelfishDna.Cli.Commands;

internal sealed class TheoryCommand : ToolCommand
{
    private const int DefaultMaxAbundance = 10_000;
    private readonly Func<int[]> kValues;
    private readonly Func<History> history;
    private readonly Func<double?> rate;
    private readonly Func<int?> length,
        maxAbundance;
    private readonly Func<long?> sample;
    private readonly Func<TheoryMethod?> method;
    private readonly SequenceTheoryOptions sequences;
    private readonly Func<int> threads;
    private readonly Func<string?> output;

    public TheoryCommand()
        : base("theory", "The mean spectra of the analytic model.", "-k 20,40 --max-s 100")
    {
        kValues = KValues("Lengths, as in 31 or 21,31 or 5:90:5. [default: 5:90:5]");
        history = this.History();
        rate = Number("--mu", Invariant($"The effective mutation rate, in mu0. [default: {Paper.MutationRate}]"));
        length = Count("--length", Invariant($"L, the length of an element. [default: {Paper.Length}]"));
        sample = Whole("--sample", "Observe only this many of the copies, on average.");
        maxAbundance = Count("--max-s", Invariant($"The largest abundance to tabulate. [default: {DefaultMaxAbundance}]"));
        method = Choice<TheoryMethod>(
            "--method",
            "Sequences drops the paper's two assumptions; paper is Eq. dist as printed; corrected has the true prefactor. [default: exact]"
        );
        sequences = new(this);
        threads = Threads();
        output = OutputPath();
    }

    protected override void Run()
    {
        TheoryMethod chosen = method() ?? TheoryMethod.Exact;
        if (chosen != TheoryMethod.Sequences && sequences.FirstGiven() is { } option)
        {
            throw new ParameterException(option, "needs --method sequences: the paper's theory has one burst and one rate.");
        }

        int[] ks = kValues() is [_, ..] given ? given : [.. Paper.KValues];
        int largest = maxAbundance() ?? DefaultMaxAbundance;
        var destination = new Output(output(), sequences.AncestorFile());
        (IReadOnlyList<Spectrum> spectra, string description) =
            chosen == TheoryMethod.Sequences ? OfSequences(ks, largest) : OfMasterEquations(ks, largest, chosen);
        destination.WriteText(new SpectrumTable(spectra, [$"theory, method {chosen}: {description}"]).Write);
    }

    private (IReadOnlyList<Spectrum>, string) OfMasterEquations(int[] ks, int largest, TheoryMethod chosen)
    {
        History family = history();
        (double mu, int bases) = (rate() ?? Paper.MutationRate, length() ?? Paper.Length);
        double fraction = SampledFraction(family.Elements);
        KmerModel[] models = Array.ConvertAll(ks, k => new KmerModel(family, k, mu, bases) { SampledFraction = fraction });
        Spectrum[] spectra = Terminal.WithProgress("computing", progress => models
                .Select(
                    (model, done) =>
                    {
                        progress?.Report((double)done / models.Length);
                        return ExpectedSpectrum.Of(model, largest, chosen);
                    }
                )
                .ToArray());
        return (spectra, Invariant($"{SharedOptions.Describe(family)}, mu {mu}, length {bases}, sample {sample() ?? family.Elements}"));
    }

    private (IReadOnlyList<Spectrum>, string) OfSequences(int[] ks, int largest)
    {
        (SequenceModel model, string description) = sequences.Read(history(), rate(), length(), SampledFraction);
        return (
            Terminal.WithProgress("computing", progress => SequenceSpectrum.OfEach(model, ks, largest, threads(), progress)),
            Invariant($"{description}, length {model.Length}, sample {sample() ?? (object)"all"}")
        );
    }

    private double SampledFraction(double elements) =>
        sample() is not { } observed ? 1
        : observed >= 1 && observed <= Math.Round(elements) ? Math.Min(1, observed / elements)
        : throw new ParameterException("sample", Invariant($"must be from 1 to the number of elements, {elements:F0}, not {observed}."));
}
