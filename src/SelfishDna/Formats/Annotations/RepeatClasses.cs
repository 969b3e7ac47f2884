using System.Buffers;

namespace SelfishDna.Formats;

/// <summary>
/// Tells a classification, such as LTR/Gypsy, from a name, such as ALR/Alpha, where a layout does not say which a column holds.
/// </summary>
internal static class RepeatClasses
{
    /// <summary>The classes of RepeatMasker's libraries, and those that EDTA and Earl Grey add.</summary>
    private static readonly SearchValues<string> Known = SearchValues.Create(
        [
            .. "SINE LINE LTR DNA RC PLE Retroposon Satellite Simple_repeat Low_complexity Unknown Unspecified Other ARTEFACT".Split(
                ' '
            ),
            .. "RNA rRNA tRNA snRNA scRNA srpRNA Segmental MITE TIR nonLTR nonTIR Helitron Penelope DIRS Unclassified".Split(' '),
        ],
        StringComparison.Ordinal
    );

    /// <summary>Whether the text is a class, alone or with its family; a '?' marks a doubtful one.</summary>
    public static bool IsKnown(string text) =>
        Known.Contains((text.IndexOf('/', StringComparison.Ordinal) is >= 0 and var slash ? text[..slash] : text).TrimEnd('?'));

    /// <summary>The text if it is a class with its family; otherwise null.</summary>
    public static string? WithFamily(string? text) =>
        text is not null && text.Contains('/', StringComparison.Ordinal) && IsKnown(text) ? text : null;
}
