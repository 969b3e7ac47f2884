using System.Runtime.CompilerServices;

namespace SelfishDna.Counting;

/// <summary>
/// A seed as one 64-bit item: a key and its stop bit, then the payload. That is the seed's position, the steps back over the
/// suffixes that follow from it, and its length up to the largest k.
/// </summary>
internal readonly unsafe struct SeedLayout(SuffixText text, int deepest)
{
    /// <summary>The most steps: their bases and a stop bit then fit in 32 bits.</summary>
    public const int MostSteps = (1 << StepBits) - 1;

    /// <summary>The largest k, which is also the most that the kernels compare in a byte.</summary>
    public const int MostLength = (1 << LengthBits) - 1;

    /// <summary>The bases before a seed that are read with it.</summary>
    public const int Lead = MostSteps + 1;

    private const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;
    private const int StepBits = 4,
        LengthBits = 7;

    private const int Lengths = 2 * (MostLength + 1);

    private static readonly ulong[] StopTable = MakeStops();

    /// <summary>The largest k.</summary>
    public int Deepest => deepest;

    /// <summary>All of an item that is not its key.</summary>
    public ulong PayloadMask { get; } = ((text.PlaceMask + 1) << (StepBits + LengthBits)) - 1;

    [MethodImpl(Inline)]
    public static ulong Payload(long position, long steps, long length) =>
        (ulong)((position << (StepBits + LengthBits)) | (steps << LengthBits) | length);

    [MethodImpl(Inline)]
    public static long Position(ulong payload) => (long)(payload >> (StepBits + LengthBits));

    [MethodImpl(Inline)]
    public static int Steps(ulong payload) => (int)(payload >> LengthBits) & MostSteps;

    [MethodImpl(Inline)]
    public static long Length(ulong payload) => (long)payload & MostLength;

    /// <summary>For keys of at most a number of bases, the stop bit of a suffix by the bases that it has left, which may be negative.</summary>
    public static ulong* Stops(int step) => (ulong*)Unsafe.AsPointer(ref StopTable[(step * Lengths) + MostLength]);

    /// <summary>The bases of a word up to a stop bit, and that bit.</summary>
    [MethodImpl(Inline)]
    public static ulong Key(ulong word, ulong stop) => (word | stop) & (0 - stop);

    /// <summary>The payload of a seed whose text has been copied to another position.</summary>
    [MethodImpl(Inline)]
    public static ulong Moved(ulong payload, long position) => Payload(position, 0, 0) | (payload & (Payload(1, 0, 0) - 1));

    /// <summary>The bases in the key of an item at some depth.</summary>
    public int KeyLength(int depth) => Math.Min(SuffixText.BasesBeside(PayloadMask), deepest - depth);

    private static ulong[] MakeStops()
    {
        ulong[] stops = GC.AllocateArray<ulong>(SuffixText.SureBases * Lengths, pinned: true);
        for (int i = 0; i < stops.Length; i++)
        {
            stops[i] = SuffixText.Key(0, Math.Clamp((i % Lengths) - MostLength, 0, i / Lengths));
        }

        return stops;
    }
}
