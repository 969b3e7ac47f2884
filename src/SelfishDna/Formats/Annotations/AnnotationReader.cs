namespace SelfishDna.Formats;

/// <summary>Reads every layout of annotation. The first row, and the header above it, fix the layout for the rest.</summary>
internal sealed class AnnotationReader(InputFile file)
{
    private const int MostTitleLines = 10;
    private readonly LineReader lines = new(file);
    private readonly List<string> titles = [],
        comments = [];
    private string header = "";
    private long lastTitleLine;
    private bool inRows;

    public IEnumerable<Repeat> Read()
    {
        if (file.HoldsSequences)
        {
            throw file.Error(
                null,
                "this file holds sequences, not an annotation",
                "Give the genome first and the annotation second"
            );
        }

        if (FindFirstRow() is not var (first, layout, separator))
        {
            yield break;
        }

        inRows = true;
        foreach (Repeat repeat in layout.Resolve(Rows(first, layout, separator), file))
        {
            if (repeat.Detail is null)
            {
                yield return repeat;
                continue;
            }

            foreach (Repeat fragment in BedBlocks.Fragments(repeat).Where(fragment => fragment.Length > 0))
            {
                yield return fragment;
            }
        }
    }

    /// <summary>The lines that RepeatMasker, UCSC and spreadsheets put around the rows.</summary>
    private static bool IsKnownHeader(string line) =>
        line.AsSpan().TrimStart() is not [>= '0' and <= '9', ..]
        && line.Split([.. Cells.Separators, '"', '='], 3, StringSplitOptions.RemoveEmptyEntries)
            is ["SW" or "bit", "perc" or "%", ..]
                or ["score", "div.", ..]
                or ["track" or "browser" or "sep", ..]
                or ["There", "were", ..];

    /// <summary>Whether a line has two numbers that are not dates, as a damaged row has and a title does not.</summary>
    private static bool LooksLikeRow(string line) =>
        line.Split(Cells.Separators).Count(word => word.Trim('"') is [>= '0' and <= '9', ..] && !word.AsSpan().ContainsAny(":-/"))
        >= 2;

    /// <summary>
    /// Whether a table of tabs lacks one of a row's ends. Split at white space, the next column would take its place.
    /// </summary>
    private static bool HasEmptyCell(string line) =>
        line.Split('\t', 4) is [{ Length: > 0 }, "", not "", _] or [{ Length: > 0 }, not "", "", _];

    /// <summary>In a line with tabs between its cells, commas and semicolons are a cell's own.</summary>
    private static char[] SeparatorsFor(string line) =>
        HasEmptyCell(line) ? ['\t']
        : line.AsSpan().Trim().Count('\t') >= 2 ? ['\t', ' ']
        : Cells.Separators;

    private string? NextLine()
    {
        while (lines.ReadLine() is { } line && !line.StartsWith("##FASTA", StringComparison.Ordinal))
        {
            if (Cells.Comment(line) is { } comment)
            {
                header = comment;
                if (!inRows)
                {
                    comments.Add(comment);
                }
            }
            else if (!Cells.IsBlank(line) && !IsKnownHeader(line))
            {
                return line;
            }
        }

        return null;
    }

    private (string Line, AnnotationLayout Layout, char Separator)? FindFirstRow()
    {
        while (NextLine() is { } line)
        {
            foreach (char separator in SeparatorsFor(line))
            {
                var row = new FirstRow(Cells.Split(line, separator), separator, Cells.Split(header, separator), comments);
                if (AnnotationLayout.Recognise(row) is { } layout)
                {
                    // A first row with a damaged position has too few numbers left to look like a row, but is as wide as the next.
                    string[] above = Cells.Split(titles.LastOrDefault() ?? "", separator);
                    if (separator != ' ' && above.Length == row.Cells.Length && above.Any(Cells.IsNumber))
                    {
                        throw NotAnAnnotation(lastTitleLine, titles[^1]);
                    }

                    if (titles.Find(title => Cells.Split(title, separator).Length < 3 || title != header) is { } skipped)
                    {
                        file.Warn(null, $"the text above the table, from {InputException.Quote(skipped)}, is skipped");
                    }

                    return (line, layout, separator);
                }
            }

            if (LooksLikeRow(line) || titles.Count == MostTitleLines)
            {
                throw NotAnAnnotation(lines.Number, line);
            }

            titles.Add(header = line);
            lastTitleLine = lines.Number;
        }

        return titles.Count == 0 ? null : throw NotAnAnnotation(null, titles[0]);
    }

    private IEnumerable<Repeat> Rows(string first, AnnotationLayout layout, char separator)
    {
        for (string? line = first; line is not null; line = NextLine())
        {
            // Joined files repeat their header.
            bool isRow = ReferenceEquals(line, first) || !(titles.Contains(line) || layout.PassesOver(line));
            if (isRow && Parse(line, layout, separator) is { Length: > 0 } repeat)
            {
                yield return repeat;
            }
        }
    }

    private Repeat Parse(string line, AnnotationLayout layout, char separator)
    {
        // Rows typed in by hand may be spaced where the others have tabs.
        if (
            (layout.Parse(Cells.Split(line, separator)) ?? (HasEmptyCell(line) ? null : layout.Parse(Cells.Split(line, ' '))))
            is not { } repeat
        )
        {
            throw file.Error(
                lines.Number,
                $"{InputException.Quote(line.Trim())} is not a row of {layout.Name}, as those before it are",
                "Mend or remove the line, and write whole numbers in full"
            );
        }

        if (repeat.End < repeat.Start)
        {
            throw file.Error(lines.Number, "the interval ends before it starts", "Mend or remove the line");
        }

        if (repeat.Start < 0)
        {
            file.Warn(lines.Number, $"a row starts before the first base that {layout.Name} counts, and is clipped to it");
        }

        return repeat with
        {
            Start = Math.Max(0, repeat.Start),
            Line = lines.Number,
        };
    }

    private InputException NotAnAnnotation(long? number, string line) =>
        file.Error(
            number,
            $"{InputException.Quote(line.Trim())} is not a row of an annotation",
            "Give RepeatMasker .out, UCSC rmsk, BED, GFF, GTF or another layout that the manual lists, with whole numbers written in full"
        );
}
