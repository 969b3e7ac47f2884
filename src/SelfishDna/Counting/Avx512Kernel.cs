using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using Eight = System.Runtime.Intrinsics.Vector512<ulong>;

namespace SelfishDna.Counting;

/// <summary>Sorting steps on eight items at a time: bitonic networks, and a partition by one permutation per vector.</summary>
[SkipLocalsInit]
internal readonly unsafe struct Avx512Kernel : ISortKernel
{
    private const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;
    private const MethodImplOptions Hot = MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining;
    private const ulong Y = ulong.MaxValue;

    // For each mask of lanes, the order that puts those lanes first.
    private static readonly Eight* Orders = MakeOrders();

    public static int Small => 64;

    [MethodImpl(Inline)]
    public static void SortSmall(ulong* items, int count)
    {
        if (count <= 8)
        {
            Sort8(items, count);
        }
        else if (count <= 16)
        {
            Sort16(items, count);
        }
        else if (count <= 32)
        {
            Sort32(items, count);
        }
        else
        {
            Sort32(items, 32);
            Sort32(items + 32, count - 32);
            Merge64(items, count);
        }
    }

    [MethodImpl(Hot)]
    public static ulong Pivot(ulong* items, int count)
    {
        long gap = count >> 3;
        ulong* at = items + (gap >> 1);
        return Sorted(
                Vector512.Create(at[0], at[gap], at[2 * gap], at[3 * gap], at[4 * gap], at[5 * gap], at[6 * gap], at[7 * gap])
            )
            .GetElement(4);
    }

    [MethodImpl(Hot)]
    public static int Partition(ulong* items, int count, ulong pivot)
    {
        // 32 items from each end are set aside, which leaves room to write whole vectors behind the reads.
        ulong* held = stackalloc ulong[96];
        Eight pivots = Vector512.Create(pivot);
        Eight* orders = Orders;
        ulong* left = items,
            right = items + count,
            unread = items + 32,
            unreadEnd = right - 32;
        Copy32(items, held);
        Copy32(unreadEnd, held + 32);
        while (unreadEnd - unread >= 32)
        {
            long fromLeft = unread - left <= right - unreadEnd ? 32 : 0;
            unreadEnd -= 32 - fromLeft;
            ulong* from = unreadEnd + ((unread - unreadEnd) & -(fromLeft >> 5));
            unread += fromLeft;
            Eight a = Vector512.Load(from),
                b = Vector512.Load(from + 8),
                c = Vector512.Load(from + 16),
                d = Vector512.Load(from + 24);
            Split(a, pivots, orders, ref left, ref right);
            Split(b, pivots, orders, ref left, ref right);
            Split(c, pivots, orders, ref left, ref right);
            Split(d, pivots, orders, ref left, ref right);
        }

        // The odd items go first, so that the gap stays a multiple of eight. Lanes past them count as neither side.
        int rest = 64 + (int)(unreadEnd - unread),
            odd = rest & 7;
        Copy32(unread, held + 64);
        Eight last = Vector512.Load(held + rest - odd);
        ulong valid = (1UL << odd) - 1,
            below = Vector512.LessThan(last, pivots).ExtractMostSignificantBits() & valid;
        Avx512F.PermuteVar8x64(last, orders[below]).Store(left);
        Avx512F.PermuteVar8x64(last, orders[below | (255 & ~valid)]).Store(right - 8);
        left += BitOperations.PopCount(below);
        right -= odd - BitOperations.PopCount(below);
        for (int i = 0; i < rest - odd; i += 8)
        {
            Split(Vector512.Load(held + i), pivots, orders, ref left, ref right);
        }

        return (int)(left - items);
    }

    [MethodImpl(Inline)]
    private static void Split(Eight items, Eight pivots, Eight* orders, ref ulong* left, ref ulong* right)
    {
        ulong below = Vector512.LessThan(items, pivots).ExtractMostSignificantBits();
        Eight split = Avx512F.PermuteVar8x64(items, orders[below]);
        split.Store(left);
        split.Store(right - 8);
        long count = (long)ulong.PopCount(below);
        left += count;
        right += count - 8;
    }

    [MethodImpl(Inline)]
    private static void Copy32(ulong* from, ulong* to)
    {
        Vector512.Load(from).Store(to);
        Vector512.Load(from + 8).Store(to + 8);
        Vector512.Load(from + 16).Store(to + 16);
        Vector512.Load(from + 24).Store(to + 24);
    }

    [MethodImpl(Hot)]
    private static void Sort8(ulong* items, int count) => Store(Sorted(Load(items, count)), items, count);

    [MethodImpl(Hot)]
    private static void Sort16(ulong* items, int count)
    {
        Eight a = Sorted(Vector512.Load(items)),
            b = Reversed(Sorted(Load(items + 8, count - 8)));
        Merged(Vector512.Min(a, b)).Store(items);
        Store(Merged(Vector512.Max(a, b)), items + 8, count - 8);
    }

    [MethodImpl(Hot)]
    private static void Sort32(ulong* items, int count)
    {
        Eight a = Sorted(Load(items, count)),
            b = Reversed(Sorted(Load(items + 8, count - 8)));
        Eight c = Sorted(Load(items + 16, count - 16)),
            d = Reversed(Sorted(Load(items + 24, count - 24)));
        Order(ref a, ref b);
        Order(ref d, ref c);
        (a, b, c, d) = (Merged(a), Merged(b), Reversed(Merged(c)), Reversed(Merged(d)));
        Merge32(a, b, c, d, items, count);
    }

    /// <summary>Merges 32 sorted items with the sorted items after them.</summary>
    [MethodImpl(Hot)]
    private static void Merge64(ulong* items, int count)
    {
        Eight a = Vector512.Load(items),
            b = Vector512.Load(items + 8),
            c = Vector512.Load(items + 16),
            d = Vector512.Load(items + 24);
        Eight e = Reversed(Load(items + 56, count - 56)),
            f = Reversed(Load(items + 48, count - 48));
        Eight g = Reversed(Load(items + 40, count - 40)),
            h = Reversed(Load(items + 32, count - 32));
        Order(ref a, ref e);
        Order(ref b, ref f);
        Order(ref c, ref g);
        Order(ref d, ref h);
        Merge32(a, b, c, d, items, 32);
        Merge32(e, f, g, h, items + 32, count - 32);
    }

    /// <summary>Sorts a bitonic sequence of four vectors, and stores its first items.</summary>
    [MethodImpl(Inline)]
    private static void Merge32(Eight a, Eight b, Eight c, Eight d, ulong* items, int count)
    {
        Order(ref a, ref c);
        Order(ref b, ref d);
        Order(ref a, ref b);
        Order(ref c, ref d);
        Store(Merged(a), items, count);
        Store(Merged(b), items + 8, count - 8);
        Store(Merged(c), items + 16, count - 16);
        Store(Merged(d), items + 24, count - 24);
    }

    /// <summary>The first <paramref name="count"/> items, then the largest value in the other lanes.</summary>
    [MethodImpl(Inline)]
    private static Eight Load(ulong* items, int count) =>
        Vector512.ConditionalSelect(First(count), Vector512.Load(items), Eight.AllBitsSet);

    [MethodImpl(Inline)]
    private static void Store(Eight values, ulong* items, int count) => Avx512F.MaskStore(items, First(count), values);

    [MethodImpl(Inline)]
    private static Eight First(int count) =>
        Vector512.LessThan(Vector512<long>.Indices, Vector512.Create((long)count)).AsUInt64();

    [MethodImpl(Inline)]
    private static void Order(ref Eight low, ref Eight high) =>
        (low, high) = (Vector512.Min(low, high), Vector512.Max(low, high));

    [MethodImpl(Inline)]
    private static Eight Reversed(Eight v) => Avx512F.PermuteVar8x64(v, Vector512.Create(7UL, 6, 5, 4, 3, 2, 1, 0));

    [MethodImpl(Inline)]
    private static Eight Sorted(Eight v)
    {
        v = OrderNeighbours(v);
        v = OrderNeighbours(Exchange(v, Avx512F.Permute4x64(v, 0b00_01_10_11), Vector512.Create(0, 0, Y, Y, 0, 0, Y, Y)));
        return OrderPairs(Exchange(v, Reversed(v), Vector512.Create(0, 0, 0, 0, Y, Y, Y, Y)));
    }

    /// <summary>Sorts a bitonic vector.</summary>
    [MethodImpl(Inline)]
    private static Eight Merged(Eight v) =>
        OrderPairs(Exchange(v, Avx512F.Shuffle4x128(v, v, 0b01_00_11_10), Vector512.Create(0, 0, 0, 0, Y, Y, Y, Y)));

    [MethodImpl(Inline)]
    private static Eight OrderPairs(Eight v) =>
        OrderNeighbours(Exchange(v, Avx512F.Permute4x64(v, 0b01_00_11_10), Vector512.Create(0, 0, Y, Y, 0, 0, Y, Y)));

    [MethodImpl(Inline)]
    private static Eight OrderNeighbours(Eight v) =>
        Exchange(v, Avx512F.Shuffle(v.AsUInt32(), 0b01_00_11_10).AsUInt64(), Vector512.Create(0, Y, 0, Y, 0, Y, 0, Y));

    [MethodImpl(Inline)]
    private static Eight Exchange(Eight v, Eight partners, Eight takesLarger) =>
        Vector512.ConditionalSelect(takesLarger, Vector512.Max(v, partners), Vector512.Min(v, partners));

    private static Eight* MakeOrders()
    {
        ulong* orders = (ulong*)NativeMemory.AlignedAlloc(256 * 64, 64),
            next = orders;
        for (int mask = 0; mask < 256; mask++)
        {
            for (int lane = 0; lane < 16; lane++)
            {
                if ((((mask | (~mask << 8)) >> lane) & 1) == 1)
                {
                    *next++ = (ulong)(lane & 7);
                }
            }
        }

        return (Eight*)orders;
    }
}
