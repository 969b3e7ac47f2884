using SelfishDna.Spectra;

namespace SelfishDna.Inference;

/// <summary>The median and the central 95% of what simulated families give at one k.</summary>
/// <param name="K">The length of the k-mers.</param>
/// <param name="Bins">The centre of each log bin, and n(s) there.</param>
/// <param name="Exponent">Hill's α at s ≥ 3; null unless every family has a tail.</param>
public sealed record SpectrumBand(int K, IReadOnlyList<(double Abundance, Estimate Count)> Bins, Estimate? Exponent)
{
    internal static IReadOnlyList<SpectrumBand> Of(IReadOnlyList<IReadOnlyList<Spectrum>> families) =>
        [
            .. families
                .SelectMany(family => family)
                .GroupBy(
                    spectrum => spectrum.K,
                    (k, spectra) =>
                    {
                        IReadOnlyList<(int K, double Exponent)> exponents = PaperEstimators.Exponents(spectra);
                        return new SpectrumBand(
                            k,
                            [
                                .. LogBins
                                    .Across(spectra)
                                    .Select(bins => (bins[0].Centre, Estimate.Of(bins.Select(bin => bin.Density)))),
                            ],
                            exponents.Count == families.Count ? Estimate.Of(exponents.Select(point => point.Exponent)) : null
                        );
                    }
                ),
        ];
}
