using SelfishDna.Spectra;

namespace SelfishDna.Theory;

/// <summary>How the sum of Eq. binom is evaluated.</summary>
public enum ThinningMethod
{
    /// <summary>Term by term.</summary>
    Exact,

    /// <summary>By Laplace's method about the largest term. Meant for smooth spectra; its error falls as s grows.</summary>
    SaddlePoint,
}

/// <summary>Binomial thinning: what becomes of a spectrum when each occurrence of a k-mer is kept with some probability.</summary>
public static class Thinning
{
    /// <summary>Occurrences that are not kept vanish, as when copies are sampled (Eq. binom, for every s ≥ 1).</summary>
    public static Spectrum Sample(Spectrum spectrum, double fraction, ThinningMethod method = ThinningMethod.Exact)
    {
        ParameterException.Require(fraction is >= 0 and <= 1, fraction, "p", "from 0 to 1");
        return method == ThinningMethod.Exact ? BinomialSum.Of(spectrum, fraction) : SaddlePointSum.Of(spectrum, fraction);
    }

    /// <summary>Occurrences that do not survive mutate into unique k-mers, as in the silent phase (Eqs. binom and binom1).</summary>
    public static Spectrum Mutate(Spectrum spectrum, double survival, ThinningMethod method = ThinningMethod.Exact) =>
        new(spectrum.K, Sample(spectrum, survival, method).Rows.Prepend(new(1, (1 - survival) * spectrum.Mass)));

    /// <summary>
    /// Eq. bumps for any alphabet: the spectrum after <paramref name="sites"/> random letters are appended to every occurrence.
    /// Σ s·n and the tail's exponent are kept.
    /// </summary>
    /// <exception cref="ParameterException">The fractions are negative or do not add up to 1.</exception>
    public static Spectrum AppendRandomSites(Spectrum spectrum, IReadOnlyList<double> letterFractions, int sites)
    {
        ParameterException.Require(sites >= 0, sites, "sites", "zero or more");
        double total = letterFractions.Sum();
        ParameterException.Require(
            letterFractions.All(f => f >= 0) && Math.Abs(total - 1) < 1e-9,
            total,
            "letter fractions",
            "zero or more, with a sum of 1"
        );
        for (int site = 0; site < sites; site++)
        {
            Spectrum shorter = spectrum;
            spectrum = new Spectrum(
                shorter.K == 0 ? 0 : shorter.K + 1,
                from letters in letterFractions.CountBy(fraction => Math.Min(1, fraction))
                from row in Sample(shorter, letters.Key).Rows
                select row with
                {
                    Count = row.Count * letters.Value,
                }
            );
        }

        return spectrum;
    }
}
