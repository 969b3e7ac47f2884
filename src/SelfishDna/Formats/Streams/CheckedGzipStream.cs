using System.IO.Compression;

namespace SelfishDna.Formats;

/// <summary>
/// Reads gzip and bgzip, and fails if the file is cut short, which <see cref="GZipStream"/> does only under a process-wide switch.
/// One more gzip member with known content is appended to the input: it comes out intact only if all before it were whole.
/// The decoder also stops, by itself, at whatever follows a whole member and is not gzip; that must be zeros, as tapes pad with.
/// </summary>
internal sealed class CheckedGzipStream : ForwardStream
{
    private static readonly byte[] Seal = Convert.FromHexString("C41E7A09D35B8F62A7F04C9138E6B52D");
    private readonly SealedInput input;
    private readonly string name;
    private readonly byte[] buffer = new byte[1 << 18];
    private int start,
        end,
        heldBack = Seal.Length;
    private bool finished;

    public CheckedGzipStream(Stream compressed, string name)
        : this(name, new SealedInput(compressed)) { }

    private CheckedGzipStream(string name, SealedInput input)
        : base(new GZipStream(input, CompressionMode.Decompress)) => (this.input, this.name) = (input, name);

    public override int Read(Span<byte> destination)
    {
        if (end - start <= heldBack && !finished)
        {
            Refill();
        }

        int count = Math.Min(destination.Length, end - start - heldBack);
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
            throw Compression.Damaged(name, "gzip");
        }

        finished = end < buffer.Length;
        if (finished)
        {
            heldBack = input.IsSealed ? Seal.Length : 0;
            bool whole = input.IsSealed ? buffer.AsSpan(0, end).EndsWith(Seal) : input.StoppedInPadding();
            if (!whole || !input.Blocks.EndedWell)
            {
                throw Compression.Damaged(name, "gzip");
            }
        }
    }

    /// <summary>
    /// Hands over the zeros that end a stretch of input by themselves, which shows whether the decoder stopped in them.
    /// </summary>
    private sealed class SealedInput(Stream source) : ForwardStream(source)
    {
        private MemoryStream? seal;
        private int zeros;
        private bool inZeros;

        public BgzipBlocks Blocks { get; } = new();

        public bool IsSealed => seal is not null;

        public override int Read(Span<byte> buffer)
        {
            if (zeros > 0)
            {
                int given = Math.Min(zeros, buffer.Length);
                buffer[..given].Clear();
                (zeros, inZeros) = (zeros - given, true);
                return given;
            }

            int count = IsSealed ? 0 : Source.ReadAtLeast(buffer, buffer.Length, throwOnEndOfStream: false);
            if (count == 0)
            {
                return (seal ??= Compress()).Read(buffer);
            }

            Blocks.Follow(buffer[..count]);
            int data = buffer[..count].LastIndexOfAnyExcept((byte)0) + 1;
            (zeros, inZeros) = (data == 0 ? 0 : count - data, data == 0);
            return count - zeros;
        }

        public bool StoppedInPadding()
        {
            byte[] rest = new byte[1 << 16];
            while (inZeros && Source.Read(rest) is > 0 and var count)
            {
                inZeros = !rest.AsSpan(0, count).ContainsAnyExcept((byte)0);
            }

            return inZeros;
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
