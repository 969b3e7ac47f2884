using System.Numerics;
using System.Runtime.CompilerServices;
using SelfishDna.Spectra;

namespace SelfishDna.Theory;

/// <summary>
/// The sum of Eq. binom, Σ_j n(j)·C(j, s)·p^s·(1 − p)^(j − s), for s ≥ 1. All terms are positive, so there is no cancellation.
/// </summary>
internal static class BinomialSum
{
    private const int Leaf = 64;

    public static Spectrum Of(Spectrum spectrum, double p)
    {
        if (p is 0 or 1)
        {
            return p == 1 ? spectrum : new Spectrum(spectrum.K, []);
        }

        ArraySegment<SpectrumRow> rows = spectrum.From(1);
        bool dense = rows.Count > Leaf && rows.Count > spectrum.MaxAbundance / 64;
        return new Spectrum(spectrum.K, dense ? Rows(Halve(rows, 0, p)) : RowByRow(rows, p));
    }

    /// <summary>For sparse spectra: each row spreads over its own window, in pages so that gaps cost nothing.</summary>
    private static IEnumerable<SpectrumRow> RowByRow(ArraySegment<SpectrumRow> rows, double p)
    {
        const int Page = 1024;
        var pages = new SortedDictionary<long, double[]>();
        foreach ((long abundance, double count) in rows)
        {
            (long start, double[] values) = BinomialWindow.Of(abundance, p);
            for (int i = 0; i < values.Length;)
            {
                (long number, long offset) = Math.DivRem(start + i, Page);
                double[] page = pages.GetValueOrDefault(number) ?? (pages[number] = new double[Page]);
                while (offset < Page && i < values.Length)
                {
                    page[offset++] += count * values[i++];
                }
            }
        }

        return pages.SelectMany(page => Rows(new(page.Key * Page, page.Value)));
    }

    /// <summary>
    /// For dense spectra. j trials are J trials and j − J more, so the upper half of the rows is thinned as if it began at zero
    /// and then convolved with one binomial. That takes about s^1.5 operations, all of them vectorised.
    /// </summary>
    private static BinomialWindow Halve(ArraySegment<SpectrumRow> rows, long origin, double p)
    {
        long span = rows[^1].Abundance - origin;
        if (span < Leaf)
        {
            // Horner's rule for Σ n(j)·(1 − p + p·z)^j.
            double[] sum = new double[span + 1];
            for (int j = (int)span, row = rows.Count - 1; j >= 0; j--)
            {
                for (long s = span - j; s > 0; s--)
                {
                    sum[s] = (sum[s] * (1 - p)) + (sum[s - 1] * p);
                }

                sum[0] = (sum[0] * (1 - p)) + (row >= 0 && rows[row].Abundance - origin == j ? rows[row--].Count : 0);
            }

            return new(0, sum);
        }

        long half = (span + 1) / 2;
        int split = rows.TakeWhile(row => row.Abundance < origin + half).Count();
        BinomialWindow high = Convolve(Halve(rows[split..], origin + half, p), BinomialWindow.Of(half, p));
        BinomialWindow low = split == 0 ? new(0, []) : Halve(rows[..split], origin, p);

        // Past the window of the largest abundance everything is negligible.
        BinomialWindow last = BinomialWindow.Of(span, p);
        double[] total = new double[last.Start + last.Values.Length];
        foreach ((long start, double[] values) in (ReadOnlySpan<BinomialWindow>)[low, high])
        {
            for (int i = 0; i < Math.Min(values.Length, total.Length - start); i++)
            {
                total[start + i] += values[i];
            }
        }

        return new(0, total);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static BinomialWindow Convolve(BinomialWindow signal, BinomialWindow kernel)
    {
        int lanes = Vector<double>.Count,
            block = 6 * lanes,
            taps = kernel.Values.Length;
        int length = signal.Values.Length + taps - 1;
        double[] padded = new double[length + taps + block],
            result = new double[length + block];
        signal.Values.CopyTo(padded, taps - 1);
        for (int i = 0; i < length; i += block)
        {
            Vector<double> a = default,
                b = default,
                c = default,
                d = default,
                e = default,
                f = default;
            for (int tap = Math.Max(0, i - signal.Values.Length); tap < Math.Min(taps, i + block); tap++)
            {
                var weight = new Vector<double>(kernel.Values[tap]);
                ref double from = ref padded[i + taps - 1 - tap];
                a += weight * Vector.LoadUnsafe(ref from);
                b += weight * Vector.LoadUnsafe(ref from, (nuint)lanes);
                c += weight * Vector.LoadUnsafe(ref from, (nuint)(2 * lanes));
                d += weight * Vector.LoadUnsafe(ref from, (nuint)(3 * lanes));
                e += weight * Vector.LoadUnsafe(ref from, (nuint)(4 * lanes));
                f += weight * Vector.LoadUnsafe(ref from, (nuint)(5 * lanes));
            }

            a.CopyTo(result, i);
            b.CopyTo(result, i + lanes);
            c.CopyTo(result, i + (2 * lanes));
            d.CopyTo(result, i + (3 * lanes));
            e.CopyTo(result, i + (4 * lanes));
            f.CopyTo(result, i + (5 * lanes));
        }

        return new(signal.Start + kernel.Start, result[..length]);
    }

    private static IEnumerable<SpectrumRow> Rows(BinomialWindow window) =>
        window.Values.Select((count, i) => new SpectrumRow(window.Start + i, count)).Where(row => row.Abundance >= 1);
}
