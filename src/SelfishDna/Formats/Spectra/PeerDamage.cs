using System.Numerics;
using SelfishDna.Spectra;

namespace SelfishDna.Formats;

/// <summary>Recognises what the settings of other counters do to a histogram.</summary>
internal static class PeerDamage
{
    /// <summary>Fewer rows than this are evenly spaced by chance too often.</summary>
    private const int FewestBins = 4;

    /// <summary>
    /// Takes the rows as the file has them, zero counts included. Where the counter is <paramref name="known"/> from its report, it
    /// is not taken for KMC.
    /// </summary>
    public static IEnumerable<string> Warnings(SpectrumRow[] rows, bool known)
    {
        SpectrumRow[] occupied = [.. rows.Where(row => row is { Abundance: > 0, Count: > 0 }).OrderBy(row => row.Abundance)];
        long start = rows.Min(row => row.Abundance),
            end = rows.Max(row => row.Abundance);

        // KMC writes every abundance up to its ceiling, zero counts included. Jellyfish's --full starts at 0.
        bool likeKmc =
            !known
            && start > 0
            && rows.Length > 1
            && rows.Length == end - start + 1
            && (end is 255 or 10_000 or 65_535 || (rows.Any(row => row.Count == 0) && end > 100));
        var step = (long)
            rows.Aggregate(BigInteger.Zero, (divisor, row) => BigInteger.GreatestCommonDivisor(divisor, row.Abundance - start));
        bool binned = step > 1 && rows.Length >= (start == 0 ? FewestBins - 1 : FewestBins);
        string?[] warnings =
        [
            binned
                ? Invariant(
                    $"the abundances go in steps of {step}, so the rows seem to be bins, not single abundances; run jellyfish histo without --increment"
                )
                : null,
            Ceiling(occupied, known)
                ?? (
                    likeKmc && end == 10_000
                        ? "the rows stop at 10000, where kmc_tools ends a histogram, so the tail may be cut; run it with a larger -cx"
                        : null
                ),
            binned ? null : Floor(occupied.FirstOrDefault().Abundance),
            likeKmc
                ? "this looks like KMC's histogram, which is canonical unless kmc ran with -b; the paper counts the forward strand"
                : null,
        ];
        return warnings.OfType<string>();
    }

    private static string? Floor(long lowest)
    {
        string missing =
            lowest == 2
                ? "there are no k-mers of abundance 1, which KMC drops by default"
                : Invariant($"there are no k-mers of an abundance below {lowest}");
        return lowest < 2
            ? null
            : $"{missing}, and after jellyfish histo --low the first row pools all lower ones; "
                + "run kmc with -ci1, or jellyfish without a lower bound";
    }

    private static string? Ceiling(SpectrumRow[] occupied, bool known)
    {
        SpectrumRow before = occupied.ElementAtOrDefault(^2),
            last = occupied.LastOrDefault();
        long s = last.Abundance;

        // Counts fall along a tail. One that is twice the one before, and five more than that, is no chance among small counts.
        bool jumps = occupied.Length > 2 && last.Count > (2 * before.Count) + 5;
        return s switch
        {
            10_001 =>
                "the last row, 10001, is where Jellyfish pools every abundance above 10000, so the tail is cut; run jellyfish histo with a larger --high",
            255 or 65_535 when !known => Invariant(
                $"the counts stop at {s}, where KMC's counters saturate, so the tail is cut; run kmc with -cs1000000000"
            ),
            32_767 => "the counts stop at 32767, where FastK's counters saturate, so the tail is cut",
            _ when IsRound(s - 1) && (s % 1000 == 1 || last.Count > before.Count || (s % 100 == 1 && last.Count > 1)) =>
                Invariant(
                    $"the last row, {s}, seems to be where --high {s - 1} pools every larger abundance, so the tail is cut; make the histogram with a larger --high"
                ),
            _ when jumps && (s == before.Abundance + 1 || IsRound(s) || IsRound(s + 1)) => Invariant(
                $"the last row, {s}, seems to pool all larger abundances, so the tail is cut; count again without a ceiling"
            ),
            _ => null,
        };
    }

    /// <summary>A ceiling that a person would type: 50, 2500, 4096.</summary>
    private static bool IsRound(long number)
    {
        long digits = number;
        while (digits >= 100 && digits % 10 == 0)
        {
            digits /= 10;
        }

        return (number >= 10 && number % 10 == 0 && digits < 100) || (number >= 64 && BitOperations.IsPow2(number));
    }
}
