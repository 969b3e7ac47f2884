namespace SelfishDna.Model;

/// <summary>The element from which a family descends.</summary>
public sealed record Ancestor
{
    /// <summary>Takes the letters A, C, G and T in either case.</summary>
    /// <exception cref="ParameterException">There is another letter, none at all, or more than <see cref="Limits.AncestorLength"/>.</exception>
    public Ancestor(string name, string letters)
    {
        ParameterException.Require(
            letters.Length >= 1 && letters.Length <= Limits.AncestorLength,
            letters.Length,
            "ancestor",
            Invariant($"1 to {Limits.AncestorLength} bases long")
        );
        Name = name;
        Letters = letters.ToUpperInvariant();
        int other = Letters.AsSpan().IndexOfAnyExcept("ACGT");
        if (other >= 0)
        {
            throw new ParameterException(
                "ancestor",
                Invariant(
                    $"has {InputException.Quote(Letters.Substring(other, 1))} at base {other + 1}. Replace it with A, C, G or T."
                )
            );
        }
    }

    /// <summary>The AluSx consensus of NCBI's humrep.fsa (public domain): 282 bases and a tail of 18 A, with 24 CpGs.</summary>
    public static Ancestor AluSx { get; } =
        new(
            "AluSx",
            "GGCCGGGCGCGGTGGCTCACGCCTGTAATCCCAGCACTTTGGGAGGCCGAGGCGGGCGGA"
                + "TCACCTGAGGTCAGGAGTTCGAGACCAGCCTGGCCAACATGGTGAAACCCCGTCTCTACT"
                + "AAAAATACAAAAATTAGCCGGGCGTGGTGGCGCGCGCCTGTAATCCCAGCTACTCGGGAG"
                + "GCTGAGGCAGGAGAATCGCTTGAACCCGGGAGGCGGAGGTTGCAGTGAGCCGAGATCGCG"
                + "CCACTGCACTCCAGCCTGGGCGACAGAGCGAGACTCCGTCTCAAAAAAAAAAAAAAAAAA"
        );

    /// <summary>The name shown in reports.</summary>
    public string Name { get; }

    /// <summary>The sequence in upper case.</summary>
    public string Letters { get; }

    /// <summary>L, in bases.</summary>
    public int Length => Letters.Length;

    /// <summary>The number of CpG dinucleotides.</summary>
    public int CpgCount => Letters.AsSpan().Count("CG");

    /// <summary>Returns k if the ancestor holds a k-mer.</summary>
    /// <exception cref="ParameterException">k is below 1 or above the length.</exception>
    public int RequireK(int k) => Limits.RequireK(k, Length);
}
