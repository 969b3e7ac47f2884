namespace SelfishDna.Formats;

/// <summary>N and the other IUPAC codes in a consensus, where there are no copies to say which base each is.</summary>
internal static class AmbiguousLetters
{
    public static int Count(string letters) => letters.Count(letter => Meanings(letter).Length > 1);

    /// <summary>
    /// Each code as one of the bases that it stands for. The choice makes no CpG if it can, since that would mutate fast, and is
    /// scrambled by position, since a run of one base would make repeated k-mers.
    /// </summary>
    public static string Fill(string letters)
    {
        char[] bases = letters.ToUpperInvariant().ToCharArray();
        for (int site = 0; site < bases.Length; site++)
        {
            if (Meanings(bases[site]) is { Length: > 1 } meanings)
            {
                (char before, char after) = (bases.ElementAtOrDefault(site - 1), bases.ElementAtOrDefault(site + 1));
                char[] calm = [.. meanings.Where(letter => (before, letter) != ('C', 'G') && (letter, after) != ('C', 'G'))];
                uint scrambled = (uint)(System.IO.Hashing.XxHash3.HashToUInt64([], site) >> 32);
                bases[site] = calm.Length > 0 ? calm[scrambled % calm.Length] : meanings[0];
            }
        }

        return new string(bases);
    }

    /// <summary>Empty for a letter that is no code for several bases.</summary>
    private static string Meanings(char code) =>
        char.ToUpperInvariant(code) switch
        {
            'R' => "AG",
            'Y' => "CT",
            'S' => "CG",
            'W' => "AT",
            'K' => "GT",
            'M' => "AC",
            'B' => "CGT",
            'D' => "AGT",
            'H' => "ACT",
            'V' => "ACG",
            'N' or 'X' => "ACGT",
            _ => "",
        };
}
