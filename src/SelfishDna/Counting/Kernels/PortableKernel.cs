using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Two = System.Runtime.Intrinsics.Vector128<long>;

namespace SelfishDna.Counting;

/// <summary>Two items at a time, in instructions that ARM and every x86 have.</summary>
internal readonly unsafe struct PortableKernel : IKernel<Two>
{
    private const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    public static int Lanes => 2;

    public static Two* Orders { get; } = (Two*)LaneOrders.Make(lanes: 2, parts: 8, partBytes: 1);

    [MethodImpl(Inline)]
    public static Two Load(ulong* items) => Vector128.Load((long*)items);

    [MethodImpl(Inline)]
    public static Two LoadFirst(ulong* items, int count) =>
        Vector128.ConditionalSelect(First(count), Load(items), Vector128.Create(long.MaxValue));

    [MethodImpl(Inline)]
    public static void Store(Two values, ulong* items) => values.Store((long*)items);

    [MethodImpl(Inline)]
    public static void StoreFirst(Two values, ulong* items, int count)
    {
        if (count >= 2)
        {
            Store(values, items);
        }
        else if (count == 1)
        {
            *items = (ulong)values.ToScalar();
        }
    }

    [MethodImpl(Inline)]
    public static Two Broadcast(long value) => Vector128.Create(value);

    /// <summary>There is no minimum of 64 bits at this width, so lanes swap through their difference.</summary>
    [MethodImpl(Inline)]
    public static void Order(ref Two low, ref Two high)
    {
        Two swap = (low ^ high) & Vector128.GreaterThan(low, high);
        (low, high) = (low ^ swap, high ^ swap);
    }

    [MethodImpl(Inline)]
    public static Two Reversed(Two values) => Vector128.Shuffle(values, Vector128.Create(1, 0));

    [MethodImpl(Inline)]
    public static Two Sorted(Two values)
    {
        Two partners = Reversed(values);
        return Vector128.ConditionalSelect(Vector128.GreaterThan(values, partners) ^ Vector128.Create(0, -1), partners, values);
    }

    [MethodImpl(Inline)]
    public static Two Merged(Two values) => Sorted(values);

    [MethodImpl(Inline)]
    public static ulong Below(Two values, Two limits) => Vector128.LessThan(values, limits).ExtractMostSignificantBits();

    [MethodImpl(Inline)]
    public static ulong Equal(Two values, Two others) => Vector128.Equals(values, others).ExtractMostSignificantBits();

    [MethodImpl(Inline)]
    public static Two Permuted(Two values, Two order) => Vector128.ShuffleNative(values.AsByte(), order.AsByte()).AsInt64();

    [MethodImpl(Inline)]
    public static ulong Shared(ulong* items, ulong keyMask)
    {
        Vector128<ulong> lanes =
            SharedOf(items, keyMask)
            | (SharedOf(items + 2, keyMask) << 16)
            | (SharedOf(items + 4, keyMask) << 32)
            | (SharedOf(items + 6, keyMask) << 48);
        return lanes[0] | (lanes[1] << 8);
    }

    [MethodImpl(Inline)]
    public static ulong AtLeast(byte* bytes, int least)
    {
        var limit = Vector128.Create((sbyte)(least - 1));
        return Above(bytes, limit)
            | (Above(bytes + 16, limit) << 16)
            | (Above(bytes + 32, limit) << 32)
            | (Above(bytes + 48, limit) << 48);
    }

    [MethodImpl(Inline)]
    public static Two Heads(byte* bases, in HeadPattern<Two> pattern)
    {
        Vector128<byte> bytes = Vector128.Load(bases);
        Vector128<ushort> start = Vector128.ShuffleNative(bytes, pattern.Start.AsByte()).AsUInt16(),
            end = Vector128.ShuffleNative(bytes, pattern.End.AsByte()).AsUInt16() >> 8,
            shift = pattern.Shift.AsUInt16();
        return ((start * shift) | ((end * shift) >> 8)).AsInt64();
    }

    [MethodImpl(Inline)]
    public static Two LesserHeads(Two heads, Two others) => Vector128.Min(heads.AsUInt16(), others.AsUInt16()).AsInt64();

    [MethodImpl(Inline)]
    public static ulong HeadsWithin(Two heads, Two low, Two span) =>
        Vector128.LessThanOrEqual(heads.AsUInt16() - low.AsUInt16(), span.AsUInt16()).ExtractMostSignificantBits();

    [MethodImpl(Inline)]
    private static Two First(int count) => Vector128.LessThan(Two.Indices, Vector128.Create((long)count));

    [MethodImpl(Inline)]
    private static ulong Above(byte* bytes, Vector128<sbyte> limit) =>
        Vector128.GreaterThan(Vector128.Load((sbyte*)bytes), limit).ExtractMostSignificantBits();

    /// <summary>The exponent of a double counts the leading zeros, as a key and its stop bit lie within the top 52 bits.</summary>
    [MethodImpl(Inline)]
    private static Vector128<ulong> SharedOf(ulong* items, ulong keyMask)
    {
        const double Mantissa = 1L << 52;
        Vector128<ulong> a = Vector128.Load(items - 1) & Vector128.Create(keyMask),
            b = Vector128.Load(items) & Vector128.Create(keyMask),
            ends = (a ^ b) | (a & -a) | (b & -b);
        Vector128<double> value = ((ends >> 12).AsDouble() | Vector128.Create(Mantissa)) - Vector128.Create(Mantissa);
        return (Vector128.Create(1023UL + 51) - (value.AsUInt64() >> 52)) >> 1;
    }
}
