namespace SelfishDna.Formats;

/// <summary>A family as an annotation has it.</summary>
/// <param name="Name">The family, or the repeat's name where the annotation has no families.</param>
/// <param name="Class">Its class, or empty.</param>
/// <param name="Copies">Its rows.</param>
/// <param name="Bases">The sum of their lengths.</param>
public readonly record struct FamilySize(string Name, string Class, long Copies, long Bases);

/// <summary>
/// Streams RepeatMasker .out, UCSC rmsk, BED, GFF2, GFF3 and GTF, plain or gzip, recognised by content.
/// Every method throws <see cref="InputException"/> at the first row that is damaged.
/// </summary>
public static class AnnotationFile
{
    private const int MostTitleLines = 10;
    private const string Formats = "Give RepeatMasker .out, UCSC rmsk, BED, GFF or GTF, with whole numbers written in full";

    /// <summary>The rows, read as they are enumerated, with positions counted from 0 whatever the layout.</summary>
    public static IEnumerable<Repeat> Read(string path, Action<string>? warn = null)
    {
        using var file = new InputFile(path, warn);
        if (file.HoldsSequences)
        {
            throw file.Error(null, "this file holds sequences, not an annotation", "Give the genome first and the annotation second");
        }

        var lines = new LineReader(file);
        var titles = new List<string>();
        (AnnotationLayout Layout, char Separator)? form = null;
        string header = "";
        while (lines.ReadLine() is { } line && !line.StartsWith("##FASTA", StringComparison.Ordinal))
        {
            if (Cells.Comment(line) is { } comment)
            {
                header = comment;
                continue;
            }

            if (Cells.IsBlank(line) || (form ??= Recognise(line, header)) is not var (layout, separator))
            {
                header = Cells.IsBlank(line) ? header : Title(line, titles, file, lines.Number);
                continue;
            }

            // Rows typed in by hand may be spaced where the others have tabs.
            if ((layout.Parse(Cells.Split(line, separator)) ?? layout.Parse(Cells.Split(line, ' '))) is { } repeat)
            {
                if (repeat.Start < 0 || repeat.End < repeat.Start)
                {
                    throw file.Error(lines.Number, $"the interval ends before it starts, or starts before the first base that {layout.Name} counts", "Mend or remove the line");
                }

                if (repeat.Length > 0)
                {
                    yield return repeat with { Line = lines.Number };
                }
            }
            else if (!IsKnownHeader(line) && !titles.Contains(line))
            {
                throw file.Error(lines.Number, $"{InputException.Quote(line.Trim())} is not a row of {layout.Name}, as those before it are", "Mend or remove the line, and write whole numbers in full");
            }
        }

        string? unknown = titles.Find(title => !IsKnownHeader(title) && (form is null || title != header));
        if (unknown is not null)
        {
            file.Warn(null, form is null ? throw file.Error(null, $"{InputException.Quote(unknown)} is not a row of an annotation", Formats) : $"the text above the table, from {InputException.Quote(unknown)}, is skipped");
        }
    }

    /// <summary>The families by falling size.</summary>
    public static IReadOnlyList<FamilySize> Families(string path, Action<string>? warn = null) =>
    [
        .. Read(path, warn)
            .AggregateBy(repeat => (Name: repeat.Family ?? repeat.Name, Class: repeat.Class ?? ""), (Copies: 0L, Bases: 0L), (sum, repeat) => (sum.Copies + 1, sum.Bases + repeat.Length))
            .Select(family => new FamilySize(family.Key.Name, family.Key.Class, family.Value.Copies, family.Value.Bases))
            .OrderByDescending(family => family.Copies).ThenBy(family => family.Name, StringComparer.Ordinal),
    ];

    private static (AnnotationLayout, char)? Recognise(string line, string header)
    {
        foreach (char separator in IsKnownHeader(line) ? [] : Cells.Separators)
        {
            if (AnnotationLayout.Recognise(Cells.Split(line, separator), Cells.Split(header, separator)) is { } layout)
            {
                return (layout, separator);
            }
        }

        return null;
    }

    /// <summary>A line above the first row is a title or a header, unless it has the numbers of a damaged row.</summary>
    private static string Title(string line, List<string> titles, InputFile file, long number)
    {
        if (!IsKnownHeader(line))
        {
            bool numeric = line.Split(Cells.Separators).Count(word => word.Trim('"') is [>= '0' and <= '9', ..] and var text && !text.Any(c => c is ':' or '-' or '/')) >= 2;
            titles.Add(numeric || titles.Count == MostTitleLines ? throw file.Error(number, $"{InputException.Quote(line.Trim())} is not a row of an annotation", Formats) : line);
        }

        return line;
    }

    private static bool IsKnownHeader(string line) =>
        line.Split([.. Cells.Separators, '"', '='], 3, StringSplitOptions.RemoveEmptyEntries) is
            ["SW" or "bit", "perc" or "%", ..] or ["score", "div.", ..] or ["track" or "browser" or "sep", ..] or ["There", "were", ..];
}
