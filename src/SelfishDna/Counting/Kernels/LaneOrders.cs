using System.Runtime.InteropServices;

namespace SelfishDna.Counting;

/// <summary>The permutations with which a kernel partitions a vector.</summary>
internal static unsafe class LaneOrders
{
    /// <summary>For each mask, a vector of indices that puts its lanes first. An index moves one part of a lane, and is as wide as that.</summary>
    public static void* Make(int lanes, int parts, int partBytes)
    {
        nuint size = (nuint)((lanes * parts * partBytes) << lanes);
        byte* orders = (byte*)NativeMemory.AlignedAlloc(size, 64),
            next = orders;
        NativeMemory.Clear(orders, size);
        for (int mask = 0; mask < 1 << lanes; mask++)
        {
            for (int turn = 0; turn < 2 * lanes; turn++)
            {
                for (int part = 0; part < parts && (((mask | (~mask << lanes)) >> turn) & 1) == 1; part++, next += partBytes)
                {
                    *next = (byte)((turn % lanes * parts) + part);
                }
            }
        }

        return orders;
    }
}
