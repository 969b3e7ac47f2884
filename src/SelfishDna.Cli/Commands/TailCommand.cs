using SelfishDna.Inference;
using SelfishDna.Spectra;

namespace SelfishDna.Cli.Commands;

internal sealed class TailCommand : ToolCommand
{
    private const string Caveat = "errors and p-values assume independent observations, which the k-mers of a family are not";
    private const long Automatic = -1;
    private readonly Func<string[]> file;
    private readonly Func<int[]> kValues;
    private readonly Func<long?> minAbundance;
    private readonly Func<int?> bootstraps;
    private readonly Func<long> seed;
    private readonly Func<int> threads;
    private readonly Func<bool> json;
    private readonly Func<string?> output;

    public TailCommand()
        : base(
            "tail",
            "Fits a power law to the tail of each spectrum by maximum likelihood, and tests it.",
            "spectra.tsv -k 40 --min-s auto"
        )
    {
        file = Files("FILE", ConvertCommand.FileHelp, 1);
        kValues = KValues(ConvertCommand.KHelp);
        minAbundance = Value<long>(
            "--min-s",
            "N|auto",
            "Where the tail starts; auto takes the best KS distance. [default: 3]",
            "auto or a whole number from 1",
            text =>
                text == "auto" ? Automatic
                : ParseWhole(text) is >= 1 and var value ? value
                : null
        );
        bootstraps = Count("--bootstraps", "Data sets drawn for the goodness-of-fit test; 0 skips it. [default: 200]");
        seed = Seed();
        threads = Threads();
        json = Flag("--json", "Write JSON, not a table.");
        output = OutputPath();
    }

    protected override void Run()
    {
        var settings = new TailSettings { Seed = seed(), Threads = threads() };
        settings = settings with
        {
            MinAbundance = minAbundance() == Automatic ? null : minAbundance() ?? settings.MinAbundance,
            Bootstraps = bootstraps() ?? settings.Bootstraps,
        };
        var destination = new Output(output(), file());
        var fits = new List<TailFit>();
        var failures = new List<InputException>();
        foreach (Spectrum spectrum in ConvertCommand.Read(file()[0], kValues()).Spectra)
        {
            try
            {
                fits.Add(
                    Terminal.WithProgress(Invariant($"k = {spectrum.K}"), progress =>
                        TailFit.Of(spectrum, settings with { Progress = progress })
                    )
                );
            }
            catch (InputException tooLittle)
            {
                failures.Add(tooLittle);
            }
        }

        if (fits.Count == 0)
        {
            throw failures is [var first, ..]
                ? new InputException(file()[0], null, first.Cause, first.Remedy)
                : new InputException(file()[0], null, "the table has no rows", "Count with a smaller k");
        }

        failures.ForEach(failure => Terminal.Warn(failure.Message));
        destination.WriteText(writer => writer.Write(json() ? ResultJson.Of(fits) : Table(fits)));
        Terminal.Say($"note: {Caveat}.");
    }

    private static string Table(List<TailFit> fits) =>
        "k\ts_min\tn_tail\talpha\talpha_error\talpha_hill\tks\tp_value\tlognormal_log_ratio\tlognormal_p\tcutoff_log_ratio\tcutoff_p\n"
        + string.Concat(
            fits.Select(fit =>
                Invariant(
                    $"{fit.K}\t{fit.MinAbundance}\t{fit.TailCount:G12}\t{fit.Exponent:F4}\t{fit.StandardError:F4}\t{fit.HillExponent:F4}\t{fit.Distance:F5}\t"
                )
                + Invariant(
                    $"{fit.PValue ?? (object)"NA":G3}\t{fit.Lognormal.LogRatio:F3}\t{fit.Lognormal.PValue:G3}\t{fit.Cutoff.LogRatio:F3}\t{fit.Cutoff.PValue:G3}\n"
                )
            )
        );
}
