using System.Buffers;
using SelfishDna.Model;
using SelfishDna.Sequences;

namespace SelfishDna.Formats;

/// <summary>
/// Reads FASTA, FASTQ, 2bit, EMBL, GenBank and Stockholm, plain or compressed, recognised by content; "-" is standard input.
/// Every method throws <see cref="InputException"/> for a missing or damaged file, and passes warnings to <c>warn</c>.
/// </summary>
public static class SequenceFile
{
    /// <summary>The records one at a time, read as they are enumerated.</summary>
    public static IEnumerable<SequenceRecord> Read(string path, Action<string>? warn = null)
    {
        using var file = new InputFile(path, warn);
        foreach (SequenceRecord record in RecordsOf(file))
        {
            yield return record;
        }
    }

    /// <summary>All records of all files, packed for counting as they stream by.</summary>
    public static PackedSequences Pack(IEnumerable<string> paths, Action<string>? warn = null)
    {
        SequencePacker? packer = null;
        foreach (string path in paths)
        {
            using var file = new InputFile(path, warn);
            Pack(SequenceReader.Of(file), packer ??= PackerFor(file), file.FirstSign == '@' ? null : file);
        }

        return packer?.Finish() ?? PackedSequences.Of([]);
    }

    /// <summary>Consensus sequences from which a family's ancestor is to be chosen. Ambiguous letters stay, with a warning.</summary>
    public static IReadOnlyList<SequenceRecord> ReadLibrary(string path, Action<string>? warn = null)
    {
        SequenceRecord[] library = [.. Read(path, warn)];
        if (library.Count(record => AmbiguousLetters.Count(record.Letters) > 0) is > 0 and var ambiguous)
        {
            string which = library.Length == 1 ? "the consensus has" : Invariant($"{ambiguous} of {library.Length} records have");
            warn?.Invoke($"{InputFile.NameOf(path)}: {which} N or other ambiguous letters, which are filled in from the copies.");
        }

        return library;
    }

    /// <summary>A file's only record. An ambiguous letter becomes one of the bases that it stands for, with a warning.</summary>
    public static Ancestor ReadAncestor(string path, Action<string>? warn = null)
    {
        if (Read(path, warn).Take(2).ToArray() is not [var record])
        {
            throw new InputException(
                InputFile.NameOf(path),
                null,
                "an ancestor is one sequence, and this file has several",
                "Keep only the family's consensus, as 'selfishdna extract LIBRARY --name NAME' does"
            );
        }

        int ambiguous = AmbiguousLetters.Count(record.Letters);
        string found = Invariant($"{ambiguous} of the ancestor's {record.Length} letters are N or otherwise ambiguous");
        if (ambiguous > record.Length / 2)
        {
            throw new InputException(InputFile.NameOf(path), null, found, "Give the family's consensus, unmasked");
        }

        if (ambiguous > 0)
        {
            warn?.Invoke($"{InputFile.NameOf(path)}: {found}; each is replaced by a base that it stands for.");
        }

        try
        {
            return new Ancestor(record.Name, AmbiguousLetters.Fill(record.Letters));
        }
        catch (ParameterException error)
        {
            throw new InputException(
                InputFile.NameOf(path),
                null,
                "the " + error.Message.TrimEnd('.'),
                "Give the family's consensus"
            );
        }
    }

    /// <summary>Writes FASTA with 60 letters a line.</summary>
    public static void Write(Stream output, IEnumerable<SequenceRecord> records)
    {
        var writer = new FastaWriter(output);
        foreach (SequenceRecord record in records)
        {
            writer.Begin(record.Name);
            writer.Append(record.Bytes);
        }

        writer.Finish();
    }

    internal static IEnumerable<SequenceRecord> RecordsOf(InputFile file)
    {
        var reader = SequenceReader.Of(file);
        var letters = new ArrayBufferWriter<byte>();
        while (reader.NextRecord())
        {
            letters.ResetWrittenCount();
            for (ReadOnlySpan<byte> piece; !(piece = reader.ReadLetters()).IsEmpty;)
            {
                letters.Write(
                    letters.WrittenCount < 1 << 30
                        ? piece
                        : throw file.Error(null, "a record is too long to hold as text", "Pack the file instead")
                );
            }

            yield return new SequenceRecord(reader.Name, letters.WrittenSpan.ToArray());
        }
    }

    internal static SequencePacker PackerFor(InputFile file) =>
        new(
            file.IsTwoBit ? 4 * file.PlainSize
            : file.FirstSign == '@' ? file.PlainSize / 2
            : file.PlainSize
        );

    /// <summary>Packs all records. If they are those of an <paramref name="assembly"/>, alternate haplotypes are warned of.</summary>
    internal static void Pack(SequenceReader reader, SequencePacker packer, InputFile? assembly = null)
    {
        while (reader.NextRecord())
        {
            if (assembly is not null && AlternateLoci.Includes(reader.Header))
            {
                AlternateLoci.WarnOfAny(assembly, [reader.Header]);
            }

            for (ReadOnlySpan<byte> piece; !(piece = reader.ReadLetters()).IsEmpty;)
            {
                packer.Append(piece);
            }

            packer.EndRecord();
        }
    }
}
