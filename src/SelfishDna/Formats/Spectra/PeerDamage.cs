using SelfishDna.Spectra;

namespace SelfishDna.Formats;

/// <summary>Recognises what the default settings of other counters do to a histogram.</summary>
internal static class PeerDamage
{
    /// <summary>Takes the rows as the file has them, zero counts included.</summary>
    public static IEnumerable<string> Warnings(SpectrumRow[] rows)
    {
        SpectrumRow[] occupied = [.. rows.Where(row => row is { Abundance: > 0, Count: > 0 }).OrderBy(row => row.Abundance)];
        SpectrumRow lowest = occupied.FirstOrDefault();
        SpectrumRow before = occupied.ElementAtOrDefault(^2);
        SpectrumRow last = occupied.LastOrDefault();

        // KMC writes every abundance up to its ceiling, zero counts included.
        long end = rows.Max(row => row.Abundance);
        bool likeKmc =
            rows.Length > 1
            && rows.Length == end - rows.Min(row => row.Abundance) + 1
            && (end is 255 or 10_000 or 65_535 || rows.Any(row => row.Count == 0) && end > 100);
        if (last.Abundance == 10_001)
        {
            yield return "the last row, 10001, is where Jellyfish pools every abundance above 10000, so the tail is cut; run jellyfish histo with a larger --high";
        }
        else if (last.Abundance is 255 or 65_535)
        {
            yield return Invariant(
                $"the counts stop at {last.Abundance}, where KMC's counters saturate, so the tail is cut; run kmc with -cs1000000000"
            );
        }
        else if (likeKmc && end == 10_000)
        {
            yield return "the rows stop at 10000, where kmc_tools ends a histogram, so the tail may be cut; run it with a larger -cx";
        }
        else if (occupied.Length > 20 && last.Abundance == before.Abundance + 1 && last.Count > 20 + (10 * before.Count))
        {
            yield return Invariant(
                $"the last row, {last.Abundance}, seems to pool all larger abundances, so the tail is cut; count again without a ceiling"
            );
        }

        if (lowest.Abundance == 2)
        {
            yield return "there are no k-mers of abundance 1, which KMC drops by default; run kmc with -ci1";
        }

        if (likeKmc)
        {
            yield return "this looks like KMC's histogram, which is canonical unless kmc ran with -b; the paper counts the forward strand";
        }
    }
}
