using SelfishDna.Spectra;

namespace SelfishDna.Theory;

/// <summary>
/// The mean spectrum of a family's sequences, with neither of the paper's assumptions. It is exact at a uniform rate and an
/// approximation with CpGs. The mean is over families of fixed rates and times, whose size is random; equal words in different
/// windows are counted apart.
/// </summary>
public static class SequenceSpectrum
{
    /// <summary>n_k(s) today, for s from 1 to <paramref name="maxAbundance"/>. Values below 10⁻⁹/s, or lost in rounding, are left out.</summary>
    /// <param name="model">The family.</param>
    /// <param name="k">The length of the k-mers.</param>
    /// <param name="maxAbundance">The largest s.</param>
    /// <param name="threads">How many threads to use, which does not change the result; all processors by default.</param>
    /// <exception cref="ParameterException">A value is out of range, or the accuracy cannot be reached in reasonable time.</exception>
    public static Spectrum Of(SequenceModel model, int k, int maxAbundance, int? threads = null) =>
        OfEach(model, [k], maxAbundance, threads)[0];

    /// <summary>The same for several k, in their order. <paramref name="progress"/> is told the fraction done, from any thread.</summary>
    /// <exception cref="ParameterException">A value is out of range, or the accuracy cannot be reached in reasonable time.</exception>
    public static IReadOnlyList<Spectrum> OfEach(
        SequenceModel model,
        IEnumerable<int> kValues,
        int maxAbundance,
        int? threads = null,
        IProgress<double>? progress = null
    )
    {
        int[] ks = [.. kValues.Select(k => Limits.RequireK(k, model.Length))];
        ExpectedSpectrum.RequireAbundance(maxAbundance);
        int all = Limits.RequireThreads(threads ?? Environment.ProcessorCount),
            each = Math.Max(1, all / Math.Max(1, ks.Length));
        var spectra = new Spectrum[ks.Length];
        Workers.Run(ks.Length, all, (i, _) => spectra[i] = new(ks[i], Rows(new(model, ks[i], each), maxAbundance)), progress);
        return spectra;
    }

    private static List<SpectrumRow> Rows(BandSolver solver, int maxAbundance)
    {
        var rows = new List<SpectrumRow>();
        for (Band? band = solver.Solve(Band.LowestTop, false), above; band?.Bottom <= maxAbundance; band = above)
        {
            above = band.Top < solver.End ? solver.Solve(band.Top * Band.Ratio, band.Top >= maxAbundance) : null;
            if (!band.Grid.Any(s => band.Resolves(s, band[s])))
            {
                continue;
            }

            for (int s = band.Bottom; s <= Math.Min(band.Top, maxAbundance); s++)
            {
                if (band.Count(s, above) is var count && band.Resolves(s, count))
                {
                    rows.Add(new(s, count));
                }
            }
        }

        return rows;
    }
}
