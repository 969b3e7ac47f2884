using System.Runtime.CompilerServices;

namespace SelfishDna.Counting;

/// <summary>The first window, the one after the last, and the ends of their run.</summary>
internal readonly record struct Stretch(long From, long Stop, long RunStart, long RunEnd);

/// <summary>
/// The positions in a part of the input at which a window of some length starts, run by run. Where both strands are sorted, each
/// stretch is followed by that of its reverse complements.
/// </summary>
internal struct Stretches(SuffixText text, int length, long start, long end)
{
    private readonly long[] runEnds = text.Input.RunEnds;
    private int run = Array.BinarySearch(text.Input.RunEnds, start) is var found && found >= 0 ? found + 1 : ~found;
    private long next = start;
    private bool mirrorIsDue;

    public Stretch Current { get; private set; }

    public readonly Stretches GetEnumerator() => this;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool MoveNext()
    {
        if (mirrorIsDue)
        {
            mirrorIsDue = false;
            Current = new(
                text.Mirror(Current.Stop - 1, length),
                text.Mirror(Current.From, length) + 1,
                text.Mirror(Current.RunEnd, 0),
                text.Mirror(Current.RunStart, 0)
            );
            return true;
        }

        while (next < end)
        {
            (long runStart, long runEnd) = (run == 0 ? 0 : runEnds[run - 1], runEnds[run++]);
            (Current, next) = (new(next, Math.Min(end, runEnd - length + 1), runStart, runEnd), runEnd);
            if (Current.From < Current.Stop)
            {
                mirrorIsDue = text.Strands == Strands.Both;
                return true;
            }
        }

        return false;
    }
}
