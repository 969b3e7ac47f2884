using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;

namespace SelfishDna.Counting;

/// <summary>
/// Makes items of a batch of suffixes and deals them to their buckets. Each step is a short loop of its own: writes that miss the
/// cache then overlap, where one long loop would wait for them.
/// </summary>
[SkipLocalsInit]
internal sealed unsafe class ItemWriter(SuffixText text, SuffixFilter filter, Pass pass, long* cursors)
{
    /// <summary>The most suffixes in a batch, which then stays in the first cache.</summary>
    public const int Batch = 512;

    /// <summary>A suffix comes as its position, and from this bit on the bases before its run ends, or any number above the largest k.</summary>
    public const int LengthBit = 40;

    public const long PositionBits = (1L << LengthBit) - 1;

    private const MethodImplOptions Hot = MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining;

    /// <summary>Two cache lines of items: a bucket asks for its memory this far ahead.</summary>
    private const int Ahead = 16;

    [MethodImpl(Hot)]
    public void Write(long* suffixes, int count)
    {
        ulong* items = stackalloc ulong[Batch];
        uint* buckets = stackalloc uint[Batch];
        switch (pass.Layout)
        {
            case ItemLayout.Whole:
                MakeWhole(suffixes, count, items, buckets);
                Deal(items, buckets, count);
                break;
            case ItemLayout.Positioned when text.Ends == null:
                MakeOfOneLength(suffixes, count, items, buckets);
                Deal(items, buckets, count);
                break;
            case ItemLayout.Positioned:
                MakeKeys(suffixes, count, items, buckets);
                AddPositions(suffixes, count, items);
                Deal(items, buckets, count);
                break;
            default:
                MakeKeys(suffixes, count, items, buckets);
                MakeCarried(suffixes, count);
                DealBoth(items, (ulong*)suffixes, buckets, count);
                break;
        }
    }

