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
            "Paper is Eq. dist as printed; corrected has the true prefactor. [default: exact]"
        );
        output = OutputPath();
    }

    protected override void Run()
    {
        History family = history();
        long observed = sample() ?? family.Elements;
        if (observed < 1 || observed > family.Elements)
        {
            throw new ParameterException(
                "sample",
                Invariant($"must be from 1 to the number of elements, {family.Elements}, not {observed}.")
            );
        }

        KmerModel[] models =
        [
            .. (kValues() is [_, ..] given ? given : Paper.KValues).Select(k => new KmerModel(
                family,
                k,
                rate() ?? Paper.MutationRate,
                length() ?? Paper.Length
            )
            {
                SampledFraction = (double)observed / family.Elements,
            }),
        ];
        TheoryMethod chosen = method() ?? TheoryMethod.Exact;
        var destination = new Output(output());
        Spectrum[] spectra = Terminal.WithProgress("computing", progress => models
                .Select(
                    (model, done) =>
                    {
                        progress?.Report((double)done / models.Length);
                        return ExpectedSpectrum.Of(model, maxAbundance() ?? DefaultMaxAbundance, chosen);
                    }
                )
                .ToArray());
        string note = Invariant(
            $"theory, method {chosen}: {SharedOptions.Describe(family)}, mu {models[0].MutationRate}, length {models[0].Length}, sample {observed}"
        );
        destination.WriteText(new SpectrumTable(spectra, [note]).Write);
    }
}
