using System.Text.RegularExpressions;

namespace SelfishDna.Formats;

/// <summary>
/// GenBank's flat file. A record is named by its accession and version, as annotations name it, or else by its locus.
/// </summary>
internal sealed partial class GenBankReader(InputFile file) : FlatFileReader(file, "GenBank")
{
    private string name = "",
        description = "";

    /// <summary>The files of a release start with a title.</summary>
    public static bool Recognises(string head) => Start().IsMatch(head);

    protected override bool Opens(string line)
    {
        if (After("LOCUS", line) is not [var locus, ..] words)
        {
            return false;
        }

        (name, description, Declared) = (locus, "", LengthIn(words));
        return true;
    }

    protected override string? Describe(string line)
    {
        name = After("VERSION", line) is [not "." and var version, ..] ? version : name;
        description = After("DEFINITION", line) is not null ? line["DEFINITION".Length..].Trim() : description;
        return line.StartsWith("ORIGIN", StringComparison.Ordinal) ? $"{name} {description}" : null;
    }

    [GeneratedRegex(@"\A\s*(LOCUS[ \t].*(\b(bp|aa)\b|[\r\n]\s*[A-Z]{6,})|\S+ +Genetic Sequence Data Bank)")]
    private static partial Regex Start();
}
