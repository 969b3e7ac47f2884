using SelfishDna.Formats;
using SelfishDna.Inference;
using SelfishDna.Model;

namespace SelfishDna.Cli;

/// <summary>The options of every command that fits a burst.</summary>
internal static class FitOptions
{
    private enum MutationKind
    {
        Measured,
        Cpg,
        Uniform,
    }

    /// <summary>The ancestor's file, and a reader of the settings.</summary>
    public static (Func<string?> AncestorFile, Func<FitSettings> Read) Fitting(this ToolCommand command)
    {
        Func<FitMethod?> method = command.Choice<FitMethod>(
            "--method",
            "With intervals and a model check, or as the paper did. [default: simulation]"
        );
        Func<long?> elements = command.Whole("--elements", "The size of the whole family, if the input is a sample of it.");
        Func<double?> delta = command.Number("--delta", "Hold the fraction of active elements at this value. [default: 1]");
        Func<string?> ancestor = command.Text(
            "--ancestor",
            "FASTA",
            "The family's consensus, or a library. [default: AluSx for Alus, or else derived from the copies]"
        );
        Func<FitSettings, FitSettings> withMutation = Mutation(command);
        Func<double?> clock = command.Number(
            "--mu0",
            "Substitutions per base per year outside CpGs, such as 1e-9, to give years."
        );
        Func<double?> age = command.Number("--age", "The family's age in years, such as 80e6, to give years without --mu0.");
        Func<int?> simulations = command.Count(
            "--simulations",
            "Simulations around the estimate. [default: 600, or down to 250 for a large input]"
        );
        Func<long?> maxBases = command.Whole("--max-bases", "Fit a larger input through a sample of this size. [default: 8e6]");
        Func<long> seed = command.Seed();
        Func<int> threads = command.Threads();

        FitSettings Read()
        {
            FitSettings defaults = simulations() is { } count ? new() { Simulations = count } : new();
            return withMutation(defaults) with
            {
                Method = method() ?? defaults.Method,
                Elements = elements(),
                ActiveFraction = delta() ?? defaults.ActiveFraction,
                AncestorLibrary = ancestor() is { } path ? SequenceFile.ReadLibrary(path, Terminal.Warn) : [],
                Clock = clock() is { } rate ? new Clock(rate) : null,
                AgeInYears = age(),
                MaxBases = maxBases() ?? defaults.MaxBases,
                Seed = seed(),
                Threads = threads(),
            };
        }

        return (ancestor, Read);
    }

    private static Func<FitSettings, FitSettings> Mutation(ToolCommand command)
    {
        Func<MutationKind?> kind = command.Choice<MutationKind>(
            "--mutation",
            "Measured on the copies; or assumed to be six times faster at CpGs, or the same everywhere, as --kappa and the like modify it. "
                + "[default: measured; cpg for --method paper]"
        );
        Func<double?> rate = command.Number(
            "--mu",
            "The uniform rate, in mu0. [default: the ancestor's mean rate with CpGs, 1.8 for AluSx]"
        );
        int before = command.Options.Count;
        Func<MutationModel, MutationModel> withDetails = command.MutationDetails(whenAssumed: true);
        string[] details = [.. command.Options.Skip(before).Select(option => option.Name)];

        MutationModel Assumed(Ancestor ancestor) =>
            withDetails(
                kind() == MutationKind.Uniform
                    ? MutationModel.Uniform(rate() ?? MutationModel.Cpg.EffectiveRate(ancestor))
                    : MutationModel.Cpg
            );

        return settings =>
            (kind(), Array.Find(details, command.Has)) switch
            {
                (not MutationKind.Uniform, _) when rate() is not null => throw new ParameterException(
                    "--mu",
                    "needs --mutation uniform."
                ),
                (MutationKind.Measured, { } detail) => throw new ParameterException(detail, "cannot go with --mutation measured."),
                (MutationKind.Measured, null) => settings with { MeasureMutation = true },
                (null, null) => settings,

                // The model is made once now, so that a bad value is refused before any work.
                _ => settings with { Mutation = Assumed(Ancestor.AluSx), MutationOfAncestor = Assumed },
            };
    }
}
