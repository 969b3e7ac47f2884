namespace SelfishDna.Alignment;

/// <summary>Sixty-four sites: the two bits of each base's code, and whether the base is known.</summary>
internal readonly record struct SiteWord(ulong Low, ulong High, ulong Known);

/// <summary>A stretch of bases on the consensus, held both as codes and as bits, so that two are compared 64 sites at a time.</summary>
internal sealed class Sites
{
    /// <summary>A local alignment ends where the bases match, so its outermost sites would make a copy look young.</summary>
    private const int EndMargin = 4;

    /// <summary>A gap is placed so that the bases beside it match, with the same effect.</summary>
    private const int GapMargin = 2;

    public Sites(int start, byte[] codes)
    {
        (Start, Codes) = (start, codes);
        Words = new SiteWord[((End + 63) / 64) - FirstWord];
        for (int site = start; site < End; site++)
        {
            ulong code = codes[site - start];
            if (code < AlignedCopy.Unknown)
            {
                ref SiteWord word = ref Words[(site / 64) - FirstWord];
                word = new(word.Low | ((code & 1) << site), word.High | ((code >> 1) << site), word.Known | (1UL << site));
                KnownCount++;
            }
        }
    }

    public int Start { get; }

    public int End => Start + Codes.Length;

    public int FirstWord => Start / 64;

    public byte[] Codes { get; }

    public SiteWord[] Words { get; }

    public int KnownCount { get; }

    public byte this[int site] => (uint)(site - Start) < (uint)Codes.Length ? Codes[site - Start] : AlignedCopy.Unknown;

    /// <summary>The sites of a copy that keep time: those away from its ends, its gaps and the consensus's simple repeats.</summary>
    public static Sites Of(AlignedCopy copy, bool[] isSimple)
    {
        byte[] codes = new byte[copy.Bases.Length];
        for (int i = 0; i < codes.Length; i++)
        {
            bool counts = i >= EndMargin && i < codes.Length - EndMargin && !isSimple[copy.Start + i];
            codes[i] = counts ? Math.Min(copy.Bases[i], AlignedCopy.Unknown) : AlignedCopy.Unknown;
        }

        foreach (Indel indel in copy.Indels)
        {
            int from = indel.Site - copy.Start,
                to = from + (indel.IsInsertion ? 0 : indel.Length);
            codes.AsSpan(Math.Max(0, from - GapMargin)..Math.Min(codes.Length, to + GapMargin)).Fill(AlignedCopy.Unknown);
        }

        return new Sites(copy.Start, codes);
    }
}
