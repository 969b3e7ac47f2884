namespace SelfishDna.Theory;

/// <summary>The stretch of a sequence that is not negligible: <c>Values[i]</c> belongs to the index <c>Start + i</c>.</summary>
internal readonly record struct BinomialWindow(long Start, double[] Values)
{
    /// <summary>
    /// The binomial probabilities for 0 &lt; p &lt; 1, by recurrence from the mode so that nothing overflows. Up to 4,096 trials
    /// they are kept down to 10⁻¹⁵⁰ of the largest, since a steep tail is made of them; beyond that, down to 10⁻³⁰.
    /// </summary>
    public static BinomialWindow Of(long trials, double p)
    {
        double cut = trials <= 4096 ? 1e-150 : 1e-30,
            odds = p / (1 - p);
        long mode = Math.Min(trials, (long)((trials + 1) * p)),
            start = mode;
        var values = new List<double>((int)(12 * Math.Sqrt(trials * p * (1 - p))) + 16);
        for (double term = 1; start > 0 && (term *= start / ((trials - start + 1) * odds)) > cut; start--)
        {
            values.Add(term);
        }

        values.Reverse();
        double next = 1;
        for (long s = mode; s <= trials && next > cut; s++)
        {
            values.Add(next);
            next *= (trials - s) * odds / (s + 1);
        }

        double total = values.Sum();
        return new(start, [.. values.Select(value => value / total)]);
    }
}
