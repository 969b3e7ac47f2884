using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using Four = System.Runtime.Intrinsics.Vector256<long>;

namespace SelfishDna.Counting;

/// <summary>Four items at a time.</summary>
internal readonly unsafe struct Avx2Kernel : IKernel<Four>
{
    private const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;
    private const long Y = -1;

    public static int Lanes => 4;

    public static Four* Orders { get; } = (Four*)LaneOrders.Make(lanes: 4, parts: 2, partBytes: 4);

    [MethodImpl(Inline)]
    public static Four Load(ulong* items) => Vector256.Load((long*)items);

    [MethodImpl(Inline)]
    public static Four LoadFirst(ulong* items, int count) =>
        Vector256.ConditionalSelect(First(count), Load(items), Vector256.Create(long.MaxValue));

    [MethodImpl(Inline)]
    public static void Store(Four values, ulong* items) => values.Store((long*)items);

    [MethodImpl(Inline)]
    public static void StoreFirst(Four values, ulong* items, int count) => Avx2.MaskStore((long*)items, First(count), values);

    [MethodImpl(Inline)]
    public static Four Broadcast(long value) => Vector256.Create(value);

    /// <summary>There is no minimum of 64 bits at this width, so lanes swap through their difference.</summary>
    [MethodImpl(Inline)]
    public static void Order(ref Four low, ref Four high)
    {
        Four swap = (low ^ high) & Vector256.GreaterThan(low, high);
        (low, high) = (low ^ swap, high ^ swap);
    }

    [MethodImpl(Inline)]
    public static Four Reversed(Four values) => Avx2.Permute4x64(values, 0b00_01_10_11);

    [MethodImpl(Inline)]
    public static Four Sorted(Four values)
    {
        Four v = OrderNeighbours(values);
        return OrderNeighbours(Exchange(v, Reversed(v), Vector256.Create(0, 0, Y, Y)));
    }

    [MethodImpl(Inline)]
    public static Four Merged(Four values) =>
        OrderNeighbours(Exchange(values, Avx2.Permute4x64(values, 0b01_00_11_10), Vector256.Create(0, 0, Y, Y)));

    [MethodImpl(Inline)]
    public static ulong Below(Four values, Four limits) => Vector256.LessThan(values, limits).ExtractMostSignificantBits();

    [MethodImpl(Inline)]
    public static ulong Equal(Four values, Four others) => Vector256.Equals(values, others).ExtractMostSignificantBits();

    [MethodImpl(Inline)]
    public static Four Permuted(Four values, Four order) => Avx2.PermuteVar8x32(values.AsInt32(), order.AsInt32()).AsInt64();

    [MethodImpl(Inline)]
    public static ulong Shared(ulong* items, ulong keyMask)
    {
        // Bytes 0 and 4 of each lane hold items i and i + 4. Each half gathers its four, and the halves are joined.
        Vector256<byte> both = (SharedOf(items, keyMask) | (SharedOf(items + 4, keyMask) << 32)).AsByte();
        Vector256<byte> gather = Vector256.Create(0x8080_0C04_8080_0800, 0, 0x0C04_8080_0800_8080, 0UL).AsByte();
        Vector256<ulong> halves = Avx2.Shuffle(both, gather).AsUInt64();
        return (halves.GetLower() | halves.GetUpper()).ToScalar();
    }

    [MethodImpl(Inline)]
    public static ulong AtLeast(byte* bytes, int least)
    {
        var limit = Vector256.Create((sbyte)(least - 1));
        return Vector256.GreaterThan(Vector256.Load((sbyte*)bytes), limit).ExtractMostSignificantBits()
            | ((ulong)Vector256.GreaterThan(Vector256.Load((sbyte*)bytes + 32), limit).ExtractMostSignificantBits() << 32);
    }

    [MethodImpl(Inline)]
    public static Four Heads(byte* bases, in HeadPattern<Four> pattern)
    {
        Vector256<byte> bytes = Avx2.BroadcastVector128ToVector256(bases);
        Vector256<ushort> start = Avx2.Shuffle(bytes, pattern.Start.AsByte()).AsUInt16(),
            end = Avx2.Shuffle(bytes, pattern.End.AsByte()).AsUInt16() >> 8,
            shift = pattern.Shift.AsUInt16();
        return ((start * shift) | ((end * shift) >> 8)).AsInt64();
    }

    [MethodImpl(Inline)]
    public static Four LesserHeads(Four heads, Four others) => Vector256.Min(heads.AsUInt16(), others.AsUInt16()).AsInt64();

    [MethodImpl(Inline)]
    public static ulong HeadsWithin(Four heads, Four low, Four span)
    {
        Vector256<ushort> excess = Avx2.SubtractSaturate(heads.AsUInt16() - low.AsUInt16(), span.AsUInt16());
        Vector256<short> within = Vector256.Equals(excess, Vector256<ushort>.Zero).AsInt16();
        return Sse2.PackSignedSaturate(within.GetLower(), within.GetUpper()).ExtractMostSignificantBits();
    }

    [MethodImpl(Inline)]
    private static Four First(int count) => Vector256.LessThan(Four.Indices, Vector256.Create((long)count));

    [MethodImpl(Inline)]
    private static Four OrderNeighbours(Four v) =>
        Exchange(v, Avx2.Shuffle(v.AsUInt32(), 0b01_00_11_10).AsInt64(), Vector256.Create(0, Y, 0, Y));

    [MethodImpl(Inline)]
    private static Four Exchange(Four v, Four partners, Four takesLarger) =>
        Avx.BlendVariable(v.AsDouble(), partners.AsDouble(), (Vector256.GreaterThan(v, partners) ^ takesLarger).AsDouble())
            .AsInt64();

    /// <summary>The exponent of a double counts the leading zeros, as a key and its stop bit lie within the top 52 bits.</summary>
    [MethodImpl(Inline)]
    private static Vector256<ulong> SharedOf(ulong* items, ulong keyMask)
    {
        const double Mantissa = 1L << 52;
        Vector256<ulong> a = Vector256.Load(items - 1) & Vector256.Create(keyMask),
            b = Vector256.Load(items) & Vector256.Create(keyMask),
            ends = (a ^ b) | (a & -a) | (b & -b);
        Vector256<double> value = ((ends >> 12).AsDouble() | Vector256.Create(Mantissa)) - Vector256.Create(Mantissa);
        return (Vector256.Create(1023UL + 51) - (value.AsUInt64() >> 52)) >> 1;
    }
}
