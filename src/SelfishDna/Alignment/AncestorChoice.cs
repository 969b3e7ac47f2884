using SelfishDna.Model;
using SelfishDna.Sequences;

namespace SelfishDna.Alignment;

/// <summary>Where a family's ancestor came from.</summary>
public enum AncestorOrigin
{
    /// <summary>The caller gave it, alone or in a library.</summary>
    Given,

    /// <summary>The copies are Alus, and it is AluSx.</summary>
    Default,

    /// <summary>It is the consensus of the copies.</summary>
    Derived,
}

/// <summary>The sequence that a family's copies are compared with.</summary>
public sealed class AncestorChoice
{
    /// <summary>
    /// A given ancestor must score at least this share of what the copies' own consensus scores. Another subfamily of the
    /// same family reaches it, and an element that only shares a part, as B1 does with Alu, does not.
    /// </summary>
    private const double LeastShareOfScore = 0.5;

    /// <summary>Copies are taken for Alus if AluSx scores this share. It is higher, since nobody has said that they are.</summary>
    private const double AluShareOfScore = 0.8;

    /// <summary>A library is searched with this many copies.</summary>
    private const int Probes = 60;

    private AncestorChoice(Ancestor ancestor, AncestorOrigin origin) => (Ancestor, Origin) = (ancestor, origin);

    /// <summary>The ancestor. Letters other than A, C, G and T have been filled in from the copies.</summary>
    public Ancestor Ancestor { get; }

    /// <summary>Where it came from.</summary>
    public AncestorOrigin Origin { get; }

    /// <summary>Chooses from a library, or without one takes AluSx for Alus and otherwise derives a consensus.</summary>
    /// <param name="copies">The family, on either strand.</param>
    /// <param name="library">One consensus or many, which may have N and IUPAC codes; null or empty for none.</param>
    /// <param name="names">The names that selected the copies. A record so named is taken, or else the best match.</param>
    /// <param name="threads">How many threads to use; all processors by default.</param>
    /// <exception cref="InputException">The copies do not resemble the given ancestor, or are too short or simple to have one.</exception>
    public static AncestorChoice For(
        IReadOnlyList<SequenceRecord> copies,
        IReadOnlyList<SequenceRecord>? library = null,
        IEnumerable<string>? names = null,
        int? threads = null
    )
    {
        int workers = Limits.RequireThreads(threads ?? Environment.ProcessorCount);
        SequenceRecord[] voters = Consensus.Voters(copies);
        byte[]? derived = Consensus.Derive(copies, workers);
        double own = derived is null ? 0 : Score(derived, voters, workers);
        if (library is { Count: > 0 })
        {
            SequenceRecord record = Pick(library, names ?? [], voters, workers);
            byte[] codes = Codes.Of(record.Bytes);
            return Score(codes, voters, workers) > LeastShareOfScore * own
                ? new(new Ancestor(record.Name, Resolve(record, voters, workers)), AncestorOrigin.Given)
                : throw new InputException(
                    null,
                    null,
                    $"the copies do not resemble the ancestor {InputException.Quote(record.Name)}",
                    "Give their own consensus, or leave the ancestor out to have one derived"
                );
        }

        return Score(Codes.Of(Ancestor.AluSx.Letters), voters, workers) > AluShareOfScore * own
                ? new(Ancestor.AluSx, AncestorOrigin.Default)
            : derived is { Length: > 0 } ? new(new Ancestor("consensus", Codes.Letters(derived)), AncestorOrigin.Derived)
            : throw new InputException(
                null,
                null,
                "no copy has enough sequence, outside simple repeats, to make a consensus from",
                "Give the copies of an interspersed repeat"
            );
    }

    /// <summary>The name and the origin, for a report.</summary>
    public override string ToString() =>
        Origin switch
        {
            AncestorOrigin.Given => Invariant($"{Ancestor.Name} ({Ancestor.Length} bases, given)"),
            AncestorOrigin.Default => Invariant($"{Ancestor.Name} ({Ancestor.Length} bases, the default for Alus)"),
            _ => Invariant($"a consensus of {Ancestor.Length} bases, derived from the copies"),
        };

    private static double Score(byte[] consensus, SequenceRecord[] copies, int threads) =>
        new Aligner(consensus).Align(copies, threads).Sum(copy => (double)(copy?.Score ?? 0));

    private static SequenceRecord Pick(
        IReadOnlyList<SequenceRecord> library,
        IEnumerable<string> names,
        SequenceRecord[] voters,
        int threads
    )
    {
        // Libraries name their records NAME#CLASS/FAMILY.
        HashSet<string> wanted = new(names.Select(name => name.Split('#')[0]), StringComparer.OrdinalIgnoreCase);
        SequenceRecord[] named = [.. library.Where(record => wanted.Contains(record.Name.Split('#')[0]))];
        IReadOnlyList<SequenceRecord> candidates = named.Length > 0 ? named : library;
        if (candidates.Count == 1)
        {
            return candidates[0];
        }

        SequenceRecord[] probes = [.. voters.Where((_, i) => i % ((voters.Length / Probes) + 1) == 0)];
        return Shortlist(candidates, probes).MaxBy(record => Score(Codes.Of(record.Bytes), probes, threads)) ?? candidates[0];
    }

    /// <summary>The records that share most words with the copies, so that a library of thousands is not aligned in full.</summary>
    private static IEnumerable<SequenceRecord> Shortlist(IReadOnlyList<SequenceRecord> library, SequenceRecord[] probes)
    {
        const int WordLength = 14,
            Records = 12;
        var holders = probes
            .SelectMany(probe =>
                Codes.Words(Codes.Of(probe.Bytes), WordLength).Union(Codes.Words(Codes.Of(probe.Bytes, true), WordLength))
            )
            .Where(word => word >= 0)
            .CountBy(word => word)
            .ToDictionary();
        return library
            .Where(record => record.Length <= Aligner.LongestConsensus)
            .OrderByDescending(record =>
                Codes.Words(Codes.Of(record.Bytes), WordLength).Distinct().Sum(holders.GetValueOrDefault)
            )
            .Take(Records);
    }

    /// <summary>Replaces each ambiguous letter by the copies' base, or where no copy covers it by the first that it stands for.</summary>
    private static string Resolve(SequenceRecord record, SequenceRecord[] voters, int threads)
    {
        byte[] codes = Codes.Of(record.Bytes);
        if (codes.All(code => code < AlignedCopy.Unknown))
        {
            return record.Letters;
        }

        byte[] voted = new Pileup(codes, Consensus.Aligned(voters, new Aligner(codes).Align(voters, threads))).Bases();
        return string.Concat(
            record.Letters.Select(
                (letter, site) =>
                    codes[site] < AlignedCopy.Unknown ? letter
                    : voted[site] < AlignedCopy.Unknown ? "ACGT"[voted[site]]
                    : char.ToUpperInvariant(letter) switch
                    {
                        'Y' or 'S' or 'B' => 'C',
                        'K' => 'G',
                        'U' => 'T',
                        _ => 'A',
                    }
            )
        );
    }
}
