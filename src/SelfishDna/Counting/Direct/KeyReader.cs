using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;

namespace SelfishDna.Counting;

/// <summary>Reads up to <paramref name="reach"/> further bases, at most 56, of items that share their first <paramref name="depth"/>.</summary>
internal readonly unsafe struct KeyReader(SuffixText text, long depth, int reach)
{
    private const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    private readonly byte* bases = text.Bases;

    // For a single k no item ends early, so any memory will do for the marks.
    private readonly byte* ends = text.Ends == null ? text.Bases : text.Ends;
    private readonly ulong placeMask = text.PlaceMask,
        endsEarly = text.EndsEarly,
        stop = 1UL << reach;
    private readonly long lastByte = Math.Max(0, (reach / 4) - 4) + 7;

    /// <summary>Asks for what an item will read. Past the last item that is a stray address, which is harmless.</summary>
    [MethodImpl(Inline)]
    public void Prefetch(ulong item)
    {
        if (Sse.IsSupported)
        {
            long next = Next(item);
            Sse.Prefetch1(bases + (next >> 2));
            Sse.Prefetch1(bases + (next >> 2) + lastByte);
            Sse.Prefetch1(ends + ((next >> 3) & IfEarly(item)));
        }
    }

    /// <summary>The bases within reach before the item's run ends. Most items read only the first marks, which stay in the cache.</summary>
    [MethodImpl(Inline)]
    public long Length(ulong item)
    {
        long last = Next(item) - 1,
            early = IfEarly(item);
        ulong marks = Unsafe.ReadUnaligned<ulong>(ends + ((last >> 3) & early)) >> (int)(last & 7);
        return BitOperations.TrailingZeroCount((marks & (ulong)early) | stop);
    }

    [MethodImpl(Inline)]
    public ulong Key(ulong item, long skip, long length) =>
        SuffixText.Key(SuffixText.WordAt(bases, Next(item) + skip), (int)length);

    [MethodImpl(Inline)]
    public ulong Position(ulong item) => item & (placeMask | endsEarly);

    [MethodImpl(Inline)]
    private long Next(ulong item) => (long)(item & placeMask) + depth;

    [MethodImpl(Inline)]
    private long IfEarly(ulong item) => -(long)(item & endsEarly) >> 63;
}
