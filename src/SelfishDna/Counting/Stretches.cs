using System.Runtime.CompilerServices;

namespace SelfishDna.Counting;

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

    /// <summary>The first window, the one after the last, and the end of their run.</summary>
    public (long From, long Stop, long RunEnd) Current { get; private set; }

    public readonly Stretches GetEnumerator() => this;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool MoveNext()
    {
        if (mirrorIsDue)
        {
            mirrorIsDue = false;
            Current = (
                text.Mirror(Current.Stop - 1, length),
                text.Mirror(Current.From, length) + 1,
                text.Mirror(text.Input.RunStart(run - 1), 0)
            );
            return true;
        }

        while (next < end)
        {
            long runEnd = runEnds[run++];
            (Current, next) = ((next, Math.Min(end, runEnd - length + 1), runEnd), runEnd);
            if (Current.From < Current.Stop)
            {
                mirrorIsDue = text.Strands == Strands.Both;
                return true;
            }
        }

        return false;
    }
}
