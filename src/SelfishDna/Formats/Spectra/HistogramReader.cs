using System.Globalization;
using SelfishDna.Spectra;

namespace SelfishDna.Formats;

/// <summary>Reads every form of histogram. The first row of numbers, and the header above it, fix the form for the rest.</summary>
internal sealed class HistogramReader(InputFile file)
{
    private const int MostTitleLines = 10;
    private const string Forms = "Give a table with the columns k, s and n, two columns (s and n), or one observation a line";
    private readonly LineReader lines = new(file);
    private readonly List<string> notes = [];
    private CounterReport? report;
    private bool ours;
    private long lastTitleLine;

    public SpectrumTable Read()
    {
        if (file.HoldsSequences)
        {
            throw file.Error(null, "this file holds sequences, not a histogram", "Count them first");
        }

        // Our table keeps the comments of the report that it was made from.
        report = file.Opening.Contains(SpectrumTable.Signature, StringComparison.Ordinal) ? null : CounterReport.Recognise(file);
        var titles = new List<string>();
        string? line;
        while ((line = NextLine()) is not null && !IsData(line))
        {
            lastTitleLine = lines.Number;
            titles.Add(
                titles.Count < MostTitleLines ? line : throw file.Error(lines.Number, "no row of numbers was found", Forms)
            );
        }

        if (line is null)
        {
            return ours && titles.Count > 0 ? Table([]) : throw file.Error(null, "there are no rows of numbers", Forms);
        }

        Columns columns = ColumnsOf(line, titles);
        var counts = new Dictionary<(int K, long S), double>();
        for (; line is not null; line = NextLine())
        {
            if (!titles.Contains(line))
            {
                Add(counts, line, columns);
            }
        }

        if (report is { K: > 0 } && columns is not { K: < 0, N: >= 0 })
        {
            throw file.Error(null, "the counter's report does not have two columns of numbers", Forms);
        }

        if (columns is { K: < 0, N: >= 0 })
        {
            SpectrumRow[] rows = [.. counts.Select(row => new SpectrumRow(row.Key.S, row.Value))];
            if (!columns.Named && report is null)
            {
                RefuseIfSwapped(rows);
            }

            foreach (string warning in PeerDamage.Warnings(rows, known: report is not null))
            {
                file.Warn(null, warning);
            }
        }

        if (counts.Any(row => row.Key.S == 0 && row.Value > 0))
        {
            file.Warn(null, "abundances of zero are left out");
        }

        return Table([
            .. from row in counts
            group row by row.Key.K into rows
            orderby rows.Key
            select new Spectrum(
                report is { K: > 0 } ? report.K : rows.Key,
                rows.Where(row => row.Key.S > 0).Select(row => new SpectrumRow(row.Key.S, row.Value))
            ),
        ]);
    }

    /// <summary>A row starts with a number. So may a title such as "2024 results", which has a space and a word.</summary>
    private static bool IsData(string line)
    {
        string text = line.TrimStart('"', ' ', '\t', '\u00A0', ',', ';', '-', '+').TrimEnd();
        bool isProse = text.Contains(' ') && text.Split(Cells.Separators).Any(word => word.Count(char.IsLetter) >= 3);
        return text is [>= '0' and <= '9', ..] && !isProse;
    }

    /// <summary>The first separator that gives several cells; for one column, the one that a spreadsheet padded it with.</summary>
    private static char SeparatorOf(string line)
    {
        char padding = line.Trim() is [.., (';' or ',') and var last] ? last : '\t';
        return Cells.Separators.FirstOrDefault(
            separator => Cells.Split(line, separator).Count(cell => cell.Length > 0) > 1,
            padding
        );
    }

    private SpectrumTable Table(Spectrum[] spectra) =>
        new(
            spectra,
            [.. notes.Where(note => note != SpectrumTable.CanonicalNote)],
            notes.Contains(SpectrumTable.CanonicalNote) || report is { Canonical: true }
        );

    private string? NextLine()
    {
        while (lines.ReadLine() is { } line)
        {
            if (Cells.Comment(line) is { } note)
            {
                TakeNote(note);
            }
            else if (
                !Cells.IsBlank(line)
                && !line.StartsWith("sep=", StringComparison.Ordinal)
                && (report is null ? line : report.Row(line)) is { } row
            )
            {
                return row;
            }
        }

        return null;
    }

    private void TakeNote(string note)
    {
        if (!note.StartsWith(SpectrumTable.Signature, StringComparison.Ordinal))
        {
            notes.Add(note);
        }
        else if (Cells.WholeNumber(note[SpectrumTable.Signature.Length..]) is >= 1 and <= SpectrumTable.Version)
        {
            ours = true;
        }
        else
        {
            throw file.Error(lines.Number, "the table is in a format that this version does not know", "Update selfishdna");
        }
    }

