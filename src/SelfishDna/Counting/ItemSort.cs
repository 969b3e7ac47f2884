using System.Numerics;
using System.Runtime.CompilerServices;

namespace SelfishDna.Counting;

/// <summary>The steps of a quicksort that depend on the processor.</summary>
internal unsafe interface ISortKernel
{
    /// <summary>The most items that <see cref="SortSmall"/> takes.</summary>
    static abstract int Small { get; }

    static abstract void SortSmall(ulong* items, int count);

    /// <summary>An item near the median of more than <see cref="Small"/> items.</summary>
    static abstract ulong Pivot(ulong* items, int count);

    /// <summary>Moves the items below the pivot to the front, and returns their number.</summary>
    static abstract int Partition(ulong* items, int count, ulong pivot);
}

/// <summary>Quicksort of items by their keys. Items of equal key, of which repeats make many, are left in any order.</summary>
internal static unsafe class ItemSort<TKernel>
    where TKernel : struct, ISortKernel
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Sort(ulong* items, int count, ulong positionMask)
    {
        if (count <= TKernel.Small)
        {
            TKernel.SortSmall(items, count);
        }
        else
        {
            Sort(items, count, positionMask, 0, 4 * BitOperations.Log2((uint)count));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Sort(ulong* items, int count, ulong positionMask, ulong lowestKey, int patience)
    {
        while (count > TKernel.Small)
        {
            if (patience-- == 0)
            {
                new Span<ulong>(items, count).Sort();
                return;
            }

            ulong key = TKernel.Pivot(items, count) & ~positionMask;

            // When the pivot is the lowest key there can be, the items that have it are split off and need no more work.
            // No position has all its bits set, so those items are all below key | positionMask.
            int below = TKernel.Partition(items, count, key == lowestKey ? key | positionMask : key);
            if (key != lowestKey)
            {
                Sort(items, below, positionMask, lowestKey, patience);
            }

            items += below;
            count -= below;
            lowestKey = key;
        }

        TKernel.SortSmall(items, count);
    }
}
