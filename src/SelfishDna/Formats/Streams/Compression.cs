using SharpCompress.Compressors;
using SharpCompress.Compressors.BZip2;
using SharpCompress.Compressors.Xz;
using ZstdSharp;
using ZstdSharp.Unsafe;

namespace SelfishDna.Formats;

/// <summary>Recognises a compressed stream by its first bytes, and opens it.</summary>
internal static class Compression
{
    /// <summary>The largest window that zstd --long makes, as a power of two. Genomes are often compressed so.</summary>
    private const int LargestZstdWindow = 31;

    /// <summary>The plain bytes, or null if the stream is not compressed.</summary>
    public static Stream? Open(PeekStream packed, string name) =>
        packed.Head switch
        {
            [0x1F, 0x8B, ..] => new CheckedGzipStream(packed, name),
            [0xFD, (byte)'7', (byte)'z', (byte)'X', ..] => new MemberStream(packed, name, "xz", member => new XZStream(member)),
            [(byte)'B', (byte)'Z', (byte)'h', >= (byte)'1' and <= (byte)'9', ..] => new MemberStream(
                packed,
                name,
                "bzip2",
                Bzip2
            ),

            // pzstd starts with a frame that holds no data.
            [0x28, 0xB5, 0x2F, 0xFD, ..] or [>= 0x50 and <= 0x5F, 0x2A, 0x4D, 0x18, ..] => new MemberStream(
                packed,
                name,
                "zstd",
                Zstd
            ),
            _ => null,
        };

    public static InputException Damaged(string name, string kind) =>
        new(name, null, $"the {kind} data is cut short or damaged", "Download or compress the file again");

    /// <summary>The libraries report damage through many types of exception, down to an index that is out of range.</summary>
    public static bool IsDamage(Exception error) => error is not (InputException or OutOfMemoryException);

    private static BZip2Stream Bzip2(Stream member) =>
        BZip2Stream.Create(member, CompressionMode.Decompress, decompressConcatenated: false, leaveOpen: true);

    private static DecompressionStream Zstd(Stream frames)
    {
        var stream = new DecompressionStream(frames);
        stream.SetParameter(ZSTD_dParameter.ZSTD_d_windowLogMax, LargestZstdWindow);
        return stream;
    }
}
