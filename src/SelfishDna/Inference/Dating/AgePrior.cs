namespace SelfishDna.Inference.Dating;

/// <summary>
/// Turns the summed posteriors of a source's copies into its distribution of ages. Repeated, this is the smoothed EM of
/// Silverman and others (1990): it takes out the noise of single copies, and the smoothing keeps it from making spikes.
/// </summary>
internal sealed class AgePrior
{
    /// <summary>The smoothing for a source of one copy, as a share of the age. It falls with the cube root of the copies.</summary>
    private const double WidestSmoothing = 0.25;

    /// <summary>Half a cell: any less would do nothing.</summary>
    private const double NarrowestSmoothing = 0.025;

    /// <summary>Every source gets this many copies' worth of the whole family's ages, so that a small one can have a stray.</summary>
    private const float BorrowedCopies = 0.5f;

    /// <summary>And this many copies' worth of every age, so that none is impossible.</summary>
    private const float AnyAge = 0.02f;

    private readonly float[] borrowed = new float[AgeGrid.Size];

    public AgePrior(float[] family)
    {
        Floats.AddScaled(borrowed, Floats.Normalise(AgeGrid.Smooth(family, WidestSmoothing)), BorrowedCopies);
        Floats.AddScaled(borrowed, AgeGrid.Even(), AnyAge);
    }

    public float[] Fit(float[] counts)
    {
        float[] ages = AgeGrid.Smooth(counts, Math.Max(NarrowestSmoothing, WidestSmoothing / Math.Cbrt(1 + Floats.Sum(counts))));
        Floats.AddScaled(ages, borrowed, 1);
        return Floats.Normalise(ages);
    }
}
