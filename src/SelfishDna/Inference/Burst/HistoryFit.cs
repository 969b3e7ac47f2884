using SelfishDna.Alignment;
using SelfishDna.Model;
using SelfishDna.Spectra;

namespace SelfishDna.Inference;

/// <summary>How far a fit can be trusted.</summary>
public enum FitVerdict
{
    /// <summary>The data look like families simulated from the model, and the intervals hold.</summary>
    Fits,

    /// <summary>They do not. The values are those of the nearest single burst, and the intervals do not hold.</summary>
    DoesNotFit,

    /// <summary>There are too few copies to estimate anything, or the age is uncertain by more than a factor of four.</summary>
    TooFewData,

    /// <summary>The method has no check, or the input cannot show all that the fit assumes. There are no intervals.</summary>
    NotChecked,
}

/// <summary>The estimated history of a family. Times are in 1/μ0. An estimate is null where there were too few copies to make one.</summary>
public sealed class HistoryFit
{
    private readonly (double Burst, double Silence)[] draws;
    private readonly Observation data;
    private readonly Lazy<IReadOnlyList<SpectrumBand>> bands;

    internal HistoryFit(
        Observation data,
        FitVerdict verdict,
        (double Burst, double Silence)[] draws,
        IEnumerable<string> notes,
        long? elements = null
    )
    {
        (this.data, this.draws, Verdict, Elements) = (data, draws, verdict, elements ?? data.Elements);
        Settings = data.Settings with { Mutation = data.Mutation.Centre, MutationOfAncestor = null };
        Notes = [.. data.Notes, .. draws.Length == 0 ? [] : NotesOnMutation(data), .. notes];
        bands = new(() => SpectrumBand.Of(SimulationFit.Predict(data, draws)));
    }

    /// <summary>The settings of the fit, with the ancestor that was chosen and the mutation that was measured or assumed.</summary>
    public FitSettings Settings { get; }

    /// <summary>Where the ancestor came from.</summary>
    public AncestorOrigin AncestorOrigin => data.Origin;

    /// <summary>Where the mutation came from. If it is unknown, the settings hold the middle of the usual range.</summary>
    public MutationSource MutationSource => data.Mutation.Source;

    /// <summary>The mutation with its errors, if it was measured.</summary>
    public MeasuredMutation? MeasuredMutation => data.Mutation.Measurement;

    /// <summary>How far it can be trusted. Read this before the estimates.</summary>
    public FitVerdict Verdict { get; }

    /// <summary>The verdict as a sentence or two.</summary>
    public string Conclusion =>
        Verdict switch
        {
            FitVerdict.Fits when Check!.IsMarginal => Invariant(
                $"The model is not rejected, but it fits poorly (p = {Check.PValue:G2}). The intervals may be too narrow."
            ),
            FitVerdict.Fits => "The model fits: the spectra look like those of families simulated from it.",
            FitVerdict.DoesNotFit when data.Misfit is { } reason =>
                $"The model does not fit: {reason}. The values describe the nearest single burst, and their intervals do not hold.",
            FitVerdict.DoesNotFit =>
                "The model does not fit: the spectra are much farther from it than those of simulated families"
                    + Check!.Spectra.Where(check => check.Distance > check.Usual).Select(check => check.K).ToArray() switch
                    {
                        [] => "",
                        [var first, _, _, _, .., var last] ks when ks.Length == Spectra.Count(s => s.K >= first && s.K <= last) =>
                            Invariant($", and unusual at every k from {first} to {last}"),
                        var ks => $", and unusual at k = {string.Join(", ", ks)}",
                    }
                    + ". The values describe the nearest single burst, and their intervals do not hold.",
            FitVerdict.TooFewData => "The data are too few to date the family.",
            _ when Check is not null => $"The values may be far off, and no interval would hold: {data.Doubt}.",
            _ => "The model was not checked.",
        };

    /// <summary>What else the reader should know.</summary>
    public IReadOnlyList<string> Notes { get; }

