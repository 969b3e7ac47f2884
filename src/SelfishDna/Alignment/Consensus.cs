using SelfishDna.Sequences;

namespace SelfishDna.Alignment;

/// <summary>
/// Derives a consensus from copies alone. It starts from the most typical copy, and then repeats three steps: align the
/// copies, let them vote, and try a longer end where they overhang.
/// </summary>
internal static class Consensus
{
    /// <summary>More voters than this change next to nothing.</summary>
    private const int MostVoters = 400;

    /// <summary>Fewer copies vote if they are long, to keep a round short.</summary>
    private const int MostBases = 250_000;

    /// <summary>Each round can add one overhang at either end, so this many can join the fragments of a long element.</summary>
    private const int MostRounds = 16;

    /// <summary>Rounds without new ends, which let the vote settle.</summary>
    private const int PolishingRounds = 3;

    /// <summary>Words this long are shared by old copies, and seldom by chance.</summary>
    private const int WordLength = 12;

    /// <summary>An end needs this many copies. Two can share their flanks through a segmental duplication.</summary>
    private const int LeastDepth = 3;

    /// <summary>Alignments stop this far short of an end through a mutation near it, or run this far past it by chance.</summary>
    private const int EndSlack = 20;

    /// <summary>A site near an end is dropped if it has less than this share of the depth just inside.</summary>
    private const double LeastShareAtEnd = 0.3;

    /// <summary>The consensus on the strand that most copies have, or null if no copy has enough ordinary sequence.</summary>
    public static byte[]? Derive(IReadOnlyList<SequenceRecord> copies, int threads)
    {
        SequenceRecord[] voters = Voters(copies);
        byte[][] codes = [.. voters.Select(copy => Codes.Of(copy.Bytes))];
        var words = new SharedWords(codes);
        byte[]? consensus = codes.MaxBy(words.Typicality);
        if (consensus is null)
        {
            return null;
        }

        int reversed = 0;
        for (int round = 0, polished = 0, longest = 0; polished < PolishingRounds; round++)
        {
            consensus = consensus[..Math.Min(consensus.Length, Aligner.LongestConsensus)];
            (SequenceRecord Record, AlignedCopy Aligned)[] aligned = Aligned(
                voters,
                new Aligner(consensus).Align(voters, threads)
            );
            if (aligned.Length == 0)
            {
                return null;
            }

            reversed = aligned.Sum(copy => copy.Aligned.IsReversed ? 1 : -1);
            var pileup = new Pileup(consensus, aligned);
            (int start, int end) = Supported(pileup.Depth);
            byte[] voted = pileup.WithIndels(pileup.Bases(), start, end);
            bool grows = polished == 0 && round < MostRounds && voted.Length > longest + (round == 0 ? 0 : EndSlack / 4);
            longest = Math.Max(longest, voted.Length);
            polished += grows ? 0 : 1;
            consensus = grows
                ?
                [
                    .. BestOverhang(aligned, words, start, before: true),
                    .. voted,
                    .. BestOverhang(aligned, words, end, before: false),
                ]
                : voted;
        }

        byte[] known = [.. consensus.Where(code => code < AlignedCopy.Unknown).Take(Aligner.LongestConsensus)];
        return reversed > 0 ? Codes.ReverseComplement(known) : known;
    }

    /// <summary>Copies spread evenly over the input, and the longest, which hold the ends that most fragments lack.</summary>
    public static SequenceRecord[] Voters(IReadOnlyList<SequenceRecord> copies)
    {
        double meanLength = Math.Max(1, copies.Sum(copy => (double)copy.Length) / Math.Max(1, copies.Count));
        int count = Math.Min(copies.Count, (int)Math.Clamp(MostBases / meanLength, 50, MostVoters));
        return
        [
            .. Sampling
                .Spread(copies.Count, count)
                .Select(i => copies[i])
                .Union(copies.OrderByDescending(copy => copy.Length).Take(count / 8)),
        ];
    }

    /// <summary>The copies that aligned, with their alignments.</summary>
    public static (SequenceRecord Record, AlignedCopy Aligned)[] Aligned(
        IEnumerable<SequenceRecord> copies,
        AlignedCopy?[] aligned
    ) => [.. copies.Zip(aligned).Where(pair => pair.Second is not null).Select(pair => (pair.First, pair.Second!))];

    private static (int Start, int End) Supported(int[] depth)
    {
        int deepest = depth.Max(),
            least = Math.Min(Math.Max(LeastDepth, deepest / 100), (deepest + 1) / 2),
            start = Array.FindIndex(depth, copies => copies >= least),
            end = Array.FindLastIndex(depth, copies => copies >= least) + 1;
        while (start + EndSlack < end && depth[start] < LeastShareAtEnd * depth[start + EndSlack])
        {
            start++;
        }

        while (start + EndSlack < end && depth[end - 1] < LeastShareAtEnd * depth[end - 1 - EndSlack])
        {
            end--;
        }

        return (start, end);
    }

    /// <summary>The most typical of the stretches by which copies run on, before or after a site.</summary>
    private static byte[] BestOverhang(
        (SequenceRecord Record, AlignedCopy Aligned)[] copies,
        SharedWords words,
        int site,
        bool before
    )
    {
        IEnumerable<byte[]> overhangs = copies
            .Where(copy =>
                before ? Math.Abs(copy.Aligned.Start - site) <= EndSlack : Math.Abs(copy.Aligned.End - site) <= EndSlack
            )
            .Select(copy =>
            {
                byte[] codes = Codes.Of(copy.Record.Bytes, copy.Aligned.IsReversed);
                return before
                    ? codes[..Math.Clamp(copy.Aligned.CopyStart + site - copy.Aligned.Start, 0, codes.Length)]
                    : codes[Math.Clamp(copy.Aligned.CopyEnd + site - copy.Aligned.End, 0, codes.Length)..];
            });

        // A word cannot judge a short overhang, so among equals the longest is tried.
        return overhangs.MaxBy(codes => (words.Typicality(codes), Math.Min(codes.Length, EndSlack))) ?? [];
    }

    /// <summary>How many copies have each word, on either strand.</summary>
    private sealed class SharedWords
    {
        private readonly Dictionary<int, int> holders = [];

        public SharedWords(byte[][] copies)
        {
            foreach (int word in copies.SelectMany(Distinct))
            {
                holders[word] = holders.GetValueOrDefault(word) + 1;
            }
        }

        /// <summary>High for a sequence that is long and little mutated. Each word counts once, so that a tandem array gains nothing.</summary>
        public long Typicality(byte[] codes) => Distinct(codes).Sum(word => Math.Max(0L, holders.GetValueOrDefault(word) - 1));

        private static IEnumerable<int> Distinct(byte[] codes)
        {
            int[] forward = Codes.Words(codes, WordLength),
                backward = Codes.Words(Codes.ReverseComplement(codes), WordLength);
            bool[] isSimple = SimpleSequence.Mark(codes);
            return Enumerable
                .Range(0, forward.Length)
                .Where(i => forward[i] >= 0 && !isSimple[i + (WordLength / 2)])
                .Select(i => Math.Min(forward[i], backward[^(i + 1)]))
                .Distinct();
        }
    }
}
