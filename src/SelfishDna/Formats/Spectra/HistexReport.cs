using System.Text.RegularExpressions;

namespace SelfishDna.Formats;

/// <summary>
/// FastK's Histex: "abundance: count percentage" from the largest down. The ends of its range are pooled in rows marked &gt;= and
/// &lt;=, and with -k it counts occurrences, not distinct k-mers.
/// </summary>
internal sealed partial class HistexReport(InputFile file, bool occurrences) : CounterReport
{
    private bool inRows;

    public override bool Canonical => true;

    public static new CounterReport? Recognise(InputFile file) =>
        Title().Match(file.Opening) is { Success: true } title
            ? new HistexReport(file, occurrences: !title.Groups["unique"].Success) { K = KOf(title, file) }
            : null;

    public override string? Row(string line)
    {
        Match row = Line().Match(line);
        inRows |= row.Success;
        if (
            !row.Success
            || Cells.WholeNumber(row.Groups["s"].Value) is not (> 0 and { } s)
            || Cells.WholeNumber(row.Groups["n"].Value) is not { } n
        )
        {
            return inRows || (line.Contains('%', StringComparison.Ordinal) && !line.Contains("Freq", StringComparison.Ordinal))
                ? line
                : null;
        }

        if (row.Groups["pooled"].Value is [var sign, _])
        {
            string others = sign == '>' ? "larger abundances, so the tail is cut" : "smaller abundances";
            file.Warn(null, Invariant($"the row {s} pools all {others}; run Histex with -h1:32767"));
        }

        return Invariant($"{s}\t{(occurrences ? n / s : n)}");
    }

    [GeneratedRegex("Histogram of (?<unique>unique )?(?<k>[0-9]+)-mer")]
    private static partial Regex Title();

    [GeneratedRegex(@"^\s*(?:(?<pooled>[<>]=)\s*)?(?<s>[0-9]+):\s+(?<n>[0-9,]+)\s+[0-9.,]+%\s*$")]
    private static partial Regex Line();
}