    /// <summary>
    /// Takes the lesser strand of each window and writes its item in one go, which is the common case of a genome. It writes nothing
    /// and returns false for another layout, or if one load cannot tell some window from its reverse complement.
    /// </summary>
    [MethodImpl(Hot)]
    public bool TryWriteLesser(long* suffixes, int count)
    {
        ulong* items = stackalloc ulong[Batch];
        uint* buckets = stackalloc uint[Batch];
        if (pass.Layout != ItemLayout.Positioned || filter.Prefix.Length > 0 || !MakeLesser(suffixes, count, items, buckets))
        {
            return false;
        }

        Deal(items, buckets, count);
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Put(ulong* place, ulong item)
    {
        *place = item;
        if (Sse.IsSupported)
        {
            Sse.Prefetch1(place + Ahead);
        }
    }

    [MethodImpl(Hot)]
    private void MakeWhole(long* suffixes, int count, ulong* items, uint* buckets)
    {
        byte* bases = text.Bases;
        (long skip, int bucketBits) = (filter.Prefix.Length, 2 * filter.Width);
        ulong keyMask = ulong.MaxValue << (64 - (2 * pass.KeyLength));
        for (long i = 0; i < count; i++)
        {
            // One load is not sure to hold the key, so a second gives the rest. Where they overlap they agree.
            long position = (suffixes[i] & PositionBits) + skip;
            ulong word = SuffixText.WordAt(bases, position);
            items[i] = ((word << bucketBits) | (SuffixText.WordAt(bases + 4, position) >> (32 - bucketBits))) & keyMask;
            buckets[i] = (uint)(word >> -bucketBits);
        }
    }

    /// <summary>For one k, every suffix has a key of full length.</summary>
    [MethodImpl(Hot)]
    private void MakeOfOneLength(long* suffixes, int count, ulong* items, uint* buckets)
    {
        byte* bases = text.Bases;
        (long skip, int bucketBits, int length) = (filter.Prefix.Length, 2 * filter.Width, pass.KeyLength);
        ulong stop = SuffixText.Key(0, length);
        for (long i = 0; i < count; i++)
        {
            long position = suffixes[i] & PositionBits;
            ulong word = SuffixText.WordAt(bases, position + skip);
            items[i] = (((word << bucketBits) | stop) & (0 - stop)) | (ulong)position;
            buckets[i] = (uint)(word >> -bucketBits);
        }
    }

    [MethodImpl(Hot)]
    private bool MakeLesser(long* suffixes, int count, ulong* items, uint* buckets)
    {
        const int Unsure = 64 - (2 * SuffixText.SureBases);
        byte* bases = text.Bases;
        (long mirrors, int bucketBits) = (text.Mirror(0, filter.MinLength), 2 * filter.Width);
        ulong stop = SuffixText.Key(0, pass.KeyLength);
        for (long i = 0; i < count; i++)
        {
            long window = suffixes[i] & PositionBits,
                forward = (long)(SuffixText.WordAt(bases, window) >> Unsure),
                difference = (long)(SuffixText.WordAt(bases, mirrors - window) >> Unsure) - forward,
                reversed = difference >> 63;
            if (difference == 0)
            {
                return false;
            }

            ulong word = (ulong)(forward + (difference & reversed)) << Unsure;
            items[i] = (((word << bucketBits) | stop) & (0 - stop)) | (ulong)(window + ((mirrors - (2 * window)) & reversed));
            buckets[i] = (uint)(word >> -bucketBits);
        }

        return true;
    }

    [MethodImpl(Hot)]
    private void MakeKeys(long* suffixes, int count, ulong* items, uint* buckets)
    {
        byte* bases = text.Bases;
        (long skip, int bucketBits, long depth, long length) = (
            filter.Prefix.Length,
            2 * filter.Width,
            pass.Depth,
            pass.KeyLength
        );
        for (long i = 0; i < count; i++)
        {
            long suffix = suffixes[i];
            ulong word = SuffixText.WordAt(bases, (suffix & PositionBits) + skip);
            items[i] = SuffixText.Key(word << bucketBits, (int)Branchless.Least(length, (suffix >> LengthBit) - depth));
            buckets[i] = (uint)(word >> -bucketBits);
        }
    }

    [MethodImpl(Hot)]
    private void AddPositions(long* suffixes, int count, ulong* items)
    {
        (long early, long endsEarly) = ((long)pass.Deepest << LengthBit, (long)text.EndsEarly);
        for (long i = 0; i < count; i++)
        {
            items[i] |= (ulong)((suffixes[i] & PositionBits) | (endsEarly & ((suffixes[i] - early) >> 63)));
        }
    }

    /// <summary>Replaces each suffix by its second item. One that ends within its first key gets an empty key and its position.</summary>
    [MethodImpl(Hot)]
    private void MakeCarried(long* suffixes, int count)
    {
        byte* bases = text.Bases;
        long depth = pass.Depth + pass.KeyLength,
            length = Math.Min(text.Step, pass.Deepest - depth),
            early = (long)pass.Deepest << LengthBit,
            endsEarly = (long)text.EndsEarly;
        for (long i = 0; i < count; i++)
        {
            long suffix = suffixes[i],
                position = suffix & PositionBits,
                left = (suffix >> LengthBit) - depth;
            ulong key = SuffixText.Key(SuffixText.WordAt(bases, position + depth), (int)Branchless.Least(length, left & ~(left >> 63)));
            suffixes[i] = (long)key | position | (endsEarly & ((suffix - early) >> 63));
        }
    }

    [MethodImpl(Hot)]
    private void Deal(ulong* items, uint* buckets, int count)
    {
        ulong* to = pass.Items;
        long* places = cursors;
        for (long i = 0; i < count; i++)
        {
            Put(to + places[buckets[i]]++, items[i]);
        }
    }

    [MethodImpl(Hot)]
    private void DealBoth(ulong* items, ulong* carried, uint* buckets, int count)
    {
        ulong* itemsTo = pass.Items,
            carriedTo = pass.Carried;
        long* places = cursors;
        ulong indexMask = pass.PositionMask;
        for (long i = 0; i < count; i++)
        {
            (ulong first, ulong second, long place) = (items[i], carried[i], places[buckets[i]]++);
            Put(itemsTo + place, first | ((ulong)place & indexMask));
            Put(carriedTo + place, second);
        }
    }
}
