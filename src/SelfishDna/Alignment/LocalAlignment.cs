using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace SelfishDna.Alignment;

/// <summary>
/// Smith and Waterman's local alignment with Gotoh's affine gaps, an antidiagonal at a time. Only the best score of each
/// cell is kept, and the path is found again from those. An instance holds the memory of one thread.
/// </summary>
internal sealed class LocalAlignment(Scoring scoring, int vectorBits)
{
    /// <summary>A score of 0 is held as this, so that 16 bits reach <see cref="Aligner.LongestConsensus"/> matches.</summary>
    private const short Zero = -32_000;

    private const int Padding = Scoring.Padding;

    /// <summary>From <c>Padding - n</c> on: limits that leave n lanes alone, and set the others to a score of 0.</summary>
    private static readonly short[] Ceilings =
    [
        .. Enumerable.Repeat(short.MaxValue, Padding),
        .. Enumerable.Repeat(Zero, Padding),
    ];

    private readonly short[] inserting = new short[scoring.Length + Padding];
    private short[] scores = [],
        selectors = [],
        deleting = [],
        maxima = [];

    // Row r is the antidiagonal r + firstAntidiagonal. Its site j is scores[Origin + j], with a score of 0 on either side.
    private (int Low, int High, int Origin)[] rows = [];
    private int firstAntidiagonal,
        rowCount;

    /// <summary>The widest vectors that this processor runs at full speed.</summary>
    public static int BestVectorBits =>
        Vector512.IsHardwareAccelerated ? 512
        : Vector256.IsHardwareAccelerated ? 256
        : 128;

    /// <summary>The best alignment within the band; null if nothing scores above 0.</summary>
    public AlignedCopy? Align(byte[] copy, Band band, bool isReversed)
    {
        LayOut(copy, band);
        Cell? end = vectorBits switch
        {
            512 => Fill<Lanes512, Vector512<short>>(copy.Length),
            256 => Fill<Lanes256, Vector256<short>>(copy.Length),
            _ => Fill<Lanes128, Vector128<short>>(copy.Length),
        };
        return end is { } cell ? TraceBack(copy, cell, isReversed) : null;
    }

    private static void Reserve<T>(ref T[] array, int length)
    {
        if (array.Length < length)
        {
            array = new T[length + (length / 4)];
        }
    }

    /// <summary>Both ends of a row move on by at most one site from the row before, which <see cref="Fill"/> relies on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void LayOut(byte[] copy, Band band)
    {
        Cell[] corners = band.Corners;
        int first = Math.Max(0, corners[0].Antidiagonal),
            last = Math.Min(copy.Length + scoring.Length - 2, corners[^1].Antidiagonal);
        Reserve(ref rows, last - first + 3);
        int used = 0;
        rowCount = 2;
        for (int sum = first, next = 1; sum <= last; sum++)
        {
            next += sum > corners[next].Antidiagonal ? 1 : 0;
            (Cell from, Cell to) = (corners[next - 1], corners[next]);
            int low = Math.Max(Math.Max(from.Site, sum - to.Copy) - Band.Margin, Math.Max(0, sum - copy.Length + 1)),
                high = Math.Min(Math.Min(to.Site, sum - from.Copy) + Band.Margin, Math.Min(sum, scoring.Length - 1));
            if (low > high && rowCount > 2)
            {
                break;
            }

            if (low <= high)
            {
                if (rowCount == 2)
                {
                    // Two rows of zeros stand before the first.
                    used = high - low + Padding;
                    rows[0] = rows[1] = (0, -1, 1 - low);
                    firstAntidiagonal = sum - 2;
                }

                rows[rowCount++] = (low, high, used + 1 - low);
                used += high - low + 3;
            }
        }

        Reserve(ref scores, used + Padding);
        scores.AsSpan(0, rowCount > 2 ? rows[2].Origin + rows[2].Low : 0).Fill(Zero);
        Reserve(ref selectors, copy.Length + Padding);
        Reserve(ref deleting, copy.Length + Padding);
        deleting.AsSpan(0, copy.Length + Padding).Fill(Zero);
        inserting.AsSpan().Fill(Zero);
        for (int i = 0; i < copy.Length; i++)
        {
            selectors[copy.Length - 1 - i] = Scoring.Selector(copy[i]);
        }
    }

