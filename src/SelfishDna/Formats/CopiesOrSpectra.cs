using SelfishDna.Sequences;

namespace SelfishDna.Formats;

/// <summary>A file that may hold either a family's copies or their spectra. Exactly one of the two is not null.</summary>
/// <param name="Copies">The records of a sequence file.</param>
/// <param name="Table">The content of a spectrum file.</param>
public sealed record CopiesOrSpectra(IReadOnlyList<SequenceRecord>? Copies, SpectrumTable? Table)
{
    /// <summary>Reads the file once, so a pipe will do.</summary>
    /// <exception cref="InputException">It is neither, or is damaged.</exception>
    public static CopiesOrSpectra Read(string path, Action<string>? warn = null)
    {
        using var file = new InputFile(path, warn);
        return file.HoldsSequences ? new([.. SequenceFile.Read(file)], null) : new(null, new HistogramReader(file).Read());
    }
}
