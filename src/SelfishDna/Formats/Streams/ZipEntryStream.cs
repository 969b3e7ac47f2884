using System.IO.Compression;
using System.IO.Hashing;
using System.Text.RegularExpressions;

namespace SelfishDna.Formats;

/// <summary>
/// The one data file of a zip archive, such as the genome among the reports of NCBI Datasets, checked against its checksum.
/// </summary>
internal sealed partial class ZipEntryStream : ForwardStream
{
    private const int MostNamed = 4;
    private readonly ZipArchiveEntry entry;
    private readonly string name;
    private readonly Crc32 checksum = new();

    private ZipEntryStream(ZipArchiveEntry entry, string name)
        : base(entry.Open()) => (this.entry, this.name) = (entry, name);

    public long PackedLength => entry.CompressedLength;

    /// <summary>Opens an archive, which must be seekable, at the file that is wanted.</summary>
    public static ZipEntryStream Open(Stream archive, InputFile file, InputKind wanted)
    {
        try
        {
            ZipArchiveEntry entry = Choose(new ZipArchive(archive, ZipArchiveMode.Read), file, wanted);
            return entry.IsEncrypted ? throw file.Error(null, "the zip archive is encrypted", "Unzip it") : new(entry, file.Name);
        }
        catch (Exception error) when (Compression.IsDamage(error))
        {
            throw file.Error(
                null,
                "the zip archive is cut short or damaged, or not packed with deflate",
                "Download it again, or unzip it"
            );
        }
    }

    public override int Read(Span<byte> buffer)
    {
        int count;
        try
        {
            count = Source.Read(buffer);
        }
        catch (Exception error) when (Compression.IsDamage(error))
        {
            throw Compression.Damaged(name, "zip");
        }

        checksum.Append(buffer[..count]);
        return count > 0 || buffer.IsEmpty || checksum.GetCurrentHashAsUInt32() == entry.Crc32
            ? count
            : throw Compression.Damaged(name, "zip");
    }

    protected override void Dispose(bool disposing)
    {
        base.Dispose(disposing);
        if (disposing)
        {
            entry.Archive.Dispose();
        }
    }

    private static ZipArchiveEntry Choose(ZipArchive archive, InputFile file, InputKind wanted)
    {
        if ((archive.GetEntry("[Content_Types].xml") ?? archive.GetEntry("mimetype")) is not null)
        {
            throw file.Error(null, "this is a spreadsheet workbook or a document", "Save the sheet as CSV");
        }

        ZipArchiveEntry[] data =
        [
            .. archive.Entries.Where(entry => entry.Name.Length > 0 && !Paperwork().IsMatch(entry.FullName)),
        ];
        ZipArchiveEntry[] fitting = Array.FindAll(
            data,
            entry =>
                wanted switch
                {
                    InputKind.Sequences => Sequences().IsMatch(entry.Name) && !DerivedSequences().IsMatch(entry.Name),
                    InputKind.Annotation => Annotation().IsMatch(entry.Name),
                    _ => false,
                }
        );
        switch (data, fitting)
        {
            case ([var only], _):
                return only;
            case (_, [var chosen]):
                file.Warn(null, $"of the files in the zip archive, {InputException.Quote(chosen.Name)} is read");
                return chosen;
            case ([], _):
                throw file.Error(null, "the zip archive holds no data file", "Download it again, with its sequences");
            default:
                IEnumerable<string> names = (fitting.Length > 0 ? fitting : data)
                    .Take(MostNamed)
                    .Select(entry => InputException.Quote(entry.Name));
                throw file.Error(
                    null,
                    $"the zip archive holds several files, such as {string.Join(", ", names)}",
                    "Unzip it, and name the one to read"
                );
        }
    }

    [GeneratedRegex(
        @"(^|/)(__MACOSX/|\.[^/]*$|(README|LICEN[CS]E|md5sum)[^/]*$)|\.(md|md5|jsonl?)$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex Paperwork();

    [GeneratedRegex(
        @"\.(fa|fas|fna|fasta|fq|fastq|2bit|embl|gb|gbk|gbff|stk|sto)(\.(gz|xz|bz2|zst))?$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex Sequences();

    /// <summary>What NCBI Datasets may pack beside a genome.</summary>
    [GeneratedRegex(@"^(cds_from_genomic\.fna|rna\.fna|genomic\.gbff)$")]
    private static partial Regex DerivedSequences();

    [GeneratedRegex(@"\.(out|bed|gff[23]?|gtf)(\.(gz|xz|bz2|zst))?$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Annotation();
}
