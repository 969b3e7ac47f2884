namespace SelfishDna.Formats;

/// <summary>
/// Reads compressed files that are joined end to end, as cat and the parallel compressors make them, and any zeros after each.
/// The libraries stop after the first without a word.
/// </summary>
internal sealed class MemberStream(Stream packed, string name, string kind, Func<Stream, Stream> open) : ForwardStream(packed)
{
    private readonly Bytes bytes = new(packed);
    private Stream? member;

    public override int Read(Span<byte> buffer)
    {
        try
        {
            while (!buffer.IsEmpty && (member is not null || bytes.SkipZeros()))
            {
                if ((member ??= open(bytes)).Read(buffer) is > 0 and var count)
                {
                    return count;
                }

                member.Dispose();
                member = null;
            }

            return 0;
        }
        catch (Exception error) when (Compression.IsDamage(error))
        {
            throw Compression.Damaged(name, kind);
        }
    }

    protected override void Dispose(bool disposing)
    {
        if (disposing)
        {
            member?.Dispose();
            bytes.Dispose();
        }

        base.Dispose(disposing);
    }

    /// <summary>
    /// A buffer, since the decoders read byte by byte. It owns nothing, so that one that ends cannot close the file.
    /// </summary>
    private sealed class Bytes(Stream source) : ForwardStream(Null)
    {
        private readonly byte[] buffer = new byte[1 << 16];
        private int start,
            end;
        private long before;

        /// <summary>xz pads by position.</summary>
        public override long Position
        {
            get => before + start;
            set => throw new NotSupportedException();
        }

        /// <summary>False if nothing but zeros is left.</summary>
        public bool SkipZeros()
        {
            while (Fill())
            {
                if (buffer.AsSpan(start..end).IndexOfAnyExcept((byte)0) is >= 0 and var zeros)
                {
                    start += zeros;
                    return true;
                }

                start = end;
            }

            return false;
        }

        public override int ReadByte() => start < end || Fill() ? buffer[start++] : -1;

        public override int Read(Span<byte> destination)
        {
            int done = 0;
            while (done < destination.Length && Fill())
            {
                int count = Math.Min(destination.Length - done, end - start);
                buffer.AsSpan(start, count).CopyTo(destination[done..]);
                (start, done) = (start + count, done + count);
            }

            return done;
        }

        private bool Fill()
        {
            if (start == end)
            {
                (before, start, end) = (before + end, 0, source.Read(buffer));
            }

            return start < end;
        }
    }
}
