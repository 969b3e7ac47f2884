using SelfishDna.Sequences;

namespace SelfishDna.Alignment;

/// <summary>Lays copies on a consensus: whole or in part, on either strand, and leaving out ends that are unrelated.</summary>
internal sealed class Aligner
{
    /// <summary>The longest consensus whose scores fit in 16 bits.</summary>
    public const int LongestConsensus = 21_000;

    /// <summary>Up to this many cells, filling the whole matrix costs less than chaining seeds.</summary>
    private const long SmallMatrix = 300_000;

    /// <summary>Up to this many cells, a copy without a chain of seeds is still tried against the whole consensus.</summary>
    private const long LargestMatrix = 16_000_000;

    /// <summary>A strand is not tried if the other aligns and has this many times its seeds, and a few more.</summary>
    private const int SeedRatio = 3;

    /// <summary>
    /// Unrelated sequences reach a score s in about cells × exp(−s × this) ÷ 10 of their pairs. It is set for sequence with
    /// 70% A and T, which scores higher by chance than an even one.
    /// </summary>
    private const double NatsPerScore = 0.3;

    /// <summary>With this margin, about one unrelated sequence in 10,000 aligns.</summary>
    private const double MarginInNats = 7;

    private const int Batch = 64;
    private readonly Scoring scoring;
    private readonly SeedIndex seeds;
    private readonly bool[] isSimple;

    /// <exception cref="ParameterException">The consensus is longer than <see cref="LongestConsensus"/>.</exception>
    public Aligner(byte[] consensus)
    {
        ParameterException.Require(
            consensus.Length <= LongestConsensus,
            consensus.Length,
            "ancestor",
            Invariant($"at most {LongestConsensus} bases long for copies to be aligned to it")
        );
        scoring = new Scoring(consensus);
        isSimple = SimpleSequence.Mark(consensus);
        seeds = new SeedIndex(consensus, isSimple);
    }

    /// <summary>Each copy's alignment, or null where it has none better than chance.</summary>
    public AlignedCopy?[] Align(IReadOnlyList<SequenceRecord> copies, int threads, IProgress<double>? progress = null)
    {
        var aligned = new AlignedCopy?[copies.Count];
        var workspaces = new LocalAlignment?[threads];
        Workers.Run(
            (copies.Count + Batch - 1) / Batch,
            threads,
            (batch, worker) =>
            {
                LocalAlignment workspace = workspaces[worker] ??= new(scoring, LocalAlignment.BestVectorBits);
                for (int i = batch * Batch; i < Math.Min(copies.Count, (batch + 1) * Batch); i++)
                {
                    aligned[i] = Align(copies[i], workspace);
                }
            },
            progress
        );
        return aligned;
    }

    private AlignedCopy? Align(SequenceRecord copy, LocalAlignment workspace)
    {
        long cells = (long)copy.Length * scoring.Length;
        if (cells == 0)
        {
            return null;
        }

        Strand likely = Seed(copy, isReversed: false, cells),
            other = Seed(copy, isReversed: true, cells);
        if (other.Support > likely.Support)
        {
            (likely, other) = (other, likely);
        }

        AlignedCopy? first = Align(likely, cells, workspace);
        if (first is not null && likely.Support > SeedRatio * (other.Support + 1))
        {
            return first;
        }

        AlignedCopy? second = Align(other, cells, workspace);
        return second is not null && second.Score > (first?.Score ?? 0) ? second : first;
    }

    private Strand Seed(SequenceRecord copy, bool isReversed, long cells)
    {
        byte[] codes = Codes.Of(copy.Bytes, isReversed);
        Band whole = Band.Whole(codes.Length, scoring.Length);
        return cells <= SmallMatrix ? new(codes, isReversed, whole, seeds.Shared(codes))
            : seeds.Chain(codes) is var (band, covered) ? new(codes, isReversed, band, covered)
            : new(codes, isReversed, cells <= LargestMatrix ? whole : null, 0);
    }

    private AlignedCopy? Align(Strand strand, long cells, LocalAlignment workspace) =>
        strand.Band is { } band
        && workspace.Align(strand.Codes, band, strand.IsReversed) is { } aligned
        && Evidence(aligned) * NatsPerScore >= Math.Log(cells) + MarginInNats
            ? aligned
            : null;

    /// <summary>The score without the matches in tails and microsatellites.</summary>
    private int Evidence(AlignedCopy aligned)
    {
        int score = aligned.Score;
        for (int site = aligned.Start; site < aligned.End; site++)
        {
            score -= isSimple[site] ? Math.Max(0, scoring.Of(site, aligned[site])) : 0;
        }

        return score;
    }

    private readonly record struct Strand(byte[] Codes, bool IsReversed, Band? Band, int Support);
}
