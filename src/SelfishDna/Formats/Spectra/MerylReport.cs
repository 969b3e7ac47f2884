using System.Text.RegularExpressions;

namespace SelfishDna.Formats;

/// <summary>meryl statistics: totals, a ruled header, then five columns of which the first two are the spectrum.</summary>
internal sealed partial class MerylReport : CounterReport
{
    private bool ruled;

    public static new CounterReport? Recognise(InputFile file)
    {
        if (Title().Match(file.Opening) is not { Success: true } title)
        {
            return null;
        }

        file.Warn(null, "meryl's counts are canonical unless it ran count-forward; the paper counts the forward strand");
        return new MerylReport { K = KOf(title, file) };
    }

    public override string? Row(string line)
    {
        if (!ruled)
        {
            ruled = line.TrimStart().StartsWith("---", StringComparison.Ordinal);
            return null;
        }

        return Cells.Split(line, ' ') is [var s, var n, _, _, _] ? $"{s}\t{n}" : line;
    }

    [GeneratedRegex("Number of (?<k>[0-9]+)-mers that are:")]
    private static partial Regex Title();
}
