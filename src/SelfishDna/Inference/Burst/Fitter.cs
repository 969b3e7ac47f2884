using SelfishDna.Formats;
using SelfishDna.Sequences;

namespace SelfishDna.Inference;

/// <summary>
/// Estimates how a family spread. Unless it measures the mutation, one fitter keeps its simulations, so further data of the same
/// shape (number of copies, their truncation, the k) are fitted almost at once, and with the result that a new fitter would give.
/// It is for one thread at a time.
/// </summary>
public sealed class Fitter(FitSettings settings)
{
    private readonly Dictionary<string, SimulationBank> banks = [];

    /// <summary>With fewer copies than this, nothing is estimated.</summary>
    public static int FewestCopies => 50;

    /// <summary>Fits copies, which may be truncated. Under the paper's mutation they must all read in the ancestor's direction.</summary>
    /// <exception cref="ParameterException">The settings contradict the data or each other.</exception>
    /// <exception cref="InputException">The copies do not resemble the ancestor, or the paper's method finds too little tail.</exception>
    public HistoryFit Fit(IEnumerable<SequenceRecord> copies) => Fit(ObservedCopies.Of([.. copies], settings));

    /// <summary>Fits the spectra of such copies at three or more k. The number and lengths of the copies are read from their mass.</summary>
    /// <exception cref="ParameterException">The settings contradict the data or each other.</exception>
    /// <exception cref="InputException">The spectra are too few, or are not those of copies.</exception>
    public HistoryFit Fit(SpectrumTable spectra) => Fit(ObservedSpectra.Of(spectra, settings));

    /// <summary>Fits whichever of the two a file held.</summary>
    public HistoryFit Fit(CopiesOrSpectra data) => data.Table is { } table ? Fit(table) : Fit(data.Copies ?? []);

    private HistoryFit Fit(Observation data)
    {
        ParameterException.Require(
            settings.Clock is null || settings.AgeInYears is null,
            "both",
            "mu0",
            "given, or else the age"
        );
        if (data.Layout.Length < FewestCopies || data.Spectra.Count(spectrum => spectrum.Mass > 0) < 3)
        {
            return new HistoryFit(
                data,
                FitVerdict.TooFewData,
                [],
                [Invariant($"A fit needs at least {FewestCopies} copies, with k-mers at three k or more.")]
            );
        }

        if (settings.Method == FitMethod.Paper)
        {
            return PaperFit.Run(data);
        }

        return SimulationFit.Run(data, BankFor);
    }

    private SimulationBank BankFor(Observation shape)
    {
        // No two families have the same measured mutation, so those simulations would never be used again.
        string key = SimulationBank.KeyOf(shape);
        return shape.Mutation.Source == MutationSource.Measured
            ? new SimulationBank(shape)
            : banks.GetValueOrDefault(key) ?? (banks[key] = new SimulationBank(shape));
    }
}
