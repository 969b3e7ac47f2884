using System.Text.RegularExpressions;
using SelfishDna.Spectra;

namespace SelfishDna.Counting;

/// <summary>The spectrum of the words of a text.</summary>
public static partial class WordCounter
{
    /// <summary>A word is a run of letters, with apostrophes inside it kept; case is ignored. The spectrum has k = 0.</summary>
    public static Spectrum Count(IEnumerable<string> lines) =>
        Spectrum.OfAbundances(
            0,
            lines
                .SelectMany(line => Word().Matches(line))
                .CountBy(word => word.Value.Replace('’', '\'').ToLowerInvariant(), StringComparer.Ordinal)
                .Select(word => (long)word.Value)
        );

    [GeneratedRegex(@"\p{L}[\p{L}\p{M}]*(?:['’]\p{L}[\p{L}\p{M}]*)*")]
    private static partial Regex Word();
}
