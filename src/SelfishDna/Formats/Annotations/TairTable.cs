using System.Text.RegularExpressions;

namespace SelfishDna.Formats;

/// <summary>TAIR's transposable elements: a name that holds the chromosome, whether it is forward, first and last base, family, superfamily.</summary>
internal sealed partial class TairTable() : AnnotationLayout("TAIR's table")
{
    public static IEnumerable<AnnotationLayout> Candidates(FirstRow _) => [new TairTable()];

    public override Repeat? Parse(string[] cells) =>
        cells.Length >= 6
        && Element().Match(cells[0]) is { Success: true } element
        && bool.TryParse(cells[1], out bool forward)
        && Cells.WholeNumber(cells[2]) is { } first
        && Cells.WholeNumber(cells[3]) is { } last
            ? new Repeat("Chr" + element.Groups[1].Value, first - 1, last, forward ? '+' : '-', cells[4])
            {
                Alias = cells[0],
            }.Classified(cells[5])
            : null;

    [GeneratedRegex("^AT([1-5CM])TE[0-9]+$")]
    private static partial Regex Element();
}
