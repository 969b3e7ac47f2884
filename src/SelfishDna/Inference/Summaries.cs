using SelfishDna.Spectra;

namespace SelfishDna.Inference;

/// <summary>
/// Spectra as a short vector. For each k: the log odds that a window's k-mer has an abundance of at least 2, 3, 4, 8, 32 and 128,
/// and the logarithm of the mean of ln s over windows. All are weighted by mass, so that no handful of k-mers decides them.
/// </summary>
internal static class Summaries
{
    private static readonly int[] Thresholds = [2, 3, 4, 8, 32, 128];

    public static int PerSpectrum => Thresholds.Length + 1;

    public static double[] Of(IEnumerable<Spectrum> spectra) => [.. spectra.SelectMany(Of)];

    private static IEnumerable<double> Of(Spectrum spectrum)
    {
        foreach (int threshold in Thresholds)
        {
            // The added windows keep a share that is almost empty from jumping when one repeated stretch enters it.
            double above = spectrum.From(threshold).Sum(row => row.Abundance * row.Count),
                added = 5.0 * threshold;
            yield return Math.Log((above + added) / (Math.Max(0, spectrum.Mass - above) + added));
        }

        yield return Math.Log(
            (spectrum.Rows.Sum(row => row.Abundance * row.Count * Math.Log(row.Abundance)) + 100) / (spectrum.Mass + 100)
        );
    }
}
