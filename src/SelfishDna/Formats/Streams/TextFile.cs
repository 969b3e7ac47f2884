namespace SelfishDna.Formats;

/// <summary>Reads prose.</summary>
public static class TextFile
{
    /// <summary>The lines of a text. Project Gutenberg's header and licence are not part of the work, and are left out with a warning.</summary>
    /// <exception cref="InputException">The file is missing, empty or not text.</exception>
    public static IEnumerable<string> ReadLines(string path, Action<string>? warn = null)
    {
        const int LongestHeader = 500,
            LongestLine = 1 << 28;
        using var file = new InputFile(path, warn, InputKind.Other);
        if (file.IsTwoBit)
        {
            throw file.Error(null, "this is a 2bit genome", "Give a text");
        }

        var reader = new LineReader(file);
        var opening = new List<string>();
        bool framed = false;
        while (!framed && opening.Count < LongestHeader && reader.ReadLine(LongestLine) is { } line)
        {
            opening.Add(line);
            framed = IsMarker(line, "START OF");
        }

        if (framed)
        {
            file.Warn(null, "Project Gutenberg's header and licence are left out");
            opening.Clear();
        }

        foreach (string line in opening)
        {
            yield return line;
        }

        while (reader.ReadLine(LongestLine) is { } line && !(framed && IsMarker(line, "END OF")))
        {
            yield return line;
        }
    }

    private static bool IsMarker(string line, string words) =>
        line.StartsWith("***", StringComparison.Ordinal)
        && line.Contains(words, StringComparison.Ordinal)
        && line.Contains("PROJECT GUTENBERG", StringComparison.Ordinal);
}
