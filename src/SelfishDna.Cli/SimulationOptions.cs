using System.Globalization;
using SelfishDna.Model;
using SelfishDna.Simulation;

namespace SelfishDna.Cli;

/// <summary>The options that take a simulation beyond the paper's: real mutation, and waves.</summary>
internal static class SimulationOptions
{
    /// <summary>Returns what applies the options to a model. In a fit they state a model to assume, in place of measuring it.</summary>
    public static Func<MutationModel, MutationModel> MutationDetails(this ToolCommand command, bool whenAssumed = false)
    {
        Func<double?> Option(string name, string help, double usual) =>
            command.Number(name, Invariant($"{help} [default: {(whenAssumed ? "measured, or if assumed " : "")}{usual}]"));
        MutationModel paper = MutationModel.Cpg;
        Func<double?> kappa = Option("--kappa", "The rate of a transition over that of each transversion.", paper.Kappa),
            cpg = Option("--cpg-rate", "The further rate of either base of a CpG, in mu0.", paper.ExtraCpgRate),
            gc = Option("--gc-ratio", "How many times as fast C and G change as A and T.", paper.GcRatio),
            indels = Option("--indel-rate", "Insertions and deletions per base, in mu0.", paper.IndelRate),
            exponent = Option("--indel-exponent", "The power by which their lengths fall off.", paper.IndelExponent),
            deletions = Option("--deletion-share", "The share of them that are deletions.", paper.DeletionShare);
        return model =>
            cpg() is not null && model.ExtraCpgRate == 0
                ? throw new ParameterException("--cpg-rate", "cannot go with --mutation uniform.")
            : cpg() is < 0 or > 10_000 ? throw new ParameterException("--cpg-rate", "must be from 0 to 10000 (in units of mu0).")
            : new(model.BaseRate, cpg() ?? model.ExtraCpgRate)
            {
                Kappa = kappa() ?? model.Kappa,
                GcRatio = gc() ?? model.GcRatio,
                IndelRate = indels() ?? model.IndelRate,
                IndelExponent = exponent() ?? model.IndelExponent,
                DeletionShare = deletions() ?? model.DeletionShare,
            };
    }

    public static Func<Activity?> Activity(this ToolCommand command)
    {
        Func<string[]> waves = command.List(
            "--wave",
            "FROM:TO[:WEIGHT]",
            "In place of the burst, insert copies evenly between these ages, as in 0.08:0.05. May be repeated."
        );
        Func<double?> lifetime = command.Number(
            "--source-lifetime",
            "With --wave: the mean time after which a source retires, in 1/mu0. [default: never]"
        );
        string[] ofBurst = ["--t1", "--t2", "--stop"];
        return () =>
            waves().Length == 0 ? (lifetime() is null ? null : throw new ParameterException("--source-lifetime", "needs --wave."))
            : Array.Find(ofBurst, command.Has) is { } option
                ? throw new ParameterException(option, "describes the one burst, and cannot go with --wave.")
            : new(waves().Select(ParseWave), lifetime() ?? double.PositiveInfinity);
    }

    public static string DescribeGrowth(SimulationSettings settings) =>
        settings.Activity is not { } activity
            ? $"{SharedOptions.Describe(settings.History)}, stop {settings.StopRule}"
            : Invariant($"elements {settings.History.Elements}, delta {settings.History.ActiveFraction}, waves ")
                + string.Join(' ', activity.Waves.Select(wave => Invariant($"{wave.Oldest}:{wave.Youngest}:{wave.Weight}")))
                + (double.IsFinite(activity.SourceLifetime) ? Invariant($", source lifetime {activity.SourceLifetime}") : "");

    public static string Describe(MutationModel model) =>
        Invariant($"base rate {model.BaseRate}, extra CpG rate {model.ExtraCpgRate}")
        + (model.Kappa == 1 ? "" : Invariant($", kappa {model.Kappa}"))
        + (model.GcRatio == 1 ? "" : Invariant($", GC ratio {model.GcRatio}"))
        + (
            model.IndelRate == 0
                ? ""
                : Invariant($", indel rate {model.IndelRate}, exponent {model.IndelExponent}, deletions {model.DeletionShare}")
        );

    public static Wave ParseWave(string text) =>
        Array.ConvertAll(
            text.Split(':'),
            part => double.TryParse(part, NumberStyles.Float, CultureInfo.InvariantCulture, out double x) ? x : default(double?)
        ) switch
        {
            [{ } from, { } to] => new(Math.Max(from, to), Math.Min(from, to)),
            [{ } from, { } to, { } weight] => new(Math.Max(from, to), Math.Min(from, to), weight),
            _ => throw new ParameterException(
                "--wave",
                $"must be two ages and perhaps a weight, as in 0.08:0.05:2, not '{text}'."
            ),
        };
}
