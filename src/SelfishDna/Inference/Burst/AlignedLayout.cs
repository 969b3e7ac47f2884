using SelfishDna.Alignment;
using SelfishDna.Model;
using SelfishDna.Sequences;

namespace SelfishDna.Inference;

/// <summary>
/// Makes real copies comparable with simulated ones: turns them to the ancestor's strand, and cuts off unrelated ends and the
/// ancestor's tails. A tail changes by slippage and annotations end anywhere in it, yet it holds the most abundant k-mers.
/// </summary>
internal sealed class AlignedLayout
{
    /// <summary>A mutation or two near its end make an alignment stop up to this far short. Such ends are put back.</summary>
    private const int ShortEnd = 12;

    /// <summary>An indel can make it stop this far short. That end is put back if it is about as long as the rest of the ancestor.</summary>
    private const int LongEnd = 60;

    /// <summary>A simple stretch is a tail if it comes this near to the end.</summary>
    private const int TailSlack = 5;

    private readonly int length,
        first,
        end;

    public AlignedLayout(Ancestor ancestor)
    {
        length = ancestor.Length;
        bool[] simple = SimpleSequence.Mark(Codes.Of(ancestor.Letters));
        (first, end) = (TailLength(simple), length - TailLength([.. Enumerable.Reverse(simple)]));
        if (end - first < Math.Max(length / 2, Observation.ShortestAncestor))
        {
            (first, end) = (0, length);
        }

        Core = new Ancestor(ancestor.Name, ancestor.Letters[first..end]);
    }

    /// <summary>The ancestor without its tails.</summary>
    public Ancestor Core { get; }

    /// <summary>What a copy has of the core, and which stretch of the core that is. Null if it has none.</summary>
    public (SequenceRecord Piece, (int Start, int Length) Stretch)? Cut(SequenceRecord copy, AlignedCopy aligned)
    {
        int from = Math.Max(first, aligned.Start - Restored(aligned.CopyStart, aligned.Start)),
            to = Math.Min(end, aligned.End + Restored(copy.Length - aligned.CopyEnd, length - aligned.End));
        if (to <= from)
        {
            return null;
        }

        byte[] letters = [.. copy.Bytes];
        if (aligned.IsReversed)
        {
            Nucleotides.ReverseComplement(letters);
        }

        return (new(copy.Name, letters[PositionOf(aligned, from)..PositionOf(aligned, to)]), (from - first, to - from));
    }

    private static int TailLength(bool[] simple) =>
        Array.IndexOf(simple, true) is >= 0 and <= TailSlack and int start
            ? (Array.IndexOf(simple, false, start) is >= 0 and int stop ? stop : simple.Length)
            : 0;

    /// <summary>How much to keep of the bases beyond an alignment, given how many sites the ancestor has left there.</summary>
    private static int Restored(int overhang, int room) =>
        Math.Min(overhang, room) <= ShortEnd || (room <= LongEnd && Math.Abs(overhang - room) <= ShortEnd)
            ? Math.Min(overhang, room)
            : 0;

    /// <summary>The copy's bases before a site. Past the ends of the alignment, each site is one base.</summary>
    private static int PositionOf(AlignedCopy aligned, int site) =>
        aligned.CopyStart
        + (site - aligned.Start)
        + aligned
            .Indels.Where(indel => indel.Site < site)
            .Sum(indel => indel.IsInsertion ? indel.Length : -Math.Min(indel.Length, site - indel.Site));
}
