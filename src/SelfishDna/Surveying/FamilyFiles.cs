using SelfishDna.Formats;
using SelfishDna.Inference.Dating;

namespace SelfishDna.Surveying;

/// <summary>The files in the folder of one family of a survey. They are those that an analysis of the family alone writes.</summary>
internal static class FamilyFiles
{
    private static readonly (string Name, Action<Stream, DatedFamily> Write)[] Tables =
    [
        ("ages.tsv", Text((output, family) => DatingFiles.WriteAges(output, family))),
        ("insertions.tsv", Text(DatingFiles.WriteLandscape)),
        ("sources.tsv", Text(DatingFiles.WriteSourceTable)),
        ("sources.fa", DatingFiles.WriteSources),
        ("sources.nwk", Text(DatingFiles.WriteTree)),
        ("ancestor.fa", DatingFiles.WriteAncestor),
    ];

    /// <summary>The tables, and the page and figures that the F# library adds.</summary>
    public static IReadOnlyList<string> Names { get; } =
        [.. Tables.Select(table => table.Name), "index.html", "landscape.svg", "source-activity.svg", "history-check.svg"];

    public static void Write(string folder, DatedFamily family)
    {
        foreach ((string name, Action<Stream, DatedFamily> write) in Tables)
        {
            OutputFile.Write(Path.Combine(folder, name), output => write(output, family));
        }
    }

    private static Action<Stream, DatedFamily> Text(Action<TextWriter, DatedFamily> write) =>
        (stream, family) => OutputFile.WriteText(stream, output => write(output, family));
}
