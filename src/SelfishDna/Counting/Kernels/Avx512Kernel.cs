using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using Eight = System.Runtime.Intrinsics.Vector512<long>;

namespace SelfishDna.Counting;

/// <summary>Eight items at a time.</summary>
internal readonly unsafe struct Avx512Kernel : IKernel<Eight>
{
    private const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;
    private const long Y = -1;

    public static int Lanes => 8;

    public static Eight* Orders { get; } = (Eight*)LaneOrders.Make(lanes: 8, parts: 1, partBytes: 8);

    [MethodImpl(Inline)]
    public static Eight Load(ulong* items) => Vector512.Load((long*)items);

    [MethodImpl(Inline)]
    public static Eight LoadFirst(ulong* items, int count) =>
        Vector512.ConditionalSelect(First(count), Load(items), Vector512.Create(long.MaxValue));

    [MethodImpl(Inline)]
    public static void Store(Eight values, ulong* items) => values.Store((long*)items);

    [MethodImpl(Inline)]
    public static void StoreFirst(Eight values, ulong* items, int count) => Avx512F.MaskStore((long*)items, First(count), values);

    [MethodImpl(Inline)]
    public static Eight Broadcast(long value) => Vector512.Create(value);

    [MethodImpl(Inline)]
    public static void Order(ref Eight low, ref Eight high) => (low, high) = (Vector512.Min(low, high), Vector512.Max(low, high));

    [MethodImpl(Inline)]
    public static Eight Reversed(Eight values) => Avx512F.PermuteVar8x64(values, Vector512.Create(7, 6, 5, 4, 3, 2, 1, 0));

    [MethodImpl(Inline)]
    public static Eight Sorted(Eight values)
    {
        Eight v = OrderNeighbours(values);
        v = OrderNeighbours(Exchange(v, Avx512F.Permute4x64(v, 0b00_01_10_11), Vector512.Create(0, 0, Y, Y, 0, 0, Y, Y)));
        return OrderPairs(Exchange(v, Reversed(v), Vector512.Create(0, 0, 0, 0, Y, Y, Y, Y)));
    }

    [MethodImpl(Inline)]
    public static Eight Merged(Eight values) =>
        OrderPairs(Exchange(values, Avx512F.Shuffle4x128(values, values, 0b01_00_11_10), Vector512.Create(0, 0, 0, 0, Y, Y, Y, Y)));

    [MethodImpl(Inline)]
    public static ulong Below(Eight values, Eight limits) => Vector512.LessThan(values, limits).ExtractMostSignificantBits();

    [MethodImpl(Inline)]
    public static ulong Equal(Eight values, Eight others) => Vector512.Equals(values, others).ExtractMostSignificantBits();

    [MethodImpl(Inline)]
    public static Eight Permuted(Eight values, Eight order) => Avx512F.PermuteVar8x64(values, order);

    [MethodImpl(Inline)]
    public static ulong Shared(ulong* items, ulong keyMask)
    {
        Vector512<ulong> a = Vector512.Load(items - 1) & Vector512.Create(keyMask),
            b = Vector512.Load(items) & Vector512.Create(keyMask);
        return Avx512F.ConvertToVector128Byte(Avx512CD.LeadingZeroCount((a ^ b) | (a & -a) | (b & -b)) >> 1).AsUInt64().ToScalar();
    }

    [MethodImpl(Inline)]
    public static ulong AtLeast(byte* bytes, int least) =>
        Vector512.GreaterThanOrEqual(Vector512.Load(bytes), Vector512.Create((byte)least)).ExtractMostSignificantBits();

    [MethodImpl(Inline)]
    public static Eight Heads(byte* bases, in HeadPattern<Eight> pattern)
    {
        Vector512<byte> bytes = Avx512F.BroadcastVector128ToVector512((uint*)bases).AsByte();
        Vector512<ushort> start = Avx512BW.Shuffle(bytes, pattern.Start.AsByte()).AsUInt16(),
            end = Avx512BW.Shuffle(bytes, pattern.End.AsByte()).AsUInt16() >> 8,
            shift = pattern.Shift.AsUInt16();
        return ((start * shift) | ((end * shift) >> 8)).AsInt64();
    }

    [MethodImpl(Inline)]
    public static Eight LesserHeads(Eight heads, Eight others) => Vector512.Min(heads.AsUInt16(), others.AsUInt16()).AsInt64();

    [MethodImpl(Inline)]
    public static ulong HeadsWithin(Eight heads, Eight low, Eight span) =>
        Vector512.LessThanOrEqual(heads.AsUInt16() - low.AsUInt16(), span.AsUInt16()).ExtractMostSignificantBits();

    [MethodImpl(Inline)]
    private static Eight First(int count) => Vector512.LessThan(Eight.Indices, Vector512.Create((long)count));

    [MethodImpl(Inline)]
    private static Eight OrderPairs(Eight v) =>
        OrderNeighbours(Exchange(v, Avx512F.Permute4x64(v, 0b01_00_11_10), Vector512.Create(0, 0, Y, Y, 0, 0, Y, Y)));

    [MethodImpl(Inline)]
    private static Eight OrderNeighbours(Eight v) =>
        Exchange(v, Avx512F.Shuffle(v.AsUInt32(), 0b01_00_11_10).AsInt64(), Vector512.Create(0, Y, 0, Y, 0, Y, 0, Y));

    [MethodImpl(Inline)]
    private static Eight Exchange(Eight v, Eight partners, Eight takesLarger) =>
        Vector512.ConditionalSelect(takesLarger, Vector512.Max(v, partners), Vector512.Min(v, partners));
}
