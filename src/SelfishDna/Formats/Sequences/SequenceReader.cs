namespace SelfishDna.Formats;

/// <summary>Streams the records of a sequence file in pieces, so that no chromosome is held whole.</summary>
internal abstract class SequenceReader
{
    private static readonly (Func<InputFile, bool> Recognises, Func<InputFile, SequenceReader> Open)[] Layouts =
    [
        (file => file.IsTwoBit, file => new TwoBitReader(file)),
        (file => file.FirstSign == '>', file => new FastaReader(file)),
        (file => file.FirstSign == '@', file => new FastqReader(file)),
        (file => StockholmReader.Recognises(file.Opening), file => new StockholmReader(file)),
        (file => EmblReader.Recognises(file.Opening), file => new EmblReader(file)),
        (file => GenBankReader.Recognises(file.Opening), file => new GenBankReader(file)),
    ];

    /// <summary>The current record's header: its name, then any description.</summary>
    public string Header { get; protected set; } = "";

    public string Name => Header.AsSpan().IndexOfAny(' ', '\t') is >= 0 and var space ? Header[..space] : Header;

    public static bool Recognises(InputFile file) => Layouts.Any(layout => layout.Recognises(file));

    /// <summary>What is none of the layouts is read as FASTA, whose reader says what it found.</summary>
    public static SequenceReader Of(InputFile file) =>
        Array.Find(Layouts, layout => layout.Recognises(file)).Open?.Invoke(file) ?? new FastaReader(file);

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
