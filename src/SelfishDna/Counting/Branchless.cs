using System.Runtime.CompilerServices;

namespace SelfishDna.Counting;

/// <summary>Arithmetic for loops in which the compiler would make a branch that the processor cannot predict.</summary>
internal static class Branchless
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static long Least(long a, long b) => a + ((b - a) & ((b - a) >> 63));
}
