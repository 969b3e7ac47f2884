using System.Runtime.CompilerServices;

namespace SelfishDna.Counting;

/// <summary>Bitonic networks for up to eight vectors of items.</summary>
internal static unsafe class SortingNetwork<TKernel, T>
    where TKernel : struct, IKernel<T>
    where T : unmanaged
{
    private const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;
    private const MethodImplOptions Hot = MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining;

    /// <summary>The most items that <see cref="Sort"/> takes.</summary>
    public static int Most
    {
        [MethodImpl(Inline)]
        get => 8 * TKernel.Lanes;
    }

    [MethodImpl(Inline)]
    public static void Sort(ulong* items, int count)
    {
        int half = 4 * TKernel.Lanes;
        if (count <= TKernel.Lanes)
        {
            SortOne(items, count);
        }
        else if (count <= 2 * TKernel.Lanes)
        {
            SortTwo(items, count);
        }
        else if (count <= half)
        {
            SortFour(items, count);
        }
        else
        {
            SortFour(items, half);
            SortFour(items + half, count - half);
            MergeEight(items, count);
        }
    }

    [MethodImpl(Hot)]
    private static void SortOne(ulong* items, int count) => Store(TKernel.Sorted(Load(items, count, 0)), items, count, 0);

    [MethodImpl(Hot)]
    private static void SortTwo(ulong* items, int count)
    {
        T a = TKernel.Sorted(TKernel.Load(items)),
            b = TKernel.Reversed(TKernel.Sorted(Load(items, count, 1)));
        TKernel.Order(ref a, ref b);
        TKernel.Store(TKernel.Merged(a), items);
        Store(TKernel.Merged(b), items, count, 1);
    }

    [MethodImpl(Hot)]
    private static void SortFour(ulong* items, int count)
    {
        T a = TKernel.Sorted(Load(items, count, 0)),
            b = TKernel.Reversed(TKernel.Sorted(Load(items, count, 1))),
            c = TKernel.Sorted(Load(items, count, 2)),
            d = TKernel.Reversed(TKernel.Sorted(Load(items, count, 3)));
        TKernel.Order(ref a, ref b);
        TKernel.Order(ref d, ref c);
        MergeFour(
            TKernel.Merged(a),
            TKernel.Merged(b),
            TKernel.Reversed(TKernel.Merged(c)),
            TKernel.Reversed(TKernel.Merged(d)),
            items,
            count
        );
    }

    /// <summary>Merges four sorted vectors with the sorted items after them.</summary>
    [MethodImpl(Hot)]
    private static void MergeEight(ulong* items, int count)
    {
        int lanes = TKernel.Lanes;
        T a = TKernel.Load(items),
            b = TKernel.Load(items + lanes),
            c = TKernel.Load(items + (2 * lanes)),
            d = TKernel.Load(items + (3 * lanes)),
            e = TKernel.Reversed(Load(items, count, 7)),
            f = TKernel.Reversed(Load(items, count, 6)),
            g = TKernel.Reversed(Load(items, count, 5)),
            h = TKernel.Reversed(Load(items, count, 4));
        TKernel.Order(ref a, ref e);
        TKernel.Order(ref b, ref f);
        TKernel.Order(ref c, ref g);
        TKernel.Order(ref d, ref h);
        MergeFour(a, b, c, d, items, 4 * lanes);
        MergeFour(e, f, g, h, items + (4 * lanes), count - (4 * lanes));
    }

    /// <summary>Sorts a bitonic sequence of four vectors, and stores its first items.</summary>
    [MethodImpl(Inline)]
    private static void MergeFour(T a, T b, T c, T d, ulong* items, int count)
    {
        TKernel.Order(ref a, ref c);
        TKernel.Order(ref b, ref d);
        TKernel.Order(ref a, ref b);
        TKernel.Order(ref c, ref d);
        Store(TKernel.Merged(a), items, count, 0);
        Store(TKernel.Merged(b), items, count, 1);
        Store(TKernel.Merged(c), items, count, 2);
        Store(TKernel.Merged(d), items, count, 3);
    }

    [MethodImpl(Inline)]
    private static T Load(ulong* items, int count, int vector) =>
        TKernel.LoadFirst(items + (vector * TKernel.Lanes), count - (vector * TKernel.Lanes));

    [MethodImpl(Inline)]
    private static void Store(T values, ulong* items, int count, int vector) =>
        TKernel.StoreFirst(values, items + (vector * TKernel.Lanes), count - (vector * TKernel.Lanes));
}
