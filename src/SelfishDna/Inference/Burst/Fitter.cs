using SelfishDna.Formats;
using SelfishDna.Sequences;

namespace SelfishDna.Inference;

/// <summary>
/// Estimates how a family spread. One fitter keeps its simulations, so further data of the same shape (number of copies, their
/// truncation, the k) are fitted almost at once, and with the result that a new fitter would give. It is for one thread at a time.
/// </summary>
public sealed class Fitter(FitSettings settings)
{
    private readonly Dictionary<string, SimulationBank> banks = [];

    /// <summary>With fewer copies than this, nothing is estimated.</summary>
    public static int FewestCopies => 50;

    /// <summary>Fits copies that all read in the ancestor's direction. They may be truncated.</summary>
    /// <exception cref="ParameterException">The settings contradict the data or each other.</exception>
    /// <exception cref="InputException">The paper's method finds too little tail.</exception>
    public HistoryFit Fit(IEnumerable<SequenceRecord> copies) => Fit(Observation.Of([.. copies], settings));

    /// <summary>Fits the spectra of such copies at three or more k. The number and lengths of the copies are read from their mass.</summary>
    /// <exception cref="ParameterException">The settings contradict the data or each other.</exception>
    /// <exception cref="InputException">The spectra are too few, or are not those of copies.</exception>
    public HistoryFit Fit(SpectrumTable spectra) => Fit(Observation.Of(spectra, settings));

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
        if (data.Copies < FewestCopies || data.Spectra.Count(spectrum => spectrum.Mass > 0) < 3)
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

        string key = SimulationBank.KeyOf(data);
        return SimulationFit.Run(data, banks.GetValueOrDefault(key) ?? (banks[key] = new SimulationBank(data)));
    }
}
