using System.Numerics;
using System.Runtime.CompilerServices;

namespace SelfishDna.Counting;

/// <summary>The stretches of tied items that end in a block of 64, from bits that say which are tied with the last and the next.</summary>
internal struct TiedStretches(int block, ulong withLast, ulong withNext)
{
    private ulong firsts = withNext & ~withLast,
        lasts = withLast & ~withNext;
    private bool begunEarlier = (withLast & 1) != 0;

    /// <summary>Finds the next. <paramref name="open"/> is its first item, and must be kept for the next block.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Next(ref int open, out int length)
    {
        if (!begunEarlier && firsts != 0)
        {
            open = block + BitOperations.TrailingZeroCount(firsts);
            firsts &= firsts - 1;
        }

        length = block + BitOperations.TrailingZeroCount(lasts) - open + 1;
        bool found = lasts != 0;
        (lasts, begunEarlier) = (lasts & (lasts - 1), false);
        return found;
    }
}
