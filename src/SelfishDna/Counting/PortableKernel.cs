using System.Runtime.CompilerServices;

namespace SelfishDna.Counting;

/// <summary>Sorting steps for any processor, written so that no branch depends on the items.</summary>
internal readonly unsafe struct PortableKernel : ISortKernel
{
    public static int Small => 12;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void SortSmall(ulong* items, int count)
    {
        // Items are all different, so an item's place is the number of items below it.
        ulong* copy = stackalloc ulong[12];
        for (int i = 0; i < count; i++)
        {
            copy[i] = items[i];
        }

        for (int i = 0; i < count; i++)
        {
            ulong item = copy[i];
            int place = 0;
            for (int j = 0; j < count; j++)
            {
                place += copy[j] < item ? 1 : 0;
            }

            items[place] = item;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Pivot(ulong* items, int count)
    {
        ulong a = items[count >> 2],
            b = items[count >> 1],
            c = items[count - (count >> 2)];
        return Math.Max(Math.Min(a, b), Math.Min(Math.Max(a, b), c));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int Partition(ulong* items, int count, ulong pivot)
    {
        long below = 0;
        for (long i = 0; i < count; i++)
        {
            ulong item = items[i];
            items[i] = items[below];
            items[below] = item;
            below += item < pivot ? 1 : 0;
        }

        return (int)below;
    }
}
