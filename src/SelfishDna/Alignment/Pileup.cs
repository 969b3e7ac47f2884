using SelfishDna.Sequences;

namespace SelfishDna.Alignment;

/// <summary>What aligned copies show at each site of their consensus, and the sequence that they vote for.</summary>
internal sealed class Pileup
{
    /// <summary>
    /// A decayed CpG leaves TG and CA about equally often. The rarer must reach this share of the commoner, which allows
    /// for a decay that many copies inherited.
    /// </summary>
    private const double LeastBalance = 0.15;

    /// <summary>It must also be this many times as common as ordinary transitions would make it.</summary>
    private const double LeastExcess = 3;

    private readonly byte[] consensus;
    private readonly int[,] counts;
    private readonly int[,] pairs;
    private readonly Dictionary<int, List<byte[]>> insertions = [];

    public Pileup(byte[] consensus, IEnumerable<(SequenceRecord Record, AlignedCopy Aligned)> copies)
    {
        this.consensus = consensus;
        counts = new int[consensus.Length, AlignedCopy.Deleted + 1];
        pairs = new int[consensus.Length, 16];
        Depth = new int[consensus.Length];
        foreach ((SequenceRecord record, AlignedCopy copy) in copies)
        {
            for (int site = copy.Start; site < copy.End; site++)
            {
                Depth[site]++;
                counts[site, copy[site]]++;
                if (copy[site] < AlignedCopy.Unknown && copy[site + 1] < AlignedCopy.Unknown)
                {
                    pairs[site, Pair(copy[site], copy[site + 1])]++;
                }
            }

            byte[]? codes = null;
            foreach (Indel indel in copy.Indels.Where(indel => indel.IsInsertion))
            {
                codes ??= Codes.Of(record.Bytes, copy.IsReversed);
                insertions.TryAdd(indel.Site, []);
                insertions[indel.Site].Add(codes[indel.CopyStart..(indel.CopyStart + indel.Length)]);
            }
        }
    }

    /// <summary>How many copies span each site.</summary>
    public int[] Depth { get; }

    /// <summary>The commonest base at each site, with decayed CpGs restored. A tie leaves the consensus as it is.</summary>
    public byte[] Bases()
    {
        byte[] bases = [.. consensus.Select((own, site) => Commonest(site, own))];
        double transitions = TransitionShare(bases);
        for (int site = 0; site + 1 < bases.Length; site++)
        {
            if (WasCpg(site, bases[site], bases[site + 1], transitions))
            {
                (bases[site], bases[site + 1]) = (Nucleotides.C, Nucleotides.G);
            }
        }

        return bases;
    }

    /// <summary>A range of <paramref name="bases"/>, with the insertions and deletions that most copies have.</summary>
    public byte[] WithIndels(byte[] bases, int start, int end)
    {
        List<byte> voted = [];
        for (int site = start; site < end; site++)
        {
            if (site > start && insertions.TryGetValue(site, out List<byte[]>? inserted) && 2 * inserted.Count > Depth[site])
            {
                voted.AddRange(Vote(inserted));
            }

            if (2 * counts[site, AlignedCopy.Deleted] <= Depth[site])
            {
                voted.Add(bases[site]);
            }
        }

        return [.. voted];
    }

    private static int Pair(int first, int second) => (4 * first) + second;

    /// <summary>The commonest letters among the insertions of the median length.</summary>
    private static IEnumerable<byte> Vote(List<byte[]> inserted)
    {
        int length = inserted.Select(codes => codes.Length).Order().ElementAt(inserted.Count / 2);
        byte[][] alike = [.. inserted.Where(codes => codes.Length == length)];
        return Enumerable.Range(0, length).Select(i => alike.CountBy(codes => codes[i]).MaxBy(count => count.Value).Key);
    }

    private byte Commonest(int site, byte own)
    {
        for (byte code = 0; code < AlignedCopy.Unknown; code++)
        {
            own = counts[site, code] > (own < AlignedCopy.Unknown ? counts[site, own] : 0) ? code : own;
        }

        return own;
    }

    /// <summary>The share of bases that show a transition, at sites that cannot have been in a CpG.</summary>
    private double TransitionShare(byte[] bases)
    {
        double changed = 0,
            seen = 1;
        for (int site = 1; site + 1 < bases.Length; site++)
        {
            if (
                bases[site] < AlignedCopy.Unknown
                && !MayBeCpg(bases[site - 1], bases[site])
                && !MayBeCpg(bases[site], bases[site + 1])
            )
            {
                changed += counts[site, bases[site] ^ Codes.Transition];
                seen += Depth[site];
            }
        }

        return changed / seen;
    }

    private static bool MayBeCpg(byte first, byte second) =>
        first is Nucleotides.C or Nucleotides.T && second is Nucleotides.G or Nucleotides.A;

    private bool WasCpg(int site, byte first, byte second, double transitions)
    {
        int tg = pairs[site, Pair(Nucleotides.T, Nucleotides.G)],
            ca = pairs[site, Pair(Nucleotides.C, Nucleotides.A)];

        // From TA each of the two is one transition away. From either of them, the other is two.
        bool fromTa = first == Nucleotides.T && second == Nucleotides.A;
        double byChance = Depth[site] * (fromTa ? transitions : transitions * transitions);
        return MayBeCpg(first, second)
            && Math.Min(tg, ca) > Math.Max(LeastBalance * Math.Max(tg, ca), (LeastExcess * byChance) + 1);
    }
}
