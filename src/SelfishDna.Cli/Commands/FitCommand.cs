using SelfishDna.Formats;
using SelfishDna.FSharp;
using SelfishDna.Inference;

namespace SelfishDna.Cli.Commands;

internal sealed class FitCommand : ToolCommand
{
    private readonly Func<string[]> file;
    private readonly (Func<string?> AncestorFile, Func<FitSettings> Read) fitting;
    private readonly Func<RepeatSelection> selection;
    private readonly Func<string?> checkpoint,
        output;
    private readonly Func<bool> json;

    public FitCommand()
        : base(
            "fit",
            "Estimates how long a family's burst lasted and how long ago it ended.",
            "family.fa --elements 20000 --mu0 1e-9"
        )
    {
        file = Files("FILE", "The copies, all in the ancestor's direction, or their spectra; - is standard input.", 1);
        fitting = this.Fitting();
        selection = this.Selection();
        checkpoint = Text("--checkpoint", "FILE", "Keep finished simulations here, and go on from them.");
        json = Flag("--json", "Write JSON, not text.");
        output = OutputPath();
    }

    /// <summary>The verdict, the estimates and the notes, for reading.</summary>
    public static void WriteSummary(TextWriter writer, HistoryFit fit)
    {
        writer.WriteLine(fit.Conclusion);
        writer.WriteLine(
            Invariant(
                $"{fit.Copies} copies of a family of {fit.Elements}; ancestor {fit.Settings.Ancestor.Name}; delta held at {fit.Settings.ActiveFraction}."
            )
        );
        if (fit.Age is not null)
        {
            writer.WriteLine($"\n{"quantity",-32}{"value",-12}95% interval");
        }

        foreach (IReadOnlyList<string> row in Analysis.estimates(fit))
        {
            writer.WriteLine($"{row[0],-32}{row[1],-12}{row[2]}");
        }

        foreach (string note in fit.Notes)
        {
            writer.WriteLine("\n" + note);
        }
    }

    protected override void Run()
    {
        var destination = new Output(output(), file()[0], fitting.AncestorFile(), checkpoint());
        FitSettings settings = fitting.Read() with { Checkpoint = checkpoint() };
        HistoryFit fit = Terminal.WithProgress("fitting", progress =>
            new Fitter(settings with { Progress = progress }).Fit(CopiesOrSpectra.Read(file()[0], selection(), Terminal.Warn))
        );
        destination.WriteText(json() ? writer => writer.Write(ResultJson.Of(fit)) : writer => WriteSummary(writer, fit));
        if (json() && (fit.Verdict is FitVerdict.DoesNotFit or FitVerdict.TooFewData || fit.Check?.IsMarginal == true))
        {
            Terminal.Warn(fit.Conclusion);
        }
    }
}
