namespace SelfishDna.Formats;

/// <summary>Counts the bytes that are read, and tells the total after each read.</summary>
internal sealed class CountingStream(Stream source, Action<long> report) : ForwardStream(source)
{
    private long total;

    public override int Read(Span<byte> buffer)
    {
        int count = Source.Read(buffer);
        report(total += count);
        return count;
    }
}
