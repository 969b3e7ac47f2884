using System.IO.Compression;

namespace SelfishDna.Formats;

/// <summary>
/// Reads gzip and bgzip, and fails if the file is cut short, which <see cref="GZipStream"/> does only under a process-wide switch.
/// One more gzip member with known content is appended to the input: it comes out intact only if all before it were whole.
/// </summary>
internal sealed class CheckedGzipStream : ForwardStream
{
    private static readonly byte[] Seal = Convert.FromHexString("C41E7A09D35B8F62A7F04C9138E6B52D");
    private readonly SealedInput input;
    private readonly string name;
    private readonly bool blocked;
    private readonly byte[] buffer = new byte[1 << 18];
    private int start,
        end;
    private bool finished;

    public CheckedGzipStream(PeekStream compressed, string name)
        : this(
            compressed.Head is [_, _, _, 4, _, _, _, _, _, _, _, _, (byte)'B', (byte)'C', ..],
            new SealedInput(compressed),
            name
        )
    { }

    private CheckedGzipStream(bool blocked, SealedInput input, string name)
        : base(new GZipStream(input, CompressionMode.Decompress)) =>
        (this.blocked, this.input, this.name) = (blocked, input, name);

    public override int Read(Span<byte> destination)
    {
        if (end - start <= Seal.Length && !finished)
        {
            Refill();
        }

        int count = Math.Min(destination.Length, end - start - Seal.Length);
        buffer.AsSpan(start, count).CopyTo(destination);
        start += count;
        return count;
    }

    private void Refill()
    {
        buffer.AsSpan(start..end).CopyTo(buffer);
        (start, end) = (0, end - start);
        try
        {
            end += Source.ReadAtLeast(buffer.AsSpan(end), buffer.Length - end, throwOnEndOfStream: false);
        }
        catch (Exception error) when (error is InvalidDataException || error.GetType().Name == "ZLibException")
        {
            throw Damaged();
        }

        finished = end < buffer.Length;

        // bgzip cut between two blocks is still whole gzip, but lacks the empty block that marks its end.
        if (finished && (!buffer.AsSpan(0, end).EndsWith(Seal) || (blocked && !input.EndsWithEmptyMember)))
        {
            throw Damaged();
        }
    }

    private InputException Damaged() =>
        new(name, null, "the gzip data is cut short or damaged", "Download or compress the file again");

    private sealed class SealedInput(Stream source) : ForwardStream(source)
    {
        private MemoryStream? seal;
        private ulong lastBytes;

        /// <summary>A member ends with its checksum and length, both zero when it is empty.</summary>
        public bool EndsWithEmptyMember => lastBytes == 0;

        public override int Read(Span<byte> buffer)
        {
            int count = seal is null ? Source.ReadAtLeast(buffer, buffer.Length, throwOnEndOfStream: false) : 0;
            foreach (byte value in buffer[Math.Max(0, count - sizeof(ulong))..count])
            {
                lastBytes = (lastBytes << 8) | value;
            }

            return count > 0 ? count : (seal ??= Compress()).Read(buffer);
        }

        private static MemoryStream Compress()
        {
            var member = new MemoryStream();
            using (var gzip = new GZipStream(member, CompressionLevel.NoCompression, leaveOpen: true))
            {
                gzip.Write(Seal);
            }

            member.Position = 0;
            return member;
        }
    }
}
