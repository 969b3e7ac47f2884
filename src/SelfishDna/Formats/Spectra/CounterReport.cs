using System.Text.RegularExpressions;

namespace SelfishDna.Formats;

/// <summary>
/// A counter's own way to print a histogram, which it turns into plain rows. A new one is a subclass in a file of its own, and a
/// line in <see cref="Recognise"/>.
/// </summary>
internal abstract class CounterReport
{
    /// <summary>The k that the report names; 0 if it names none.</summary>
    public int K { get; protected init; }

    /// <summary>Whether the counter always takes a k-mer and its reverse complement as one.</summary>
    public virtual bool Canonical => false;

    public static CounterReport? Recognise(InputFile file) =>
        HistexReport.Recognise(file) ?? MerylReport.Recognise(file) ?? NtCardReport.Recognise(file) ?? KatReport.Recognise(file);

    /// <summary>
    /// A line as a plain table would have it, or null if it is no part of the histogram. A damaged line comes back as it is.
    /// </summary>
    public abstract string? Row(string line);

    protected static int KOf(Match match, InputFile file) =>
        Cells.WholeNumber(match.Groups["k"].Value) is { } k && k <= Limits.K
            ? (int)k
            : throw file.Error(null, Invariant($"k is above the limit, {Limits.K}"), "Check that this is the right file");
}
