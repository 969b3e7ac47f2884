using System.Numerics;
using System.Runtime.CompilerServices;

namespace SelfishDna.Counting;

/// <summary>
/// Quicksort of items by their keys, as signed numbers. Items of equal key, of which repeats make many, are left in any order.
/// It partitions by one permutation for each vector, and reads up to four vectors past the end.
/// </summary>
[SkipLocalsInit]
internal static unsafe class ItemSort<TKernel, T>
    where TKernel : struct, IKernel<T>
    where T : unmanaged
{
    /// <summary>The vectors that a partition reads at a time, from one end or the other.</summary>
    private const int Block = 4;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Sort(ulong* items, int count, ulong positionMask)
    {
        if (count <= SortingNetwork<TKernel, T>.Most)
        {
            SortingNetwork<TKernel, T>.Sort(items, count);
        }
        else
        {
            Sort(items, count, (long)positionMask, long.MinValue, 4 * BitOperations.Log2((uint)count));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Sort(ulong* items, int count, long positionMask, long lowestKey, int patience)
    {
        while (count > SortingNetwork<TKernel, T>.Most)
        {
            if (patience-- == 0)
            {
                new Span<long>(items, count).Sort();
                return;
            }

            long key = Pivot((long*)items, count) & ~positionMask;
            int below;
            if (key != lowestKey)
            {
                below = Partition(items, count, key);
                Sort(items, below, positionMask, lowestKey, patience);
            }
            else
            {
                // The pivot is the lowest key there can be, so the items that have it are split off and need no more work.
                below = (key | positionMask) == long.MaxValue ? count : Partition(items, count, (key | positionMask) + 1);
            }

            items += below;
            count -= below;
            lowestKey = key;
        }

        SortingNetwork<TKernel, T>.Sort(items, count);
    }

    /// <summary>Tukey's ninther.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static long Pivot(long* items, int count)
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        static long Median(long a, long b, long c) => Math.Max(Math.Min(a, b), Math.Min(Math.Max(a, b), c));

        long gap = (count - 1) >> 3;
        return Median(
            Median(items[0], items[3 * gap], items[6 * gap]),
            Median(items[gap], items[4 * gap], items[7 * gap]),
            Median(items[2 * gap], items[5 * gap], items[8 * gap])
        );
    }

    /// <summary>Moves the items below the pivot to the front, and returns their number.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static int Partition(ulong* items, int count, long pivot)
    {
        // A block from each end is set aside, which leaves room to write whole vectors behind the reads.
        // The next block is chosen and read before the last is written, so that the two overlap.
        int lanes = TKernel.Lanes;
        long block = Block * lanes;
        T* orders = TKernel.Orders;
        ulong* held = stackalloc ulong[2 * Block * 8];
        T pivots = TKernel.Broadcast(pivot),
            a = TKernel.Load(items),
            b = TKernel.Load(items + lanes),
            c = TKernel.Load(items + (2 * lanes)),
            d = TKernel.Load(items + (3 * lanes));
        long left = 0,
            right = count,
            unread = block,
            unreadEnd = right - block;
        CopyBlock(items + unreadEnd, held);
        for (long blocks = (count / (Block * lanes)) - 2; blocks > 0; blocks--)
        {
            long fromLeft = (unread - left - (right - unreadEnd)) >> 63;
            unreadEnd -= block & ~fromLeft;
            ulong* from = items + unreadEnd + ((unread - unreadEnd) & fromLeft);
            unread += block & fromLeft;
            T e = TKernel.Load(from),
                f = TKernel.Load(from + lanes),
                g = TKernel.Load(from + (2 * lanes)),
                h = TKernel.Load(from + (3 * lanes));
            Split(a, pivots, orders, items, ref left, ref right);
            Split(b, pivots, orders, items, ref left, ref right);
            Split(c, pivots, orders, items, ref left, ref right);
            Split(d, pivots, orders, items, ref left, ref right);
            (a, b, c, d) = (e, f, g, h);
        }

        // The odd items go first, so that the gap stays whole vectors. Lanes past them count as neither side.
        CopyBlock(items + unread, held + block);
        long rest = block + unreadEnd - unread;
        int odd = (int)rest & (lanes - 1);
        T last = TKernel.Load(held + rest - odd);
        ulong valid = (1UL << odd) - 1,
            below = TKernel.Below(last, pivots) & valid;
        TKernel.Store(TKernel.Permuted(last, orders[below]), items + left);
        TKernel.Store(TKernel.Permuted(last, orders[below | (((1UL << lanes) - 1) & ~valid)]), items + right - lanes);
        left += BitOperations.PopCount(below);
        right -= odd - BitOperations.PopCount(below);
        Split(a, pivots, orders, items, ref left, ref right);
        Split(b, pivots, orders, items, ref left, ref right);
        Split(c, pivots, orders, items, ref left, ref right);
        Split(d, pivots, orders, items, ref left, ref right);
        for (long i = 0; i < rest - odd; i += lanes)
        {
            Split(TKernel.Load(held + i), pivots, orders, items, ref left, ref right);
        }

        return (int)left;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Split(T values, T pivots, T* orders, ulong* items, ref long left, ref long right)
    {
        ulong below = TKernel.Below(values, pivots);
        T split = TKernel.Permuted(values, orders[below]);
        TKernel.Store(split, items + left);
        TKernel.Store(split, items + (right - TKernel.Lanes));
        long count = (long)ulong.PopCount(below);
        left += count;
        right += count - TKernel.Lanes;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void CopyBlock(ulong* from, ulong* to)
    {
        TKernel.Store(TKernel.Load(from), to);
        TKernel.Store(TKernel.Load(from + TKernel.Lanes), to + TKernel.Lanes);
        TKernel.Store(TKernel.Load(from + (2 * TKernel.Lanes)), to + (2 * TKernel.Lanes));
        TKernel.Store(TKernel.Load(from + (3 * TKernel.Lanes)), to + (3 * TKernel.Lanes));
    }
}
