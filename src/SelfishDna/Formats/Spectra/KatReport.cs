using System.Text.RegularExpressions;

namespace SelfishDna.Formats;

/// <summary>kat hist: Jellyfish's two columns under comments, of which the label of the x axis names k in every release.</summary>
internal sealed partial class KatReport : CounterReport
{
    public static new CounterReport? Recognise(InputFile file)
    {
        if (Label().Match(file.Opening) is not { Success: true } label)
        {
            return null;
        }

        file.Warn(null, "KAT's counts are canonical unless it was told otherwise; the paper counts the forward strand");
        return new KatReport { K = KOf(label, file) };
    }

    public override string? Row(string line) => line;

    [GeneratedRegex("# (Kmer value:|XLabel:K?)(?<k>[0-9]+)")]
    private static partial Regex Label();
}
