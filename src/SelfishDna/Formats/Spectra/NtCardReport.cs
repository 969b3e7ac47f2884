using System.Text.RegularExpressions;

namespace SelfishDna.Formats;

/// <summary>
/// ntCard: the totals F1 and F0 above two columns, whose abundances early releases wrote as f1, f2, …; or with -o the columns
/// k, f and n.
/// </summary>
internal sealed partial class NtCardReport : CounterReport
{
    public override bool Canonical => true;

    public static new CounterReport? Recognise(InputFile file)
    {
        if (!Start().IsMatch(file.Opening))
        {
            return null;
        }

        file.Warn(null, "ntCard estimates from a sample of the k-mers and stops at its -c, so the tail is rough and may be cut");
        return new NtCardReport();
    }

    public override string? Row(string line) =>
        Total().IsMatch(line) ? null : Label().Replace(line, label => label.Groups["header"].Success ? "s" : "");

    [GeneratedRegex("""(^|[\r\n])[ "]*(F1\W+[0-9][^\r\n]*[\r\n]+[\s"]*F0\W+[0-9]|k\W+f\W+n\b)""")]
    private static partial Regex Start();

    [GeneratedRegex("""^[ "]*(k=[0-9]+\s+)?F[01]\b""")]
    private static partial Regex Total();

    [GeneratedRegex(@"\bf(?=[0-9])|(?<header>\bf\b)")]
    private static partial Regex Label();
}
