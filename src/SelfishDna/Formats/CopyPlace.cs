using System.Globalization;
using System.Text.RegularExpressions;

namespace SelfishDna.Formats;

/// <summary>Where a copy lies in its genome, counted as in BED.</summary>
/// <param name="Sequence">The chromosome or contig.</param>
/// <param name="Start">Its first base, counted from 0.</param>
/// <param name="End">The base after its last.</param>
/// <param name="Strand">+, - or, if it is not known, a full stop.</param>
/// <param name="Repeat">The annotation's name for it; null if the copy's name has none.</param>
public sealed partial record CopyPlace(string Sequence, long Start, long End, char Strand, string? Repeat)
{
    /// <summary>
    /// Reads a name such as "AluJb::20:62678-62821(+)" or "20:62678-62821"; null if it holds no position. Without a strand, the
    /// copy's length must tell whether it is counted from 0, as by bedtools, or from 1, as by samtools.
    /// </summary>
    public static CopyPlace? Of(string name, int length)
    {
        if (Position().Match(name) is not { Success: true } match)
        {
            return null;
        }

        long start = long.Parse(match.Groups["start"].ValueSpan, CultureInfo.InvariantCulture),
            end = long.Parse(match.Groups["end"].ValueSpan, CultureInfo.InvariantCulture);
        Group strand = match.Groups["strand"];
        string[] parts = name[..match.Index].Split("::", 2);

        // Joined fragments are shorter than their span.
        long? first =
            end - start == length || (strand.Success && end - start > length) ? start
            : end - start + 1 == length && start > 0 ? start - 1
            : null;
        return first is null || parts[^1].Length == 0
            ? null
            : new(parts[^1], first.Value, end, strand.Value is [var sign] ? sign : '.', parts is [[_, ..] repeat, _] ? repeat : null);
    }

    [GeneratedRegex(@":(?<start>[0-9]{1,18})-(?<end>[0-9]{1,18})(\((?<strand>[-+.]?)\))?\z")]
    private static partial Regex Position();
}
