using System.Runtime.CompilerServices;

namespace SelfishDna.Counting;

/// <summary>
/// The words at which suffixes are sorted. They are chosen for the input, so that few suffixes start with one and most have one
/// within a few bases. Any choice gives the same spectra.
/// </summary>
[SkipLocalsInit]
internal sealed unsafe class Anchors
{
    /// <summary>The bases of a word, which is then one byte.</summary>
    public const int WordLength = 4;

    public const int Words = 1 << (2 * WordLength);

    /// <summary>The windows that the choice is made on. A larger sample hardly improves it.</summary>
    private const int MostWindows = 1 << 13;

    /// <summary>A small input gives one window in this many, so that choosing takes a small part of the time.</summary>
    private const int BasesPerWindow = 256;

    /// <summary>The bases that hold four words.</summary>
    private const int Span = WordLength + 3;

    private readonly bool[] isAnchor = new bool[Words];
    private readonly byte[] flags = new byte[1 << (2 * Span)];
    private readonly int[] lastCall = new int[Words];
    private int calls;

    /// <summary>Takes words one by one, each time that which spares the most suffixes from sorting for each that it adds.</summary>
    /// <param name="text">The input.</param>
    /// <param name="reach">How many bases after a suffix's start its anchor may start.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Anchors(SuffixText text, int reach)
    {
        int places = reach + 1;
        byte[] sample = Sample(text, places);
        int[] found = new int[Words];
        foreach (byte word in sample)
        {
            found[word]++;
        }

        // For each word, the windows that hold it and no anchor yet.
        int[] gains = new int[Words];
        int windows = sample.Length / places;
        for (int window = 0; window < windows; window++)
        {
            AddOnce(sample.AsSpan(window * places, places), gains, 1);
        }

        bool[] covered = new bool[windows];
        for (int best; (best = Best(gains, found, places)) >= 0;)
        {
            isAnchor[best] = true;
            for (int at = 0, next; (next = sample.AsSpan(at).IndexOf((byte)best)) >= 0; at += next + 1)
            {
                int window = (at + next) / places;
                if (!covered[window])
                {
                    covered[window] = true;
                    AddOnce(sample.AsSpan(window * places, places), gains, -1);
                }
            }
        }

        for (int span = 0; span < flags.Length; span++)
        {
            flags[span] = (byte)(Flag(span >> 6) | (Flag(span >> 4) << 1) | (Flag(span >> 2) << 2) | (Flag(span) << 3));
        }
    }

    /// <summary>A bit for each of 64 positions from a multiple of four: whether an anchor starts there.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ulong In(byte* bases, long block)
    {
        ref byte table = ref flags[0];
        ulong mask = 0;
        for (int part = 0; part < 64; part += 16)
        {
            ulong word = SuffixText.WordAt(bases + ((block + part) >> 2), 0);
            const ulong Index = (1 << (2 * Span)) - 1;
            int four =
                Unsafe.Add(ref table, (nuint)(word >> 50))
                | (Unsafe.Add(ref table, (nuint)((word >> 42) & Index)) << 4)
                | (Unsafe.Add(ref table, (nuint)((word >> 34) & Index)) << 8)
                | (Unsafe.Add(ref table, (nuint)((word >> 26) & Index)) << 12);
            mask |= (ulong)(uint)four << part;
        }

        return mask;
    }

    /// <summary>The words of evenly spread windows. Multiples of the golden ratio fall in step with no period of the input.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static byte[] Sample(SuffixText text, int places)
    {
        const ulong Golden = 0x9E3779B97F4A7C15;
        int windows = (int)Math.Min(MostWindows, 1 + (text.Input.BaseCount / BasesPerWindow));
        byte[] sample = new byte[windows * places];
        for (int window = 0; window < windows; window++)
        {
            long start = (long)
                Math.BigMul(Golden * (ulong)window, (ulong)Math.Max(0, text.Input.BaseCount - places - WordLength), out _);
            ulong bases = SuffixText.WordAt(text.Bases, start);
            for (int place = 0; place < places; place++, bases <<= 2)
            {
                sample[(window * places) + place] = (byte)(bases >> 56);
            }
        }

        return sample;
    }

    /// <summary>Changes the gain of each word of a window, once even if it occurs twice.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddOnce(ReadOnlySpan<byte> window, int[] gains, int change)
    {
        calls++;
        foreach (byte word in window)
        {
            gains[word] += lastCall[word] == calls ? 0 : change;
            lastCall[word] = calls;
        }
    }

    /// <summary>The word with the most gain for its frequency, or −1 if none would spare more suffixes than start with it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int Best(int[] gains, int[] found, int places)
    {
        // The added window makes a common word win over a rare one that is as good by chance.
        (int best, double most) = (-1, 1.0);
        for (int word = 0; word < Words; word++)
        {
            double worth = (double)gains[word] * places / (found[word] + places);
            (best, most) = worth > most ? (word, worth) : (best, most);
        }

        return best;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Flag(int bases) => isAnchor[(byte)bases] ? 1 : 0;
}
