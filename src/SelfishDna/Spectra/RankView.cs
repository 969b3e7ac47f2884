namespace SelfishDna.Spectra;

/// <summary>The k-mers of one abundance, which share a run of ranks.</summary>
/// <param name="FirstRank">The rank of the first of them; the most abundant k-mer has rank 1.</param>
/// <param name="LastRank">The rank of the last of them.</param>
/// <param name="Abundance">Their abundance.</param>
public readonly record struct RankStep(double FirstRank, double LastRank, long Abundance);

/// <summary>A spectrum as Zipf drew it: abundance against rank.</summary>
public static class RankView
{
    /// <summary>The steps, from the most abundant k-mer down.</summary>
    public static IReadOnlyList<RankStep> Of(Spectrum spectrum)
    {
        var steps = new List<RankStep>();
        double ranked = 0;
        foreach ((long abundance, double count) in spectrum.Rows.Reverse())
        {
            steps.Add(new(ranked + Math.Min(1, count), ranked + count, abundance));
            ranked += count;
        }

        return steps;
    }
}
