using SelfishDna.Spectra;

namespace SelfishDna.Formats;

/// <summary>Spectra with the notes that say how they were made: what a spectrum file holds.</summary>
/// <param name="Spectra">One for each k; k is 0 where the file does not say.</param>
/// <param name="Notes">The '#' lines, without the format's own.</param>
/// <param name="Canonical">Whether the file says that k-mers were counted with their reverse complements.</param>
public sealed record SpectrumTable(IReadOnlyList<Spectrum> Spectra, IReadOnlyList<string> Notes, bool Canonical = false)
{
    internal const int Version = 1;
    internal const string Signature = "selfishdna spectrum table, format ";
    internal const string CanonicalNote = "strand: canonical";

    /// <summary>
    /// Reads our table, a histogram from Jellyfish, KMC, KAT, meryl, FastK or ntCard, two columns from a spreadsheet, or one
    /// observation a line. It warns where a counter's defaults have cut the spectrum.
    /// </summary>
    /// <exception cref="InputException">The file is missing, damaged or ambiguous.</exception>
    public static SpectrumTable Read(string path, Action<string>? warn = null)
    {
        using var file = new InputFile(path, warn, InputKind.Other);
        return new HistogramReader(file).Read();
    }

    /// <summary>Writes our table. Numbers read back exactly.</summary>
    /// <exception cref="ParameterException">Two spectra have the same k, and so could not be told apart.</exception>
    public void Write(TextWriter output)
    {
        if (Spectra.DistinctBy(spectrum => spectrum.K).Count() < Spectra.Count)
        {
            throw new ParameterException("spectra", "must differ in k to share a table.");
        }

        output.Write(Invariant($"# {Signature}{Version}\n"));
        foreach (string note in Canonical ? Notes.Append(CanonicalNote) : Notes)
        {
            output.Write($"# {note.ReplaceLineEndings(" ")}\n");
        }

        output.Write("k\ts\tn\n");
        foreach (Spectrum spectrum in Spectra.OrderBy(spectrum => spectrum.K))
        {
            foreach ((long abundance, double count) in spectrum.Rows)
            {
                output.Write(Invariant($"{spectrum.K}\t{abundance}\t{count:R}\n"));
            }
        }
    }

    /// <summary>Writes the one spectrum as <c>jellyfish histo</c> would with no ceiling: "s n" and no header.</summary>
    /// <exception cref="ParameterException">There are several spectra, or counts that are not whole.</exception>
    public void WriteJellyfish(TextWriter output)
    {
        ParameterException.Require(
            Spectra.Count == 1,
            Invariant($"{Spectra.Count} of them"),
            "k",
            "a single length in Jellyfish's format"
        );
        ParameterException.Require(
            Spectra[0].Rows.All(row => double.IsInteger(row.Count)),
            "jellyfish",
            "format",
            "tsv for counts that are not whole"
        );
        foreach ((long abundance, double count) in Spectra[0].Rows)
        {
            output.Write(Invariant($"{abundance} {count:F0}\n"));
        }
    }
}
