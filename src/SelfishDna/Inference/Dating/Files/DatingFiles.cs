using SelfishDna.Formats;
using SelfishDna.Model;
using SelfishDna.Sequences;

namespace SelfishDna.Inference.Dating;

/// <summary>Writes a dated family's files. docs/formats.md has their columns. Columns in years come last, if the family has a clock.</summary>
public static class DatingFiles
{
    private const string Missing = "NA";

    /// <summary>Enough to keep the order of copies, and far more than their intervals warrant.</summary>
    private const int Digits = 5;

    /// <summary>A row for each copy, in the order given, under # lines with all that is needed to judge the ages.</summary>
    /// <param name="output">Where to write.</param>
    /// <param name="family">The dated family.</param>
    /// <param name="notes">Further # lines, such as where the copies came from.</param>
    public static void WriteAges(TextWriter output, DatedFamily family, IEnumerable<string>? notes = null)
    {
        Preamble(output, "ages", family, notes);
        Row(output, ["name", "source", "age", "low", "high", "length", "kimura", "reason", .. InYears(family.Clock, "age", "low", "high")]);
        foreach (DatedCopy copy in family.Copies)
        {
            Row(
                output,
                [
                    FirstCell(copy.Name),
                    copy.Source ?? Missing,
                    .. Ends(copy.Age).Select(Number),
                    Invariant($"{copy.Length}"),
                    Number(copy.Kimura),
                    copy.Reason is { } reason ? DatingSummary.Reason(reason) : Missing,
                    .. Years(family.Clock, Ends(copy.Age)),
                ]
            );
        }
    }

    /// <summary>BED with six usual columns, then source, age, low and high, for the copies whose names hold a position.</summary>
    /// <returns>How many copies have one.</returns>
    public static int WriteBed(TextWriter output, DatedFamily family)
    {
        Preamble(output, "ages as BED", family, null);
        Row(output, ["#chrom", "start", "end", "name", "score", "strand", "source", "age", "low", "high", .. InYears(family.Clock, "age", "low", "high")]);
        int placed = 0;
        foreach (DatedCopy copy in family.Copies)
        {
            if (CopyPlace.Of(copy.Name, copy.Length) is { } place)
            {
                placed++;
                Row(
                    output,
                    [
                        FirstCell(place.Sequence),
                        Invariant($"{place.Start}\t{place.End}\t{TableText.Cell(place.Repeat ?? copy.Name)}\t0\t{place.Strand}"),
                        copy.Source ?? Missing,
                        .. Ends(copy.Age).Select(Number),
                        .. Years(family.Clock, Ends(copy.Age)),
                    ]
                );
            }
        }

        return placed;
    }

    /// <summary>A row for each bin of time: its insertions with their band, the Kimura landscape, and a column for each source.</summary>
    public static void WriteLandscape(TextWriter output, DatedFamily family)
    {
        static string Copies(double? copies) => Invariant($"{copies:0.###}");
        Preamble(output, "landscape", family, ["the last bin also holds all that is older"]);
        Row(
            output,
            [
                "from\tto\tcopies\tlow\thigh\tbases\tkimura_copies\tkimura_bases",
                .. family.Sources.Select(source => source.Name),
                .. InYears(family.Clock, "from", "to"),
            ]
        );
        foreach (LandscapeBin bin in family.Landscape)
        {
            Row(
                output,
                [
                    Number(bin.From),
                    Number(bin.To),
                    .. Ends(bin.Copies).Select(Copies),
                    Invariant($"{bin.Bases:0}\t{bin.KimuraCopies}\t{bin.KimuraBases}"),
                    .. bin.BySource.Select(copies => Copies(copies)),
                    .. Years(family.Clock, [bin.From, bin.To]),
                ]
            );
        }
    }

    /// <summary>A row for each source, from the oldest: its parent, its copies, their median age, and when it made 95% of them.</summary>
    public static void WriteSourceTable(TextWriter output, DatedFamily family)
    {
        Preamble(output, "sources", family, null);
        Row(output, ["source\tparent\tcopies\tlength\tmedian_age\tfrom\tto", .. InYears(family.Clock, "median_age", "from", "to")]);
        foreach (Subfamily source in family.Sources)
        {
            Row(
                output,
                [
                    Invariant($"{source.Name}\t{source.Parent ?? Missing}\t{source.Copies}\t{source.Consensus.Length}"),
                    .. Ends(source.Activity).Select(Number),
                    .. Years(family.Clock, Ends(source.Activity)),
                ]
            );
        }
    }

    /// <summary>The sources' sequences as FASTA, with the facts of their table after each name.</summary>
    public static void WriteSources(Stream output, DatedFamily family) =>
        SequenceFile.Write(
            output,
            family.Sources.Select(source => new SequenceRecord(
                Invariant($"{source.Name} parent={source.Parent ?? Missing} copies={source.Copies} ")
                    + $"median_age={Number(source.Activity.Value)} from={Number(source.Activity.Low)} to={Number(source.Activity.High)}",
                source.Consensus
            ))
        );

    /// <summary>The tree of the sources in Newick's form.</summary>
    public static void WriteTree(TextWriter output, DatedFamily family) => output.Write(family.Tree + "\n");

    /// <summary>The consensus that the copies were aligned to, as FASTA.</summary>
    public static void WriteAncestor(Stream output, DatedFamily family) =>
        SequenceFile.Write(output, [new SequenceRecord(family.Ancestor.Ancestor.Name, family.Ancestor.Ancestor.Letters)]);

    private static void Preamble(TextWriter output, string kind, DatedFamily family, IEnumerable<string>? notes)
    {
        string[] lines =
        [
            $"selfishdna {kind}, format 1",
            .. DatingSummary.Facts(family).Select(fact => $"{fact.Label}: {fact.Text}"),
            "check: " + family.CheckConclusion,
            "bias: " + family.BiasConclusion,
            .. family.Warnings.Select(warning => "warning: " + warning),
            .. notes ?? [],
        ];
        Array.ForEach(lines, line => output.Write($"# {TableText.Cell(line)}\n"));
    }

    private static void Row(TextWriter output, string[] cells) => output.Write(string.Join('\t', cells) + "\n");

    /// <summary>A row that started with # would be taken for a comment.</summary>
    private static string FirstCell(string text) => (text.StartsWith('#') ? "'" : "") + TableText.Cell(text);

    private static double?[] Ends(Estimate? estimate) => [estimate?.Value, estimate?.Low, estimate?.High];

    private static string Number(double? value) => value is { } known ? DatingSummary.Rounded(known, Digits) : Missing;

    private static IEnumerable<string> InYears(Clock? clock, params string[] columns) =>
        clock is null ? [] : columns.Select(column => column + "_years");

    private static IEnumerable<string> Years(Clock? clock, double?[] times) =>
        clock is null ? [] : times.Select(time => Number(time is { } known ? clock.Years(known) : null));
}
