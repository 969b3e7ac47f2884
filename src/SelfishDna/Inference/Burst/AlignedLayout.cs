using SelfishDna.Alignment;
using SelfishDna.Model;
using SelfishDna.Sequences;

namespace SelfishDna.Inference;

/// <summary>
/// Makes real copies comparable with simulated ones: turns them to the ancestor's strand, and keeps their trusted range without
/// the ancestor's tails. A tail changes by slippage and annotations end anywhere in it, yet it holds the most abundant k-mers.
/// </summary>
internal sealed class AlignedLayout
{
    /// <summary>A simple stretch is a tail if it comes this near to the end.</summary>
    private const int TailSlack = 5;

    private readonly Scoring scoring;
    private readonly int first,
        end;

    public AlignedLayout(Ancestor ancestor)
    {
        int length = ancestor.Length;
        byte[] codes = Codes.Of(ancestor.Letters);
        scoring = new Scoring(codes);
        bool[] simple = SimpleSequence.Mark(codes);
        (first, end) = (TailLength(simple), length - TailLength([.. Enumerable.Reverse(simple)]));
        if (end - first < Math.Max(length / 2, Observation.ShortestAncestor))
        {
            (first, end) = (0, length);
        }

        Core = new Ancestor(ancestor.Name, ancestor.Letters[first..end]);
    }

    /// <summary>The ancestor without its tails.</summary>
    public Ancestor Core { get; }

    /// <summary>What a copy has of the core: as letters, and on the core's sites. Null if it has none.</summary>
    public (SequenceRecord Letters, AlignedCopy OnCore)? Cut(SequenceRecord copy, AlignedCopy aligned)
    {
        (int from, int to) = TrustedRange.Of(aligned, scoring);
        (from, to) = (Math.Max(first, from), Math.Min(end, to));
        if (to <= from)
        {
            return null;
        }

        byte[] letters = [.. copy.Bytes];
        if (aligned.IsReversed)
        {
            Nucleotides.ReverseComplement(letters);
        }

        return (
            new(copy.Name, letters[PositionOf(aligned, from)..PositionOf(aligned, to)]),
            AlignedCopy.Piece(from - first, aligned.Bases[(from - aligned.Start)..(to - aligned.Start)])
        );
    }

    private static int TailLength(bool[] simple) =>
        Array.IndexOf(simple, true) is >= 0 and <= TailSlack and int start
            ? (Array.IndexOf(simple, false, start) is >= 0 and int stop ? stop : simple.Length)
            : 0;

    /// <summary>The copy's bases before a site.</summary>
    private static int PositionOf(AlignedCopy aligned, int site) =>
        aligned.CopyStart
        + (site - aligned.Start)
        + aligned
            .Indels.Where(indel => indel.Site < site)
            .Sum(indel => indel.IsInsertion ? indel.Length : -Math.Min(indel.Length, site - indel.Site));
}
