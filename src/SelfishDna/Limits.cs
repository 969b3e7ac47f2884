namespace SelfishDna;

/// <summary>Sizes past which a request is refused before anything is allocated for it.</summary>
public static class Limits
{
    /// <summary>The longest k-mer.</summary>
    public static int K => 10_000;

    /// <summary>Bytes in a line of a table or a header. Lines of sequence have no limit.</summary>
    public static int LineLength => 1 << 20;

    /// <summary>Characters in the name of a sequence.</summary>
    public static int NameLength => 10_000;

    /// <summary>Records that a 2bit file may declare.</summary>
    public static int TwoBitRecords => 100_000_000;

    /// <summary>N blocks, or mask blocks, that one 2bit record may declare.</summary>
    public static int TwoBitBlocks => 100_000_000;

    /// <summary>How many times its size compressed input may expand, beyond an allowance. Genomes expand four or five times.</summary>
    public static int Expansion => 200;

    /// <summary>That allowance for sequences, in bytes. It has room for the longest human chromosome as N, twice.</summary>
    public static long ExpandedSequenceBytes => 1 << 29;

    /// <summary>That allowance for annotations, histograms and texts, in bytes.</summary>
    public static long ExpandedTableBytes => 1 << 24;

    /// <summary>Bases held at once: the input of one count, or copies × length in a simulation.</summary>
    public static long Bases => 60_000_000_000;

    /// <summary>Elements in a simulated genealogy.</summary>
    public static int Elements => 200_000_000;

    /// <summary>Bases in an ancestor.</summary>
    public static int AncestorLength => 10_000_000;

    /// <summary>The largest abundance up to which theory is tabulated.</summary>
    public static int TheoryAbundance => 50_000_000;

    internal static int RequireK(int k) => ParameterException.Require(k >= 1 && k <= K, k, "k", Invariant($"from 1 to {K}"));

    internal static int RequireK(int k, int length) =>
        ParameterException.Require(RequireK(k) <= length, k, "k", Invariant($"at most the element's length, {length}"));

    internal static int RequireThreads(int threads) =>
        ParameterException.Require(threads is >= 1 and <= 4096, threads, "threads", "from 1 to 4096");
}
