namespace SelfishDna.Formats;

/// <summary>
/// EMBL, as ENA, Dfam and Repbase write it. A record is named by Dfam's NM line, or else by its ID, and takes the class that the
/// comments give for RepeatMasker: "AluY#SINE/Alu".
/// </summary>
internal sealed class EmblReader(InputFile file) : FlatFileReader(file, "EMBL")
{
    private string name = "",
        description = "",
        type = "",
        subtype = "";

    /// <summary>Libraries start with a notice in CC lines.</summary>
    public static bool Recognises(string head)
    {
        string[] lines = head.Split(['\r', '\n'], StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);
        return Array.Find(lines, line => line is not ("XX" or "CC" or ['C', 'C', ' ', ..])) is { } first
            ? After("ID", first) is { } words
                && (LengthIn(words) is not null || lines.Any(line => line == "XX" || After("SQ", line) is not null))
            : lines.Length > 1;
    }

    protected override bool Opens(string line)
    {
        if (After("ID", line) is not [var id, ..] words)
        {
            return false;
        }

        name = words is [_, "SV", var version, ..] && Cells.WholeNumber(version) is not null ? $"{id}.{version}" : id;
        (description, type, subtype, Declared) = ("", "", "", LengthIn(words));
        return true;
    }

    protected override string? Describe(string line)
    {
        name = After("NM", line) is [var given, ..] ? given : name;
        description = description.Length == 0 && After("DE", line) is not null ? line[2..].Trim() : description;
        type = After("CC", line) is ["Type:", var repeatClass] ? "#" + repeatClass : type;
        subtype = After("CC", line) is ["SubType:", var family] && type.Length > 0 ? "/" + family : subtype;
        return line.TrimEnd() == "SQ" || After("SQ", line) is not null ? $"{name}{type}{subtype} {description}" : null;
    }
}
