namespace SelfishDna.Formats;

/// <summary>Streams the records of a sequence file in pieces, so that no chromosome is held whole.</summary>
internal abstract class SequenceReader
{
    /// <summary>The current record's header: its name, then any description.</summary>
    public string Header { get; protected set; } = "";

    public string Name => Header.AsSpan().IndexOfAny(' ', '\t') is >= 0 and var space ? Header[..space] : Header;

    public static SequenceReader Of(InputFile file) =>
        file.IsTwoBit ? new TwoBitReader(file)
        : file.FirstSign == '@' ? new FastqReader(file)
        : new FastaReader(file);

    /// <summary>Moves to the next record, reading past what is left of this one. False at the end of the file.</summary>
    public bool NextRecord()
    {
        while (!ReadLetters().IsEmpty) { }

        return ReadHeader();
    }

    /// <summary>More letters of the current record, valid until the next call; empty when there are no more.</summary>
    public abstract ReadOnlySpan<byte> ReadLetters();

    protected abstract bool ReadHeader();
}
