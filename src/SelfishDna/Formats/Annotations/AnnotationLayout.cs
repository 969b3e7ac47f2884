using System.Text.RegularExpressions;

namespace SelfishDna.Formats;

/// <summary>One way to lay out an annotation. <c>Parse</c> returns null for cells that are not a row of it.</summary>
internal sealed partial record AnnotationLayout(string Name, Func<string[], Repeat?> Parse)
{
    private static readonly AnnotationLayout RepeatMasker = new("RepeatMasker .out", ParseRepeatMasker);
    private static readonly AnnotationLayout Gff = new("GFF or GTF", ParseGff);

    /// <summary>The layout of which the cells are a row, given the header above them, if any.</summary>
    public static AnnotationLayout? Recognise(string[] cells, string[] header)
    {
        // Some BED-like files have the strand in place of the score, or of the name.
        int strand = Enumerable
            .Range(3, 3)
            .Reverse()
            .FirstOrDefault(i => i < cells.Length && (cells[i] is "+" or "-" || i == 5), -1);
        AnnotationLayout?[] candidates =
        [
            RepeatMasker,
            Gff,
            Named(header),
            Columns("UCSC rmsk", 5, 6, 7, strand: 9, name: 10, repeatClass: 11, family: 12, left: 8),
            Columns("UCSC rmsk", 4, 5, 6, strand: 8, name: 9, repeatClass: 10, family: 11, left: 7),
            cells.Length >= 15 && cells[..3].All(cell => char.IsAsciiDigit(cell.FirstOrDefault()))
                ? null
                : Columns(
                    "BED",
                    0,
                    1,
                    2,
                    strand,
                    name: strand == 3 ? (cells.Length > 4 ? 4 : -1)
                        : cells.Length > 3 ? 3
                        : -1
                ),
        ];
        return candidates.FirstOrDefault(layout => layout?.Parse(cells) is not null);
    }

    /// <summary>Columns in any order, as UCSC's Table Browser gives selected fields. Positions count from 0, as in BED.</summary>
    private static AnnotationLayout? Named(string[] header)
    {
        int sequence = Cells.Find(header, "genoName", "chrom", "chr", "chromosome");
        int start = Cells.Find(header, "genoStart", "chromStart", "start"),
            end = Cells.Find(header, "genoEnd", "chromEnd", "end");
        int name = Cells.Find(header, "repName", "name");
        return Math.Min(Math.Min(sequence, name), Math.Min(start, end)) < 0
            ? null
            : Columns(
                Cells.Find(header, "genoName") < 0 ? "BED" : "UCSC rmsk",
                sequence,
                start,
                end,
                Cells.Find(header, "strand"),
                name,
                Cells.Find(header, "repClass", "class"),
                Cells.Find(header, "repFamily", "family"),
                Cells.Find(header, "genoLeft")
            );
    }

    private static AnnotationLayout Columns(
        string title,
        int sequence,
        int start,
        int end,
        int strand,
        int name,
        int repeatClass = -1,
        int family = -1,
        int left = -1
    )
    {
        int last = new[] { sequence, start, end, strand, name, repeatClass, family, left }.Max();
        return new(title, cells =>
            cells.Length > last
            && Cells.WholeNumber(cells[start]) is { } from
            && Cells.WholeNumber(cells[end]) is { } to
            && Strand(strand < 0 ? "." : cells[strand]) is { } sign
            && (left < 0 ? 0 : Left(cells[left])) is { } rest
                ? new Repeat(
                    cells[sequence],
                    from,
                    to,
                    sign,
                    name < 0 ? "" : cells[name],
                    repeatClass < 0 ? null : cells[repeatClass],
                    family < 0 ? null : cells[family]
                )
                {
                    SequenceLength = left < 0 ? 0 : to + rest,
                }.WithNameSplit()
                : null
        );
    }

    private static Repeat? ParseRepeatMasker(string[] cells)
    {
        // A spreadsheet makes an empty first column of the indentation, and a negative number of "(123)".
        cells = cells is ["", .. var rest] ? rest : cells;
        bool brackets =
            cells.Length >= 14
            && (
                cells[7].StartsWith('(')
                || cells[8] == "C"
                || cells[1].AsSpan().ContainsAny('.', ',')
                || cells[10].Contains('/', StringComparison.Ordinal)
            );
        return
            brackets
            && cells.Length <= 16
            && cells[8] is "+" or "C"
            && char.IsAsciiDigit(cells[0].FirstOrDefault())
            && Cells.WholeNumber(cells[5]) is { } first
            && Cells.WholeNumber(cells[6]) is { } last
            && Left(cells[7]) is { } left
            ? new Repeat(cells[4], first - 1, last, cells[8] == "+" ? '+' : '-', cells[9])
            {
                Id = cells.Length > 14 && cells[14] != "*" ? cells[14] : null,
                SequenceLength = last + left,
            }.Classified(cells[10])
            : null;
    }

    private static Repeat? ParseGff(string[] cells)
    {
        if (
            cells.Length < 8
            || Cells.WholeNumber(cells[3]) is not { } first
            || Cells.WholeNumber(cells[4]) is not { } last
            || Strand(cells[6]) is not { } strand
            || cells[7] is not ("." or "0" or "1" or "2")
            || Cells.WholeNumber(cells[2]) is not null
        )
        {
            return null;
        }

        var attributes = new Dictionary<string, string>(StringComparer.OrdinalIgnoreCase);
        foreach (Match match in Attribute().Matches(string.Join(' ', cells[8..])))
        {
            attributes.TryAdd(match.Groups["key"].Value, match.Groups["value"].Value);
        }

        string? Find(params string[] keys) =>
            keys.Select(attributes.GetValueOrDefault).FirstOrDefault(value => value is not null) is { } found
                ? Uri.UnescapeDataString(found)
                : null;

        // These rows describe a whole sequence. They come back empty, so that they are neither extracted nor masked.
        bool whole = cells[2] is "region" or "chromosome" or "contig" or "scaffold" or "supercontig";
        string name = (Find("Target", "Name", "gene_id", "repName") ?? cells[2]).Replace("Motif:", "", StringComparison.Ordinal);
        Repeat repeat = new Repeat(Uri.UnescapeDataString(cells[0]), whole ? last : first - 1, last, strand, name)
        {
            Id = Find("ID"),
        }
            .WithNameSplit()
            .Classified(Find("Classification", "class", "class_id", "repClass"));
        return repeat with { Family = Find("family_id", "family", "repFamily") ?? repeat.Family };
    }

    private static long? Left(string cell) => Cells.WholeNumber(cell.Trim('(', ')', '-', '−'));

    private static char? Strand(string cell) =>
        cell switch
        {
            "+" or "1" or "+1" => '+',
            "-" or "C" or "-1" or "−" or "–" => '-',
            "." or "?" or "*" => '.',
            _ => null,
        };

    [GeneratedRegex("""(?:^|;)\s*(?<key>\w+)(?:=|\s+)(?:"(?<value>[^"]*)"|(?<value>[^;\s]+))""")]
    private static partial Regex Attribute();
}
