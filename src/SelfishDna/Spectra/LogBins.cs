using MathNet.Numerics.Statistics;

namespace SelfishDna.Spectra;

/// <summary>A range of abundances and the k-mers in it.</summary>
/// <param name="First">The lowest abundance in the bin.</param>
/// <param name="Last">The highest abundance in the bin.</param>
/// <param name="Count">The number of different k-mers in the bin.</param>
public readonly record struct Bin(long First, long Last, double Count)
{
    /// <summary>Where the bin is drawn: the geometric mean of its ends.</summary>
    public double Centre => Math.Sqrt((double)First * Last);

    /// <summary>The mean of n(s) over the bin.</summary>
    public double Density => Count / (Last - First + 1);
}

/// <summary>Logarithmic binning as in the paper: single abundances up to 7, then edges that grow by a factor of 1.1885.</summary>
public static class LogBins
{
    private const long LastSingle = 7;
    private const double Ratio = 1.1885;

    /// <summary>Every bin up to the largest abundance, empty ones too. All spectra share the same edges.</summary>
    public static IReadOnlyList<Bin> Of(Spectrum spectrum)
    {
        var bins = new List<Bin>();
        double edge = LastSingle + 0.5;
        for (long last = 0; last < spectrum.MaxAbundance;)
        {
            long first = last + 1;
            last = first <= LastSingle ? first : Math.Max(first, (long)(edge *= Ratio));
            bins.Add(new(first, last, spectrum.From(first).TakeWhile(row => row.Abundance <= last).Sum(row => row.Count)));
        }

        return bins;
    }

    /// <summary>In each bin, the median over replicate spectra: a typical family, where the mean would follow the few youngest.</summary>
    public static IReadOnlyList<Bin> Median(IEnumerable<Spectrum> replicates) =>
        [.. Across(replicates).Select(bins => bins[0] with { Count = bins.Select(bin => bin.Count).Median() })];

    /// <summary>For each bin that any replicate reaches, that bin of every replicate.</summary>
    internal static IEnumerable<Bin[]> Across(IEnumerable<Spectrum> replicates)
    {
        IReadOnlyList<Bin>[] binned = [.. replicates.Select(Of)];
        return (binned.MaxBy(bins => bins.Count) ?? []).Select(
            (bin, i) => Array.ConvertAll(binned, bins => i < bins.Count ? bins[i] : bin with { Count = 0 })
        );
    }
}