    /// <summary>Scores every cell and returns the first of the best. Arrays along the copy run backwards, as the rows do.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Cell? Fill<TLanes, T>(int copyLength)
        where TLanes : ILanes<T>
        where T : struct
    {
        Reserve(ref maxima, rowCount * TLanes.Count);
        ref short score = ref MemoryMarshal.GetArrayDataReference(scores);
        ref short packed = ref MemoryMarshal.GetArrayDataReference(scoring.Packed);
        ref short selector = ref MemoryMarshal.GetArrayDataReference(selectors);
        ref short insertions = ref MemoryMarshal.GetArrayDataReference(inserting);
        ref short deletions = ref MemoryMarshal.GetArrayDataReference(deleting);
        ref short ceilings = ref MemoryMarshal.GetArrayDataReference(Ceilings);
        T zero = TLanes.All(Zero),
            open = TLanes.All(-Scoring.GapOpen),
            extend = TLanes.All(-Scoring.GapExtend),
            overall = zero;
        TLanes.Store(zero, ref maxima[0], 0);
        for (int row = 2; row < rowCount; row++)
        {
            (int low, int high, int origin) = rows[row];
            int previous = rows[row - 1].Origin,
                diagonal = rows[row - 2].Origin - 1,
                along = copyLength - 1 - (row + firstAntidiagonal);
            scores[origin + low - 1] = Zero;
            for (int site = low; site <= high; site += TLanes.Count)
            {
                T ceiling = TLanes.Load(ref ceilings, Padding - Math.Min(Padding, high + 1 - site));
                T inserted = TLanes.Max(
                    TLanes.Add(TLanes.Load(ref score, previous + site), open),
                    TLanes.Add(TLanes.Load(ref insertions, site), extend)
                );
                T deleted = TLanes.Max(
                    TLanes.Add(TLanes.Load(ref score, previous + site - 1), open),
                    TLanes.Add(TLanes.Load(ref deletions, along + site), extend)
                );
                T matched = TLanes.Add(
                    TLanes.Load(ref score, diagonal + site),
                    TLanes.TopOfProduct(TLanes.Load(ref packed, site), TLanes.Load(ref selector, along + site))
                );
                T best = TLanes.Min(TLanes.Max(TLanes.Max(inserted, deleted), TLanes.Max(matched, zero)), ceiling);
                TLanes.Store(TLanes.Min(TLanes.Max(inserted, zero), ceiling), ref insertions, site);
                TLanes.Store(TLanes.Max(deleted, zero), ref deletions, along + site);
                TLanes.Store(best, ref score, origin + site);
                overall = TLanes.Max(overall, best);
            }

            scores[origin + high + 1] = Zero;
            TLanes.Store(overall, ref maxima[0], (row - 1) * TLanes.Count);
        }

        return FirstBest(TLanes.Count);
    }

    /// <summary>Reads the running maxima of the lanes, of which row r wrote the vector r − 1.</summary>
    private Cell? FirstBest(int lanes)
    {
        short best = Zero;
        foreach (short lane in maxima.AsSpan((rowCount - 2) * lanes, lanes))
        {
            best = Math.Max(best, lane);
        }

        if (best == Zero)
        {
            return null;
        }

        int row = 1 + (maxima.AsSpan().IndexOf(best) / lanes);
        (int low, int high, int origin) = rows[row];
        int site = low + scores.AsSpan(origin + low, high - low + 1).IndexOf(best);
        return new Cell(row + firstAntidiagonal - site, site);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int ScoreAt(int copy, int site)
    {
        int row = copy + site - firstAntidiagonal;
        return row >= 0 && site >= rows[row].Low && site <= rows[row].High ? scores[rows[row].Origin + site] - Zero : 0;
    }

    /// <summary>Going back, a match is preferred to a gap, so that gaps stand as far left as they can.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private AlignedCopy TraceBack(byte[] copy, Cell end, bool isReversed)
    {
        byte[] bases = new byte[end.Site + 1];
        List<Indel> indels = [];
        (int at, int site) = end;
        for (int score = ScoreAt(at, site); score > 0; score = ScoreAt(at, site))
        {
            if (score == ScoreAt(at - 1, site - 1) + scoring.Of(site, copy[at]))
            {
                bases[site--] = copy[at--];
                continue;
            }

            for (int length = 1, before = score + Scoring.GapOpen; ; length++, before += Scoring.GapExtend)
            {
                if (ScoreAt(at, site - length) == before)
                {
                    site -= length;
                    bases.AsSpan(site + 1, length).Fill(AlignedCopy.Deleted);
                    indels.Add(new(site + 1, length, at + 1, IsInsertion: false));
                    break;
                }

                if (ScoreAt(at - length, site) == before)
                {
                    at -= length;
                    indels.Add(new(site + 1, length, at + 1, IsInsertion: true));
                    break;
                }
            }
        }

        indels.Reverse();
        return new(isReversed, site + 1, at + 1, end.Copy + 1, ScoreAt(end.Copy, end.Site), bases[(site + 1)..], [.. indels]);
    }
}
