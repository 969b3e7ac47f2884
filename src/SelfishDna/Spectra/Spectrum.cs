namespace SelfishDna.Spectra;

/// <summary>One row of a spectrum.</summary>
/// <param name="Abundance">s: how often a k-mer occurs.</param>
/// <param name="Count">n(s): how many different k-mers occur that often. A mean need not be whole.</param>
public readonly record struct SpectrumRow(long Abundance, double Count);

/// <summary>n_k(s): how many different k-mers occur s times. Immutable, and sparse so that s has no ceiling.</summary>
public sealed class Spectrum : IEquatable<Spectrum>
{
    private readonly SpectrumRow[] rows;

    /// <summary>Takes rows in any order, adds those of equal abundance and drops those of count zero.</summary>
    /// <exception cref="ParameterException">k is negative, an abundance is below 1, or a count is negative or not finite.</exception>
    public Spectrum(int k, IEnumerable<SpectrumRow> rows)
    {
        K = ParameterException.Require(k >= 0, k, "k", "zero or more");
        SpectrumRow[] all = [.. rows];
        if (Enumerable.Range(1, Math.Max(0, all.Length - 1)).Any(i => all[i].Abundance < all[i - 1].Abundance))
        {
            all = [.. all.OrderBy(row => row.Abundance)];
        }

        int kept = 0;
        foreach ((long abundance, double count) in all)
        {
            ParameterException.Require(abundance >= 1, abundance, "s", "at least 1");
            ParameterException.Require(count >= 0 && double.IsFinite(count), count, "n", "finite and not negative");
            if (kept > 0 && all[kept - 1].Abundance == abundance)
            {
                all[kept - 1] = new(abundance, all[kept - 1].Count + count);
            }
            else if (count > 0)
            {
                all[kept++] = new(abundance, count);
            }

            Distinct += count;
            Mass += abundance * count;
        }

        this.rows = kept == all.Length ? all : all[..kept];
    }

    /// <summary>The length of the k-mers; 0 for words, or where a file does not say.</summary>
    public int K { get; }

    /// <summary>The rows with a count above zero, by rising abundance.</summary>
    public IReadOnlyList<SpectrumRow> Rows => Array.AsReadOnly(rows);

    /// <summary>Σ n(s): the number of different k-mers.</summary>
    public double Distinct { get; }

    /// <summary>Σ s·n(s): the number of windows counted.</summary>
    public double Mass { get; }

    /// <summary>The largest abundance; 0 for an empty spectrum.</summary>
    public long MaxAbundance => rows.Length == 0 ? 0 : rows[^1].Abundance;

    /// <summary>n(s).</summary>
    public double this[long abundance] => From(abundance) is [var row, ..] && row.Abundance == abundance ? row.Count : 0;

    /// <summary>The spectrum of a list of abundances, one for each k-mer or word.</summary>
    public static Spectrum OfAbundances(int k, IEnumerable<long> abundances) =>
        new(k, abundances.CountBy(s => s).Select(pair => new SpectrumRow(pair.Key, pair.Value)));

    /// <summary>The rows whose abundance is from <paramref name="low"/> to <paramref name="high"/>, both included.</summary>
    public Spectrum Between(long low, long high) => new(K, From(low).TakeWhile(row => row.Abundance <= high));

    /// <inheritdoc/>
    public bool Equals(Spectrum? other) => other is not null && K == other.K && rows.AsSpan().SequenceEqual(other.rows);

    /// <inheritdoc/>
    public override bool Equals(object? obj) => Equals(obj as Spectrum);

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(K, rows.Length, MaxAbundance);

    /// <inheritdoc/>
    public override string ToString() =>
        Invariant($"k = {K}: {Distinct:G10} distinct, {Mass:G10} in all, s up to {MaxAbundance}");

    /// <summary>The spectrum whose n(s) is <c>counts[s]</c>; index 0 is ignored.</summary>
    internal static Spectrum OfDense(int k, double[] counts) =>
        new(k, Enumerable.Range(1, Math.Max(0, counts.Length - 1)).Select(s => new SpectrumRow(s, counts[s])));

    /// <summary>The rows of at least the given abundance.</summary>
    internal ArraySegment<SpectrumRow> From(long abundance)
    {
        int low = 0,
            high = rows.Length;
        while (low < high)
        {
            int middle = (low + high) >>> 1;
            (low, high) = rows[middle].Abundance < abundance ? (middle + 1, high) : (low, middle);
        }

        return new(rows, low, rows.Length - low);
    }
}