    /// <summary>The copies in the input.</summary>
    public long Copies => data.Copies;

    /// <summary>The copies that were fitted.</summary>
    public int CopiesUsed => data.Layout.Length;

    /// <summary>The copies that did not align to the ancestor, of those that were tried.</summary>
    public int CopiesUnaligned => data.Unaligned;

    /// <summary>Whether the checkpoint held simulations of other data or settings, and none of this fit.</summary>
    public bool IgnoredCheckpoint { get; internal init; }

    /// <summary>N, the size of the whole family.</summary>
    public long Elements { get; }

    /// <summary>μ, the ancestor's effective mutation rate (Eq. mu0).</summary>
    public double MutationRate => data.MutationRate;

    /// <summary>The spectra of the copies that were fitted.</summary>
    public IReadOnlyList<Spectrum> Spectra => data.Spectra;

    /// <summary>The predictive check, if the method has one.</summary>
    public ModelCheck? Check { get; internal init; }

    /// <summary>T1.</summary>
    public Estimate? BurstDuration => Of(history => history.BurstDuration);

    /// <summary>T2.</summary>
    public Estimate? SilentDuration => Of(history => history.SilentDuration);

    /// <summary>T1 + T2.</summary>
    public Estimate? Age => Of(history => history.Age);

    /// <summary>μ/(δγ), with γ from Eq. N.</summary>
    public Estimate? MuOverDeltaGamma => Of(history => MutationRate / history.GrowthRate);

    /// <summary>γ, in μ0.</summary>
    public Estimate? DuplicationRate => Of(history => history.DuplicationRate);

    /// <summary>T1 in years, if the settings have μ0 or the age.</summary>
    public Estimate? BurstYears => InYears(history => history.BurstDuration);

    /// <summary>T2 in years, if the settings have μ0 or the age.</summary>
    public Estimate? SilentYears => InYears(history => history.SilentDuration);

    /// <summary>T1 + T2 in years, if the settings have μ0 or the age.</summary>
    public Estimate? AgeYears => InYears(history => history.Age);

    internal Lazy<History>? OtherDelta { get; init; }

    /// <summary>
    /// How far the answer moves with δ: a rough fit at δ = 0.05, or at 1 if less than 0.25 was assumed. Null for the paper's
    /// method, or if nothing was estimated. The first call runs a few hundred small simulations.
    /// </summary>
    public History? AtOtherDelta() => OtherDelta?.Value;

    /// <summary>Where the spectra of families simulated from the fit lie. The first call runs 40 simulations.</summary>
    public IReadOnlyList<SpectrumBand> Bands() => bands.Value;

    private static IEnumerable<string> NotesOnMutation(Observation data)
    {
        if (data.Mutation.Source == MutationSource.Unknown)
        {
            yield return $"The mutation could not be measured on this input. It was assumed to have {MutationPrior.UsualRange}.";
        }
        else if (data.Mutation.Measurement is { CpgRateError: null })
        {
            yield return "There are too few CpGs to measure their rate. It was assumed to be from 0 to 15.";
        }
        else if (data.Mutation.Source == MutationSource.Assumed && data.Settings.Method != FitMethod.Paper)
        {
            yield return "The mutation was assumed, not measured. If it is wrong the intervals can miss, though the model seems to fit.";
        }
    }

    private Estimate? Of(Func<History, double> quantity)
    {
        if (draws.Length == 0)
        {
            return null;
        }

        Estimate estimate = Estimate.Of(
            draws.Select(draw => quantity(new History(Elements, Settings.ActiveFraction, draw.Burst, draw.Silence)))
        );
        return data.Doubt is null ? estimate : new(estimate.Value, null, null);
    }

    private Estimate? InYears(Func<History, double> time) =>
        Settings.Clock is { } clock ? Of(history => clock.Years(time(history)))
        : Settings.AgeInYears is { } years ? Of(history => years * (time(history) / history.Age))
        : null;
}
