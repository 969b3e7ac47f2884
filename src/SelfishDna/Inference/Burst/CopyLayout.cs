using SelfishDna.Model;
using SelfishDna.Sequences;
using SelfishDna.Spectra;

namespace SelfishDna.Inference;

/// <summary>Which stretch of the ancestor each observed copy covers, so that simulated copies can be truncated alike.</summary>
internal static class CopyLayout
{
    /// <summary>Words this long survive in old copies, and an ancestor of a few thousand bases has most of them only once.</summary>
    private const int SeedLength = 10;

    /// <summary>Related copies share at least this part of their words with the ancestor, beyond chance, up to 45% divergence.</summary>
    private const double LeastShared = 0.002;

    /// <summary>A copy is taken as reversed if its other strand has twice the shared words, and this many more.</summary>
    private const int ReversedMargin = 10;

    /// <summary>Insertions and a long tail do not make a copy this many times as long as its ancestor.</summary>
    private const double Overlong = 1.25;

    /// <summary>Up to one copy in so many may be overlong, or reversed, without moving the spectra much.</summary>
    private const int OverlongOneIn = 10,
        ReversedOneIn = 50;

    /// <summary>Places each copy at the median offset of the words that it shares with the ancestor; without any, at the 3' end.</summary>
    public static (int Start, int Length)[] Place(IReadOnlyList<SequenceRecord> copies, Ancestor ancestor, List<string> notes)
    {
        int[] sites = IndexSeeds(ancestor);
        Matches[] matches = [.. copies.Select(copy => Match(copy, sites))];
        long seeds = matches.Sum(match => (long)match.Seeds);
        double byChance = 2.0 * seeds * ancestor.Length / sites.Length;
        if (
            matches.Sum(match => (long)match.Forward + match.Reverse) < byChance + (LeastShared * seeds)
            || copies.Count(copy => copy.Length > Overlong * ancestor.Length) > copies.Count / OverlongOneIn
        )
        {
            notes.Add(
                $"The copies do not resemble the ancestor {ancestor.Name}, or are much longer. Give the family's own consensus as the ancestor."
            );
        }

        int reversed = matches.Count(match => match.Reverse > ReversedMargin + (2 * match.Forward));
        if (reversed > copies.Count / ReversedOneIn)
        {
            notes.Add(
                Invariant(
                    $"{reversed} copies are reverse complements of the ancestor. Extract them by strand, so that all read the same way."
                )
            );
        }

        return [.. copies.Zip(matches, (copy, match) => Within(ancestor.Length, match.Offset ?? int.MaxValue, copy.Length))];
    }

    /// <summary>The number of copies behind spectra: each has one window fewer for each base more in k.</summary>
    public static double CopiesIn(Spectrum shorter, Spectrum longer) => (shorter.Mass - longer.Mass) / (longer.K - shorter.K);

    /// <summary>
    /// Lengths for <paramref name="count"/> copies that agree with the windows at every k. Of the copies longer than the last k
    /// only the mean is known; they are taken to be whole, or cut at the 5' end at an even spread of places.
    /// </summary>
    public static (int Start, int Length)[] FromWindows(IReadOnlyList<Spectrum> spectra, int count, int ancestorLength)
    {
        // How many copies reach each k. Of those that reach the last, the share "cut" is spread from it to the longest length.
        double[] reaching = [.. spectra.Zip(spectra.Skip(1), CopiesIn)];
        double lastK = spectra[^1].K,
            meanLength = lastK - 1 + (spectra[^1].Mass / Math.Max(1, reaching[^1])),
            longest = Math.Clamp((2 * meanLength) - lastK, lastK, ancestorLength),
            cut = longest > lastK ? Math.Clamp(2 * (longest - meanLength) / (longest - lastK), 0, 1) : 0;

        int LengthOf(int rank)
        {
            double longer = (rank + 0.5) / count * reaching[0],
                share = 1 - (longer / reaching[^1]);
            int stop = Array.FindIndex(reaching, copies => copies < longer);
            return stop >= 0
                ? spectra[stop].K
                : (int)Math.Round(share < cut ? lastK + ((longest - lastK) * share / cut) : longest);
        }

        return [.. Enumerable.Range(0, count).Select(LengthOf).Select(length => (ancestorLength - length, length))];
    }

    /// <summary>A stretch, shortened and moved as little as it takes to lie within a sequence.</summary>
    private static (int Start, int Length) Within(int whole, int start, int length) =>
        (Math.Clamp(start, 0, Math.Max(0, whole - length)), Math.Min(length, whole));

    /// <summary>Each word's site counted from 1; 0 if the ancestor lacks it and −1 if it has it twice.</summary>
    private static int[] IndexSeeds(Ancestor ancestor)
    {
        int[] sites = new int[1 << (2 * SeedLength)];
        ForEachSeed(new SequenceRecord("", ancestor.Letters).Bytes, (site, seed) =>
            sites[seed] = sites[seed] == 0 ? site + 1 : -1
        );
        return sites;
    }

    private static Matches Match(SequenceRecord copy, int[] sites)
    {
        List<int> offsets = [];
        int seeds = 0,
            reverse = 0;
        ForEachSeed(copy.Bytes, (site, seed) =>
        {
            seeds++;
            reverse += sites[Nucleotides.ReverseComplement((ulong)seed) >> (64 - (2 * SeedLength))] > 0 ? 1 : 0;
            if (sites[seed] > 0)
            {
                offsets.Add(sites[seed] - 1 - site);
            }
        });
        offsets.Sort();
        return new(seeds, offsets.Count, reverse, offsets.Count == 0 ? null : offsets[offsets.Count / 2]);
    }

    private static void ForEachSeed(byte[] letters, Action<int, int> visit)
    {
        for (int i = 0, seed = 0, run = 0; i < letters.Length; i++)
        {
            run = Nucleotides.Bases.Contains(letters[i]) ? run + 1 : 0;
            seed = ((seed << 2) | Nucleotides.Code(letters[i])) & ((1 << (2 * SeedLength)) - 1);
            if (run >= SeedLength)
            {
                visit(i - SeedLength + 1, seed);
            }
        }
    }

    /// <summary>A copy's words, how many of them the ancestor has on either strand, and the median offset on the forward one.</summary>
    private readonly record struct Matches(int Seeds, int Forward, int Reverse, int? Offset);
}
