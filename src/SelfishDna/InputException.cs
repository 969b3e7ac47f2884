namespace SelfishDna;

/// <summary>Input is missing, damaged, ambiguous or too small. The message is one line: file, line, cause and remedy.</summary>
public sealed class InputException : Exception
{
    /// <summary>Reports a fault in a file, or in data that came from no file when <paramref name="file"/> is null.</summary>
    public InputException(string? file, long? line, string cause, string remedy)
        : base(Place(file, line) + cause + ". " + remedy + ".")
    {
        File = file;
        Line = line;
        Cause = cause;
        Remedy = remedy;
    }

    /// <summary>The file as the caller named it.</summary>
    public string? File { get; }

    /// <summary>The line, counted from 1, where the fault belongs to one.</summary>
    public long? Line { get; }

    /// <summary>What is wrong.</summary>
    public string Cause { get; }

    /// <summary>What to do about it.</summary>
    public string Remedy { get; }

    /// <summary>Text from a file, cut short and made safe to show inside a one-line message.</summary>
    internal static string Quote(string text)
    {
        const int Longest = 48;
        string shown = text.Length > Longest ? text[..Longest] + "..." : text;
        return "'"
            + string.Concat(
                shown.Select(c =>
                    c == '\t' ? ' '
                    : char.IsControl(c) ? '?'
                    : c
                )
            )
            + "'";
    }

    private static string Place(string? file, long? line) =>
        file is null ? ""
        : line is null ? $"{file}: "
        : Invariant($"{file}, line {line}: ");
}
