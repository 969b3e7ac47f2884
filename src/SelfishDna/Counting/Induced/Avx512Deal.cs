using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using Sixteen = System.Runtime.Intrinsics.Vector512<uint>;

namespace SelfishDna.Counting;

/// <summary>
/// Deals a <see cref="Level"/> by the base that each suffix gains, sixteen at a time. It rests on compressing and on storing
/// chosen bytes, which narrower vectors lack. A suffix's lane has a byte for each base, with the least shared since that was last gained.
/// </summary>
internal static unsafe class Avx512Deal
{
    private const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public static void Run(in Level level, in Level next, long* starts)
    {
        uint* before = level.Before,
            nextBefore = next.Before;
        byte* shared = level.Shared,
            nextShared = next.Shared;
        (long a, long c, long g, long t) = (starts[0], starts[1], starts[2], starts[3]);
        Sixteen carried = Sixteen.Zero;
        for (long i = 0, count = level.Count; i < count; i += Sixteen.Count)
        {
            // The base that is gained, times eight. A suffix that is done gets a shift that leaves nothing.
            Sixteen bases = Vector512.Load(before + i),
                goes = Vector512.GreaterThan(bases, Sixteen.One) & First(count - i),
                shift = Vector512.ConditionalSelect(goes, (bases & Vector512.Create(3u)) << 3, Vector512.Create(32u)),
                resets = Avx512F.ShiftLeftLogicalVariable(Vector512.Create(0xFFu), shift),
                lows = Lows(Avx512F.ConvertToVector512UInt32(Vector128.Load(shared + i)) * 0x01010101, resets, carried),
                least = Avx512F.ShiftRightLogicalVariable(lows, shift);
            carried = Avx512F.PermuteVar16x32(lows | resets, Vector512.Create(15u));
            bases >>= 2;
            a += Put(shift, 0, bases, least, nextBefore + a, nextShared + a);
            c += Put(shift, 8, bases, least, nextBefore + c, nextShared + c);
            g += Put(shift, 16, bases, least, nextBefore + g, nextShared + g);
            t += Put(shift, 24, bases, least, nextBefore + t, nextShared + t);
        }
    }

    /// <summary>The running minimum of each byte, which starts afresh after a lane that resets it. The reach doubles at each step.</summary>
    [MethodImpl(Inline)]
    private static Sixteen Lows(Sixteen lows, Sixteen resets, Sixteen carried)
    {
        Sixteen none = Sixteen.Zero,
            all = Sixteen.AllBitsSet,
            cut = Avx512F.AlignRight32(resets, none, 15);
        lows = Least(lows, Avx512F.AlignRight32(lows, all, 15) | cut);
        cut |= Avx512F.AlignRight32(cut, none, 15);
        lows = Least(lows, Avx512F.AlignRight32(lows, all, 14) | cut);
        cut |= Avx512F.AlignRight32(cut, none, 14);
        lows = Least(lows, Avx512F.AlignRight32(lows, all, 12) | cut);
        cut |= Avx512F.AlignRight32(cut, none, 12);
        lows = Least(lows, Avx512F.AlignRight32(lows, all, 8) | cut);
        return Least(lows, carried | cut | Avx512F.AlignRight32(cut, none, 8));
    }

    /// <summary>Writes the suffixes with one shift, and returns their number.</summary>
    [MethodImpl(Inline)]
    private static long Put(Sixteen shift, uint wanted, Sixteen bases, Sixteen least, uint* before, byte* shared)
    {
        Sixteen chosen = Vector512.Equals(shift, Vector512.Create(wanted));
        long count = (long)ulong.PopCount(chosen.ExtractMostSignificantBits());
        Avx512F.MaskStore(before, First(count), Avx512F.Compress(Sixteen.Zero, chosen, bases));
        Avx512BW.VL.MaskStore(
            shared,
            Vector128.LessThan(Vector128<byte>.Indices, Vector128.Create((byte)count)),
            Avx512F.ConvertToVector128Byte(Avx512F.Compress(Sixteen.Zero, chosen, least))
        );
        return count;
    }

    [MethodImpl(Inline)]
    private static Sixteen Least(Sixteen one, Sixteen other) => Vector512.Min(one.AsByte(), other.AsByte()).AsUInt32();

    [MethodImpl(Inline)]
    private static Sixteen First(long count) => Vector512.LessThan(Sixteen.Indices, Vector512.Create((uint)count));
}
