using System.Globalization;
using SelfishDna.Formats;
using SelfishDna.Model;
using SelfishDna.Theory;

namespace SelfishDna.Cli;

/// <summary>The options that only the theory of sequences takes: CpGs, and a duplication rate that varies in time.</summary>
internal sealed class SequenceTheoryOptions(ToolCommand command)
{
    private readonly Func<MutationKind?> kind = command.Choice<MutationKind>(
        "--mutation",
        "With --method sequences: the same rate everywhere, or faster at CpGs. [default: uniform]"
    );
    private readonly Func<double?> cpgRate = command.Number(
        "--cpg-rate",
        "With --mutation cpg: the further rate of either base of a CpG, in mu0. [default: 5]"
    );
    private readonly Func<string[]> waves = command.List(
        "--wave",
        "FROM:TO[:WEIGHT]",
        "With --method sequences: insert copies evenly between these ages, as simulate does. May be repeated."
    );
    private readonly Func<string[]> phases = command.List(
        "--phase",
        "TIME:RATE[:DELTA]",
        "With --method sequences: active elements duplicate at this rate for this time. Repeat it, oldest first, until today."
    );

    private enum MutationKind
    {
        Uniform,
        Cpg,
    }

    public Func<string?> AncestorFile { get; } =
        command.Text("--ancestor", "FASTA", "With --method sequences: the family's consensus. [default: AluSx]");

    /// <summary>An option that the other methods would have to ignore, if there is one.</summary>
    public string? FirstGiven() =>
        kind() == MutationKind.Cpg ? "--mutation cpg" : Given("--cpg-rate", "--ancestor", "--wave", "--phase");

    /// <summary>The model, and its description for the table. The last argument turns the family's size into the sampled fraction.</summary>
    public (SequenceModel Model, string Description) Read(History history, double? rate, int? length, Func<double, double> fraction)
    {
        (IReadOnlyList<Phase> life, string growth) = Growth(history);
        double sampled = fraction(new SequenceModel(life, 0, 1).MeanElements);
        bool cpg = kind() == MutationKind.Cpg;
        if (!cpg && cpgRate() is not null)
        {
            throw new ParameterException("--cpg-rate", "needs --mutation cpg.");
        }

        if (!cpg && AncestorFile() is null)
        {
            double mu = rate ?? Paper.MutationRate;
            return (new(life, mu, length ?? Paper.Length) { SampledFraction = sampled }, Invariant($"{growth}, mu {mu}"));
        }

        Exclude(cpg ? "--mutation cpg" : "--ancestor", cpg ? ["--mu", "--length"] : ["--length"]);
        Ancestor ancestor = AncestorFile() is { } path ? SequenceFile.ReadAncestor(path, Terminal.Warn) : Ancestor.AluSx;
        MutationModel mutation = cpg
            ? new(MutationModel.Cpg.BaseRate, cpgRate() ?? MutationModel.Cpg.ExtraCpgRate)
            : MutationModel.Uniform(rate ?? MutationModel.Cpg.EffectiveRate(ancestor));
        return (
            new(life, mutation, ancestor) { SampledFraction = sampled },
            $"{growth}, ancestor {ancestor.Name}, {SimulationOptions.Describe(mutation)}"
        );
    }

    private (IReadOnlyList<Phase>, string) Growth(History history)
    {
        if (phases() is [_, ..] given)
        {
            Exclude("--phase", "--wave", "--elements", "--t1", "--t2");
            return (
                Array.ConvertAll(given, text => ParsePhase(text, history.ActiveFraction)),
                Invariant($"delta {history.ActiveFraction}, phases {string.Join(' ', given)}")
            );
        }

        if (waves() is [_, ..] ages)
        {
            Exclude("--wave", "--t1", "--t2");
            return (
                Phase.Of(new(ages.Select(SimulationOptions.ParseWave)), history.Elements, history.ActiveFraction),
                Invariant($"elements {history.Elements}, delta {history.ActiveFraction}, waves {string.Join(' ', ages)}")
            );
        }

        return (Phase.Of(history), SharedOptions.Describe(history));
    }

    private static Phase ParsePhase(string text, double activeFraction) =>
        Array.ConvertAll(
            text.Split(':'),
            part => double.TryParse(part, NumberStyles.Float, CultureInfo.InvariantCulture, out double x) ? x : default(double?)
        ) switch
        {
            [{ } time, { } rate] => new(time, rate, activeFraction),
            [{ } time, { } rate, { } delta] => new(time, rate, delta),
            _ => throw new ParameterException("--phase", $"must be a time, a rate and perhaps a delta, as in 0.02:300, not '{text}'."),
        };

    private string? Given(params string[] options) => Array.Find(options, command.Has);

    private void Exclude(string cause, params string[] options)
    {
        if (Given(options) is { } option)
        {
            throw new ParameterException(option, $"cannot go with {cause}, which settles it.");
        }
    }
}
