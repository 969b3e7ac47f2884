using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace SelfishDna.Counting;

/// <summary>The sets of instructions for which the counter has a kernel.</summary>
internal enum Kernel
{
    /// <summary>Vectors of 128 bits, which every processor has or the runtime imitates.</summary>
    Portable,
    Avx2,
    Avx512,
}

/// <summary>Which kernels this processor can run.</summary>
internal static class Kernels
{
    public static Kernel Fastest => Enum.GetValues<Kernel>().Last(CanRun);

    public static bool CanRun(Kernel kernel) =>
        kernel switch
        {
            Kernel.Avx512 => Avx512F.IsSupported && Avx512BW.IsSupported && Avx512CD.IsSupported,
            Kernel.Avx2 => Avx2.IsSupported,
            _ => true,
        };
}

/// <summary>
/// All that the counter does differently at each width of vector. Items are ordered as signed numbers, which every width can
/// compare; any order that keeps a common prefix together would do.
/// </summary>
/// <typeparam name="T">A vector, such as <see cref="Vector256{T}"/>.</typeparam>
internal unsafe interface IKernel<T>
    where T : unmanaged
{
    /// <summary>The items in a vector.</summary>
    static abstract int Lanes { get; }

    static abstract T Load(ulong* items);

    /// <summary>The first <paramref name="count"/> items, which may be none, then the largest value. It reads a whole vector.</summary>
    static abstract T LoadFirst(ulong* items, int count);

    static abstract void Store(T values, ulong* items);

    static abstract void StoreFirst(T values, ulong* items, int count);

    static abstract T Broadcast(long value);

    /// <summary>Lane by lane, puts the lesser in one vector and the greater in the other.</summary>
    static abstract void Order(ref T low, ref T high);

    static abstract T Reversed(T values);

    static abstract T Sorted(T values);

    /// <summary>Sorts a bitonic vector.</summary>
    static abstract T Merged(T values);

    /// <summary>A bit for each lane that is below the other vector's.</summary>
    static abstract ulong Below(T values, T limits);

    /// <summary>A bit for each lane that equals the other vector's.</summary>
    static abstract ulong Equal(T values, T others);

    /// <summary>For each mask, the permutation that gives its lanes and then the rest. Read it once, ahead of a loop: that costs a test.</summary>
    static abstract T* Orders { get; }

    static abstract T Permuted(T values, T order);

    /// <summary>A byte for each of eight items: the bases that its key shares with the one before, up to either's stop bit.</summary>
    static abstract ulong Shared(ulong* items, ulong keyMask);

    /// <summary>A bit for each of 64 bytes, all below 128, that is at least <paramref name="least"/>.</summary>
    static abstract ulong AtLeast(byte* bytes, int least);

    /// <summary>In lanes of 16 bits, eight bases from each of several positions within 16 bytes, as <see cref="HeadPattern{T}"/> says.</summary>
    static abstract T Heads(byte* bases, in HeadPattern<T> pattern);

    static abstract T LesserHeads(T heads, T others);

    /// <summary>A bit for each head from <paramref name="low"/> to that plus <paramref name="span"/>, both broadcast in 16 bits.</summary>
    static abstract ulong HeadsWithin(T heads, T low, T span);
}
