using System.Runtime.InteropServices;

namespace SelfishDna.Counting;

/// <summary>How to cut eight bases for each lane of 16 bits out of 16 packed bytes: two shuffles, and a product in place of a shift.</summary>
internal readonly struct HeadPattern<T>
    where T : unmanaged
{
    /// <summary>Picks the two bytes in which a head starts, the first as the high one.</summary>
    public readonly T Start;

    /// <summary>Picks the byte after those, as the high one; the low one is not used.</summary>
    public readonly T End;

    /// <summary>4 to the power of the bases to skip in the first byte.</summary>
    public readonly T Shift;

    /// <summary>The pattern whose lane i has the bases from <c>offset(i)</c> on.</summary>
    public HeadPattern(Func<int, int> offset)
    {
        T Make(Func<int, int> ofOffset)
        {
            T vector = default;
            Span<ushort> lanes = MemoryMarshal.Cast<T, ushort>(new Span<T>(ref vector));
            for (int lane = 0; lane < lanes.Length; lane++)
            {
                lanes[lane] = (ushort)ofOffset(offset(lane));
            }

            return vector;
        }

        Start = Make(at => ((at / 4) << 8) | ((at / 4) + 1));
        End = Make(at => ((at / 4) + 2) << 8);
        Shift = Make(at => 1 << (2 * (at % 4)));
    }
}
