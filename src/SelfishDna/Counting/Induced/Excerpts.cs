using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace SelfishDna.Counting;

/// <summary>
/// Copies the text around many seeds into a small text, in the order of the seeds. It visits the input region by region: a
/// random read costs more the larger the input is, and one near the last does not.
/// </summary>
[SkipLocalsInit]
internal sealed unsafe class Excerpts(SuffixText text, SeedLayout layout, int capacity) : IDisposable
{
    private const MethodImplOptions Hot = MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining;
    private const int RegionBits = 8;

    /// <summary>How many seeds ahead memory is asked for: enough to cover its latency.</summary>
    private const int Ahead = 32;

    /// <summary>A visit holds the seed's index in this many bits, and above them the byte at which its excerpt starts.</summary>
    private const int IndexBits = 28;

    private readonly long size = SizeFor(layout.Deepest);
    private readonly NativeBuffer memory = new(BytesFor(layout, capacity));

    /// <summary>The most seeds at a time.</summary>
    public int Capacity => capacity;

    public static long BytesFor(SeedLayout layout, int capacity) => capacity * (SizeFor(layout.Deepest) + sizeof(long));

    /// <summary>Returns the small text, and gives the items their positions in it in place of their keys.</summary>
    public byte* Gather(ulong* items, int count)
    {
        long* visits = (long*)(memory.Start + (capacity * size));
        Plan(items, count, visits);
        Copy(visits, count);
        return memory.Start;
    }

    public void Dispose() => memory.Dispose();

    /// <summary>Whole vectors, for a seed anywhere in its byte.</summary>
    private static long SizeFor(int deepest) => (((SeedLayout.Lead + deepest + 3 + 3) / 4) + 15) & ~15;

    [MethodImpl(Hot)]
    private void Plan(ulong* items, long count, long* visits)
    {
        (ulong payloadMask, long bases) = (layout.PayloadMask, 4 * size);
        int drop = BitOperations.PopCount(payloadMask) - RegionBits;
        Span<int> regions = stackalloc int[1 << RegionBits];
        regions.Clear();
        int* cursors = (int*)Unsafe.AsPointer(ref regions[0]);
        for (long i = 0; i < count; i++)
        {
            cursors[(items[i] & payloadMask) >> drop]++;
        }

        for (int region = 0, sum = 0; region < regions.Length; region++)
        {
            (cursors[region], sum) = (sum, sum + cursors[region]);
        }

        for (long i = 0, moved = SeedLayout.Lead; i < count; i++, moved += bases)
        {
            ulong payload = items[i] & payloadMask;
            long position = SeedLayout.Position(payload);
            visits[cursors[payload >> drop]++] = (position >> 2 << IndexBits) | i;
            items[i] = SeedLayout.Moved(payload, moved + (position & 3));
        }
    }

    [MethodImpl(Hot)]
    private void Copy(long* visits, long count)
    {
        const long Index = (1L << IndexBits) - 1;
        byte* from = text.Bases - (SeedLayout.Lead / 4),
            to = memory.Start;
        long bytes = size;
        for (long i = 0; i < count; i++)
        {
            if (Sse.IsSupported)
            {
                long ahead = visits[i + Ahead];
                Sse.Prefetch0(from + (ahead >> IndexBits));
                Sse.Prefetch0(from + (ahead >> IndexBits) + bytes - 1);
                Sse.Prefetch0(to + ((ahead & Index) * bytes));
            }

            byte* source = from + (visits[i] >> IndexBits),
                target = to + ((visits[i] & Index) * bytes);
            for (long done = 0; done < bytes; done += Vector128<byte>.Count)
            {
                Vector128.Load(source + done).Store(target + done);
            }
        }
    }
}
