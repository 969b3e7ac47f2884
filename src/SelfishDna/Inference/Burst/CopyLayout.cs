using SelfishDna.Model;
using SelfishDna.Sequences;
using SelfishDna.Spectra;

namespace SelfishDna.Inference;

/// <summary>Which stretch of the ancestor each observed copy covers, so that simulated copies can be truncated alike.</summary>
internal static class CopyLayout
{
    private const int SeedLength = 10;

    /// <summary>Places each copy at the median offset of the 10-mers that it shares with the ancestor; without any, at the 3' end.</summary>
    public static (int Start, int Length)[] Place(IReadOnlyList<SequenceRecord> copies, Ancestor ancestor, List<string> notes)
    {
        // Each seed's site counted from 1; 0 if the ancestor lacks it and −1 if it has it twice.
        int[] sites = new int[1 << (2 * SeedLength)];
        ForEachSeed(new SequenceRecord("", ancestor.Letters).Bytes, (site, seed) =>
            sites[seed] = sites[seed] == 0 ? site + 1 : -1
        );

        var layout = new (int Start, int Length)[copies.Count];
        var offsets = new List<int>();
        int reversed = 0,
            longer = 0;
        long seeds = 0,
            hits = 0;
        for (int i = 0; i < copies.Count; i++)
        {
            int opposite = 0,
                length = Math.Min(copies[i].Length, ancestor.Length);
            offsets.Clear();
            ForEachSeed(copies[i].Bytes, (site, seed) =>
            {
                seeds++;
                opposite += sites[Nucleotides.ReverseComplement((ulong)seed) >> (64 - (2 * SeedLength))] > 0 ? 1 : 0;
                if (sites[seed] > 0)
                {
                    offsets.Add(sites[seed] - 1 - site);
                }
            });
            offsets.Sort();
            layout[i] = (
                Math.Clamp(offsets.Count == 0 ? int.MaxValue : offsets[offsets.Count / 2], 0, ancestor.Length - length),
                length
            );
            hits += offsets.Count + opposite;
            reversed += opposite > 10 + (2 * offsets.Count) ? 1 : 0;
            longer += copies[i].Length > 1.25 * ancestor.Length ? 1 : 0;
        }

        double byChance = 2.0 * seeds * ancestor.Length / sites.Length;
        if (hits < byChance + (0.002 * seeds) || longer > copies.Count / 10)
        {
            notes.Add(
                $"The copies do not resemble the ancestor {ancestor.Name}, or are much longer. Give the family's own consensus as the ancestor."
            );
        }

        if (reversed > copies.Count / 50)
        {
            notes.Add(
                Invariant(
                    $"{reversed} copies are reverse complements of the ancestor. Extract them by strand, so that all read the same way."
                )
            );
        }

        return layout;
    }

    /// <summary>The number of copies behind spectra: each has one window fewer for each base more in k.</summary>
    public static double CopiesIn(Spectrum shorter, Spectrum longer) => (shorter.Mass - longer.Mass) / (longer.K - shorter.K);

    /// <summary>
    /// Lengths for <paramref name="count"/> copies that agree with the windows at every k. Of the copies longer than the last k
    /// only the mean is known; they are taken to be whole, or cut at the 5' end at an even spread of places.
    /// </summary>
    public static (int Start, int Length)[] FromWindows(IReadOnlyList<Spectrum> spectra, int count, int ancestorLength)
    {
        double[] reaching = [.. spectra.Zip(spectra.Skip(1), CopiesIn)];
        double last = spectra[^1].K,
            mean = last - 1 + (spectra[^1].Mass / Math.Max(1, reaching[^1]));
        double top = Math.Clamp((2 * mean) - last, last, ancestorLength);
        double cut = top > last ? Math.Clamp(2 * (top - mean) / (top - last), 0, 1) : 0;
        return
        [
            .. Enumerable
                .Range(0, count)
                .Select(i =>
                {
                    double longer = (i + 0.5) / count * reaching[0],
                        share = 1 - (longer / reaching[^1]);
                    int stop = Array.FindIndex(reaching, copies => copies < longer);
                    int length =
                        stop >= 0 ? spectra[stop].K : (int)Math.Round(share < cut ? last + ((top - last) * share / cut) : top);
                    return (ancestorLength - length, length);
                }),
        ];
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
}
