using SelfishDna.Spectra;

namespace SelfishDna.Counting;

/// <summary>What one thread has found for one k. Unique k-mers need not be reported: they are the windows left over.</summary>
internal sealed class KmerTally(int k, Strands strands)
{
    public int K => k;

    /// <summary>Whether some k-mers may be their own reverse complement, and so be found once with twice their abundance.</summary>
    public bool SeparatesPalindromes { get; } = strands == Strands.Both && k % 2 == 0;

    public Tally Ordinary { get; } = new();

    public Tally Palindromes { get; } = new();

    /// <summary>The rows with s ≥ 2.</summary>
    public IEnumerable<SpectrumRow> RepeatedRows() =>
        Ordinary
            .Rows()
            .Select(row => strands == Strands.Both ? row with { Count = row.Count / 2 } : row)
            .Concat(Palindromes.Rows().Select(row => row with { Abundance = row.Abundance / 2 }))
            .Where(row => row.Abundance > 1);
}
