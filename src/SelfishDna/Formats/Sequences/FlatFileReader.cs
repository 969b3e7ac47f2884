namespace SelfishDna.Formats;

/// <summary>What EMBL and GenBank share: lines about a record, then its letters in numbered lines, then "//".</summary>
internal abstract class FlatFileReader(InputFile file, string layout) : TextSequenceReader(file)
{
    private byte[] unnumbered = [];
    private bool inSequence;
    private long length;

    /// <summary>The length that the record declares, if it does.</summary>
    protected long? Declared { get; set; }

    public override ReadOnlySpan<byte> ReadLetters()
    {
        while (inSequence)
        {
            int sign = Lines.AtLineStart ? Lines.Peek() : 0;
            if (sign is -1 or '/')
            {
                EndRecord();
            }
            else if (Clean(WithoutDigits(Lines.ReadPiece())) is { IsEmpty: false } letters)
            {
                length += letters.Length;
                return letters;
            }
        }

        return [];
    }

    /// <summary>The words of a line that starts with a key; null for any other line.</summary>
    protected static string[]? After(string key, string line) =>
        line.Length > key.Length && line.StartsWith(key, StringComparison.Ordinal) && char.IsWhiteSpace(line[key.Length])
            ? line[key.Length..].Split([' ', '\t', ';'], StringSplitOptions.RemoveEmptyEntries)
            : null;

    /// <summary>The number before "bp".</summary>
    protected static long? LengthIn(string[] words) =>
        Array.FindIndex(words, word => word is "bp" or "BP" or "BP.") is > 0 and var unit
            ? Cells.WholeNumber(words[unit - 1])
            : null;

    /// <summary>Whether the line opens a record; if so, what was known of the last one is forgotten.</summary>
    protected abstract bool Opens(string line);

    /// <summary>Takes a line about the record. Returns the header if the letters follow it.</summary>
    protected abstract string? Describe(string line);

    protected override bool ReadHeader()
    {
        bool opened = false;
        while (Lines.ReadLine() is { } line)
        {
            if (!opened)
            {
                opened = Opens(line);
                if (!opened && Header.Length > 0 && !string.IsNullOrWhiteSpace(line) && Describe(line) is not null)
                {
                    throw Broken("a record has lost its first line");
                }
            }
            else if (line.StartsWith("//", StringComparison.Ordinal))
            {
                throw File.Error(
                    Lines.Number,
                    $"the {layout} record has no sequence",
                    "Download it with its sequence, or as FASTA"
                );
            }
            else if (Describe(line) is { } header)
            {
                TakeHeader(">" + header);
                length = 0;
                return inSequence = true;
            }
        }

        return opened || Header.Length == 0 ? throw Broken("the record ends before its sequence") : false;
    }

    private void EndRecord()
    {
        if (Lines.ReadLine()?.Trim() != "//")
        {
            throw Broken("the record does not end with '//'");
        }

        inSequence = false;
        if (Declared is { } declared && declared != length)
        {
            File.Warn(null, "a record does not have as many bases as it declares, so the file may be damaged");
        }
    }

    private ReadOnlySpan<byte> WithoutDigits(ReadOnlySpan<byte> piece)
    {
        unnumbered = unnumbered.Length < piece.Length ? new byte[2 * piece.Length] : unnumbered;
        int count = 0;
        foreach (byte value in piece)
        {
            unnumbered[count] = value;
            count += value is (>= (byte)'0' and <= (byte)'9') or (byte)' ' ? 0 : 1;
        }

        return unnumbered.AsSpan(0, count);
    }

    private InputException Broken(string cause) =>
        File.Error(Lines.Number, cause, $"The {layout} file is cut short or damaged: copy it again");
}
