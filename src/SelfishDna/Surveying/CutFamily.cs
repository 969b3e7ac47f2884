using SelfishDna.Formats;
using SelfishDna.Sequences;

namespace SelfishDna.Surveying;

/// <summary>Where a copy lies.</summary>
/// <param name="Sequence">The number of its sequence in the genome, and that sequence's name.</param>
/// <param name="Start">Its first base, counted from 0.</param>
/// <param name="Length">Its bases.</param>
/// <param name="Strand">'+', '-' or '.'.</param>
/// <param name="Name">Its name in the annotation.</param>
/// <param name="Line">Its line there.</param>
internal readonly record struct Place((int Number, string Name) Sequence, long Start, int Length, char Strand, string Name, long Line)
{
    public long End => Start + Length;
}

/// <summary>A family whose copies have been cut from the genome. Their letters are on disk.</summary>
internal sealed class CutFamily(string name, string type, string superfamily)
{
    /// <summary>Neighbours on one strand that lie this close are head to tail: the spacers of 5S and tRNA arrays are shorter.</summary>
    private const int TandemGap = 1000;

    /// <summary>Fragments of interrupted copies put up to half of a family's rows head to tail, and an array nearly all.</summary>
    private const double TandemShare = 0.8;

    /// <summary>Rows that share fewer bases hold no common k-mer that matters, and a family may have this share of others.</summary>
    private const int ShortestOverlap = 20;
    private const double UsualOverlaps = 0.05;

    public string Name => name;

    /// <summary>Its rows before the genome is read, some of which may lie on sequences that the genome lacks.</summary>
    public int Annotated { get; set; }

    /// <summary>Whether its letters are kept.</summary>
    public bool IsStored { get; set; }

    /// <summary>Its copies, in the genome's order.</summary>
    public List<Place> Places { get; } = [];

    /// <summary>Their flanks, if duplicates are sought.</summary>
    public List<Flanks> Flanks { get; } = [];

    public bool IsSatellite => type.StartsWith("Satellite", StringComparison.OrdinalIgnoreCase);

    public SurveyedFamily Describe() =>
        new()
        {
            Name = name,
            Class = type,
            Superfamily = superfamily,
            Copies = Places.Count,
            Bases = Places.Sum(place => (long)place.Length),
        };

    /// <summary>The copies as an extraction gives them, without duplicates, and the index of each in <see cref="Places"/>.</summary>
    public (SequenceRecord[] Copies, int[] Indices) Load(LetterStore store)
    {
        byte[][] letters = store.Read(this, Places.Count);
        int[] order = [.. Enumerable.Range(0, Places.Count).OrderBy(i => Places[i].Line)];
        SequenceRecord[] copies = [.. order.Select(i => Record(Places[i], letters[i]))];
        if (Flanks.Count == 0)
        {
            return (copies, order);
        }

        var duplicates = Duplicates.Find(copies, [.. order.Select(i => Flanks[i])]);
        return ([.. duplicates.Kept], [.. order.Where((_, i) => duplicates.Originals[i] == i)]);
    }

    /// <summary>What the places of the copies say against their ages.</summary>
    public IEnumerable<string> Cautions()
    {
        (Place Left, Place Right)[] neighbours = [.. Places.Zip(Places.Skip(1)).Where(pair => pair.First.Sequence == pair.Second.Sequence)];
        int tandem = neighbours.Count(pair => pair.Left.Strand == pair.Right.Strand && pair.Right.Start - pair.Left.End <= TandemGap),
            overlapping = neighbours.Count(pair => Math.Min(pair.Left.End, pair.Right.End) - pair.Right.Start >= ShortestOverlap);
        if (tandem > TandemShare * Places.Count)
        {
            yield return Invariant($"{tandem} of the {Places.Count} copies lie head to tail with another. ")
                + "If they are a tandem array, they did not transpose, and their ages are not those of insertions.";
        }

        if (overlapping > UsualOverlaps * Places.Count)
        {
            yield return Invariant($"{overlapping} of the {Places.Count} copies overlap another in the annotation, ")
                + "so the two look more closely related than they are.";
        }
    }

    private static SequenceRecord Record(Place place, byte[] letters)
    {
        if (place.Strand == '-')
        {
            Nucleotides.ReverseComplement(letters);
        }

        return new(CopyNames.Of(place.Name, place.Sequence.Name, place.Start, place.End, place.Strand), letters);
    }
}
