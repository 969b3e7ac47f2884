namespace SelfishDna.Formats;

/// <summary>Shows the first bytes of a stream without consuming them, so that a format is recognised even in a pipe.</summary>
internal sealed class PeekStream : ForwardStream
{
    private readonly byte[] head = new byte[1 << 16];
    private readonly int length;
    private int consumed;

    public PeekStream(Stream source)
        : base(source) => length = source.ReadAtLeast(head, head.Length, throwOnEndOfStream: false);

    public ReadOnlySpan<byte> Head => head.AsSpan(consumed, length - consumed);

    public void Skip(int bytes) => consumed += bytes;

    public override int Read(Span<byte> buffer)
    {
        if (Head.IsEmpty)
        {
            return length < head.Length ? 0 : Source.Read(buffer);
        }

        int count = Math.Min(buffer.Length, Head.Length);
        Head[..count].CopyTo(buffer);
        consumed += count;
        return count;
    }
}
