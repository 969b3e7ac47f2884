using SelfishDna.Model;
using SelfishDna.Spectra;

namespace SelfishDna.Inference;

/// <summary>How to fit a tail.</summary>
public sealed record TailSettings
{
    /// <summary>s_min; the paper's 3 by default. Null chooses the one with the smallest KS distance.</summary>
    public long? MinAbundance
    {
        get;
        init => field = ParameterException.Require(value is null or >= 1, value, "min-s", "at least 1");
    } = Paper.MinAbundance;

    /// <summary>Data sets drawn for the goodness-of-fit test; 0 leaves the test out.</summary>
    public int Bootstraps
    {
        get;
        init => field = ParameterException.Require(value >= 0, value, "bootstraps", "zero or more");
    } = 200;

    /// <summary>Fixes the test's result, whatever the number of threads.</summary>
    public long Seed { get; init; } = 1;

    /// <summary>How many threads to use; all processors by default.</summary>
    public int Threads
    {
        get;
        init => field = Limits.RequireThreads(value);
    } = Environment.ProcessorCount;

    /// <summary>Told the fraction done, from any thread.</summary>
    public IProgress<double>? Progress { get; init; }
}

/// <summary>
/// A discrete power law fitted to the tail of a spectrum by maximum likelihood. Its error and p-values assume independent
/// observations. The k-mers of one family overlap and share a tree, so for them the error is too small and the tests too strict.
/// </summary>
public sealed class TailFit
{
    private TailFit(Spectrum spectrum, PowerLaw law, TailSettings settings)
    {
        ArraySegment<SpectrumRow> tail = spectrum.From(law.MinAbundance);
        (K, MinAbundance, Exponent, TailCount) = (spectrum.K, law.MinAbundance, law.Exponent, tail.Sum(row => row.Count));
        StandardError = 1 / Math.Sqrt(TailCount * law.Information());
        HillExponent = PaperEstimators.Hill(spectrum, MinAbundance);
        Distance = law.Distance(tail, TailCount);
        PValue =
            settings.Bootstraps > 0 && spectrum.Distinct < 1e15 ? TailBootstrap.PValue(spectrum, law, Distance, settings) : null;
        var alternatives = new TailAlternatives(tail, law);
        (Lognormal, Cutoff) = (alternatives.Lognormal(), alternatives.Cutoff());
    }

    /// <summary>The spectrum's k.</summary>
    public int K { get; }

    /// <summary>s_min, where the tail starts.</summary>
    public long MinAbundance { get; }

    /// <summary>The number of different k-mers in the tail.</summary>
    public double TailCount { get; }

    /// <summary>α by exact maximum likelihood.</summary>
    public double Exponent { get; }

    /// <summary>The standard error of <see cref="Exponent"/>.</summary>
    public double StandardError { get; }

    /// <summary>α by the paper's formula.</summary>
    public double HillExponent { get; }

    /// <summary>The Kolmogorov-Smirnov distance between the tail and the law.</summary>
    public double Distance { get; }

    /// <summary>The chance that a true power law lies this far from its fit; null if the test was left out.</summary>
    public double? PValue { get; }

    /// <summary>The comparison with a lognormal.</summary>
    public LikelihoodRatio Lognormal { get; }

    /// <summary>The comparison with a power law that has an exponential cut-off.</summary>
    public LikelihoodRatio Cutoff { get; }

    /// <summary>Whether the tail has five observations or more, and two different abundances.</summary>
    public static bool IsPossible(Spectrum spectrum, long minAbundance) => PowerLaw.HasTail(spectrum.From(minAbundance));

    /// <summary>Fits and tests the tail.</summary>
    /// <exception cref="InputException">There is too little data.</exception>
    public static TailFit Of(Spectrum spectrum, TailSettings? settings = null)
    {
        settings ??= new TailSettings();
        PowerLaw law = settings.MinAbundance is { } from
            ? PowerLaw.Fit(PowerLaw.Tail(spectrum, from), from)
            : PowerLaw.FitBestTail(spectrum)?.Law ?? throw PowerLaw.TooLittleToChoose(spectrum);
        return new TailFit(spectrum, law, settings);
    }
}