    private Columns ColumnsOf(string line, List<string> titles)
    {
        char separator = SeparatorOf(line);
        string[] cells = Cells.Split(line, separator);
        string[] header = Cells.Split(titles.LastOrDefault() ?? notes.LastOrDefault() ?? "", separator);
        if (titles.Count > 0 && header.Length == cells.Length && header.Any(cell => Cells.WholeNumber(cell) is not null))
        {
            throw file.Error(
                lastTitleLine,
                $"{InputException.Quote(titles[^1])} is neither a header nor a row",
                "Mend or remove the line"
            );
        }

        if (titles.Count > (header.Length == cells.Length ? 1 : 0))
        {
            file.Warn(null, $"the text above the table, from {InputException.Quote(titles[0])}, is skipped");
        }

        // "Count" and "frequency" are used for either column, so they stand for n only beside a name that can only be s.
        int s = Cells.Find(header, "s", "abundance", "multiplicity", "coverage", "depth", "degree");
        int n = Cells.Find(header, "n", "count", "counts", "frequency", "kmers", "k-mers");
        int first = Array.FindIndex(cells, cell => cell.Length > 0);
        return (cells.Length - first) switch
        {
            _ when s >= 0 && n >= 0 => new(separator, header.Length, Cells.Find(header, "k"), s, n, Named: true),
            1 => new(separator, cells.Length, -1, first, -1),
            2 when s == first + 1 && header.Length == cells.Length => new(separator, cells.Length, -1, s, first, Named: true),
            2 when Cells.Find(header, "k") < 0 => new(separator, cells.Length, -1, first, first + 1),
            _ => throw file.Error(
                lines.Number,
                Invariant($"there are {cells.Length} columns and no header that names s and n"),
                Forms
            ),
        };
    }

    /// <summary>Abundances rise down a histogram. If only the second column does, the two may be the other way round.</summary>
    private void RefuseIfSwapped(SpectrumRow[] rows)
    {
        bool Rises(Func<SpectrumRow, double> column) =>
            rows.Zip(rows.Skip(1)).All(pair => column(pair.First) < column(pair.Second));
        if (rows.Length > 2 && Rises(row => row.Count) && !Rises(row => row.Abundance))
        {
            throw file.Error(
                null,
                "only the second column rises, so it is not clear which is the abundance",
                "Add a header that names the columns s and n"
            );
        }
    }

    private void Add(Dictionary<(int K, long S), double> counts, string line, Columns columns)
    {
        string[] cells = Cells.Split(line, columns.Separator);
        if (cells.Length != columns.Count)
        {
            throw file.Error(
                lines.Number,
                Invariant($"expected {columns.Count} columns but found {InputException.Quote(line)}"),
                "Mend or remove the line, and write numbers without separators"
            );
        }

        long k = columns.K < 0 ? 0 : Whole(cells[columns.K]),
            s = Whole(cells[columns.S]);
        if (k > Limits.K)
        {
            throw file.Error(lines.Number, Invariant($"k is {k}, and the limit is {Limits.K}"), "Check the order of the columns");
        }

        if (columns.N < 0)
        {
            counts[(0, s)] = counts.GetValueOrDefault((0, s)) + 1;
        }
        else if (!counts.TryAdd(((int)k, s), columns.K < 0 ? Whole(cells[columns.N]) : Mean(cells[columns.N], columns.Separator)))
        {
            throw file.Error(
                lines.Number,
                Invariant($"the abundance {s} has a second row"),
                "Put s in the first column, and keep one histogram in a file"
            );
        }
    }

    /// <summary>In a table with a k column, n may be a mean. Then 1.234 could be a fraction or a thousand, unless we wrote it.</summary>
    private double Mean(string cell, char separator)
    {
        bool likeThousands =
            cell.Length is >= 5 and <= 7
            && cell[0] != '0'
            && cell[^4] is '.' or ','
            && cell.Count(char.IsAsciiDigit) == cell.Length - 1;
        if (likeThousands && !(ours && separator == '\t' && cell[^4] == '.' && cell[^1] != '0'))
        {
            throw file.Error(
                lines.Number,
                $"{InputException.Quote(cell)} may be a fraction or a number of thousands",
                "Save the numbers without thousands separators"
            );
        }

        return
            double.TryParse(cell.Replace(',', '.'), NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
            && value is >= 0 and < 1e300
            ? value
            : Whole(cell);
    }

    private long Whole(string cell)
    {
        if (Cells.WholeNumber(cell) is { } number)
        {
            return number;
        }

        if (Cells.WholeNumber(cell.Replace('E', 'e')) is { } rounded)
        {
            file.Warn(lines.Number, "numbers such as 1.23E+06 are read as they stand, but a spreadsheet may have rounded them");
            return rounded;
        }

        throw file.Error(
            lines.Number,
            $"{InputException.Quote(cell)} is not plainly a whole number of zero or more",
            "Write counts in full, without separators, decimals or units"
        );
    }

    private sealed record Columns(char Separator, int Count, int K, int S, int N, bool Named = false);
}
