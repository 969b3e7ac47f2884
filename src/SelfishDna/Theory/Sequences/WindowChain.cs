namespace SelfishDna.Theory;

/// <summary>What a stretch of a window is made of: whole CpGs, bases of a CpG that the window's edge cuts, and ordinary bases.</summary>
internal readonly record struct Makeup(int Cpgs, int Halves, int Ordinary);

/// <summary>How a word differs from a stretch: by CpGs that are decayed in the word, and by mismatches of any other kind.</summary>
internal readonly record struct Distance(int Decays, int Mismatches)
{
    public static Distance operator +(Distance a, Distance b) => new(a.Decays + b.Decays, a.Mismatches + b.Mismatches);

    public static Distance operator -(Distance a, Distance b) => new(a.Decays - b.Decays, a.Mismatches - b.Mismatches);
}

/// <summary>One kind of mutation of a window.</summary>
/// <param name="Rate">Its rate, summed over the places where it can happen.</param>
/// <param name="Becomes">The window's CpG bases afterwards.</param>
/// <param name="Rest">The part of the window that it leaves alone.</param>
/// <param name="Words">For each word that could stand at the one or two bases concerned, its distance from them before and after.</param>
internal sealed record Move(double Rate, int Becomes, Makeup Rest, (Distance Before, Distance After)[] Words);

/// <summary>
/// How a window mutates, when all that is kept of it is the number of its bases that are in a CpG. An odd number means that the edge
/// cuts one; two cut CpGs count as one whole. At a uniform rate the number is always 0.
/// </summary>
internal sealed class WindowChain
{
    private static readonly Piece Cpg = new("CG", true),
        Half = new("C", true);

    // One example of each kind stands for all: CA is TG on the other strand, and AG is as far from CG as GG, CC and CT are.
    private static readonly Piece Decayed = new("TG", false),
        Transverted = new("AG", false),
        C = new("C", false),
        T = new("T", false),
        A = new("A", false);

    private readonly int k;
    private readonly double slow,
        extra;

    // The pairs of ordinary bases that a transition, or a transversion, would make a CpG: per ordinary base of the ancestor.
    private readonly double decayedPairs,
        transvertedPairs;

    public WindowChain(SequenceModel model, int k)
    {
        (this.k, slow, extra) = (k, model.Mutation.BaseRate / 3, model.Mutation.ExtraCpgRate);
        if (extra == 0 || model.Ancestor is null)
        {
            Windows = [model.Length - k + 1];
            return;
        }

        string letters = model.Ancestor.Letters;
        int[] inCpg = new int[letters.Length];
        for (int i = 1; i < letters.Length; i++)
        {
            if (letters.AsSpan(i - 1, 2) is "CG")
            {
                inCpg[i - 1] = inCpg[i] = 1;
            }
        }

        double Density(params string[] pairs) =>
            Enumerable
                .Range(0, letters.Length - 1)
                .Count(i => inCpg[i] + inCpg[i + 1] == 0 && pairs.Contains(letters.Substring(i, 2)))
            / Math.Max(1.0, letters.Length - inCpg.Sum());
        (decayedPairs, transvertedPairs) = (Density("TG", "CA"), Density("AG", "GG", "CC", "CT"));

        double[] windows = new double[k + 1];
        for (int end = 0, bases = 0; end < letters.Length; end++)
        {
            bases += inCpg[end] - (end >= k ? inCpg[end - k] : 0);
            windows[bases] += end >= k - 1 ? 1 : 0;
        }

        // Room for one more CpG than any window has, and for the mean number that have arisen and not yet gone, plus four deviations.
        double arisen = k * (decayedPairs + transvertedPairs) * slow * Math.Min(model.Age, 1 / (2 * (extra + (3 * slow))));
        double most = Math.Max(Array.FindLastIndex(windows, count => count > 0) + 2, 2 * (arisen + (4 * Math.Sqrt(arisen)) + 1));
        Windows = windows[..((int)Math.Min(k, most) + 1)];
    }

    /// <summary>The ancestor's windows by their number of CpG bases, up to the most that is followed.</summary>
    public double[] Windows { get; }

    /// <summary>The rate at which a window of the most CpG bases changes.</summary>
    public double FastestRate => (3 * slow * k) + (extra * (Windows.Length - 1));

    public Makeup MakeupOf(int cpgBases) => new(cpgBases / 2, cpgBases % 2, k - cpgBases);

    /// <summary>Every mutation of a window with so many CpG bases.</summary>
    public List<Move> Moves(int cpgBases)
    {
        (int cpgs, int halves, int ordinary) = MakeupOf(cpgBases);
        var moves = new List<Move>();
        void Add(double rate, Piece before, Piece after)
        {
            if (rate > 0)
            {
                Makeup part = before.Makeup;
                moves.Add(
                    new(
                        rate,
                        cpgBases - before.CpgBases + after.CpgBases,
                        new(cpgs - part.Cpgs, halves - part.Halves, ordinary - part.Ordinary),
                        [.. before.Words.Select(word => (before.DistanceTo(word), after.DistanceTo(word)))]
                    )
                );
            }
        }

        // A CpG is lost. A cut one is also lost, with no change to the word, when its base outside the window mutates.
        Add(cpgs * 2 * (extra + slow), Cpg, Decayed);
        Add(cpgs * 4 * slow, Cpg, Transverted);
        Add(halves * (extra + slow), Half, T);
        Add(halves * 2 * slow, Half, A);
        Add(halves * (extra + (3 * slow)), Half, C);

        // A CpG arises inside, or across one of the two edges: there, half of the time, by a mutation outside the window.
        double pairs = ordinary >= 2 && cpgBases + 2 < Windows.Length ? ordinary * (k - 1.0) / k : 0,
            edge = ordinary >= 1 && halves == 0 && cpgBases + 1 < Windows.Length ? 1 : 0,
            arising = (decayedPairs + transvertedPairs) * slow;
        Add(pairs * decayedPairs * slow, Decayed, Cpg);
        Add(pairs * transvertedPairs * slow, Transverted, Cpg);
        Add(edge * decayedPairs * slow, T, Half);
        Add(edge * transvertedPairs * slow, A, Half);
        Add(edge * arising, C, Half);

        Add((ordinary * 3 * slow) - ((pairs + edge) * arising), A, C);
        return moves;
    }

    /// <summary>One or two bases of a window.</summary>
    private sealed record Piece(string Letters, bool InCpg)
    {
        private const string Bases = "ACGT";

        public int CpgBases => InCpg ? Letters.Length : 0;

        public Makeup Makeup => new(CpgBases / 2, CpgBases % 2, Letters.Length - CpgBases);

        public IEnumerable<string> Words =>
            Letters.Length == 1 ? Bases.Select(a => $"{a}") : Bases.SelectMany(a => Bases.Select(b => $"{a}{b}"));

        /// <summary>TA is one decay and one mismatch from CG, since the first change ends the CpG.</summary>
        public Distance DistanceTo(string word)
        {
            int decays = InCpg && word is ['T', ..] or [_, 'A'] ? 1 : 0;
            return new(decays, Letters.Zip(word).Count(pair => pair.First != pair.Second) - decays);
        }
    }
}
