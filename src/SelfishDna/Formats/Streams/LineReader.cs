using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Text;
using System.Text.Unicode;

namespace SelfishDna.Formats;

/// <summary>Reads lines that end in LF, CRLF or CR: whole, or in pieces when a line may be a chromosome long.</summary>
internal sealed class LineReader(InputFile file)
{
    private byte[] buffer = new byte[1 << 17],
        joined = [];
    private int start,
        end;
    private bool afterCarriageReturn;

    /// <summary>The number of the line last read from, starting at 1.</summary>
    public long Number { get; private set; }

    public bool AtLineStart { get; private set; } = true;

    /// <summary>The next byte that is not a line's indentation, or −1 at the end of the file. Call it at a line's start.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Peek()
    {
        for (; start < end || Refill(); afterCarriageReturn = false)
        {
            byte next = buffer[start];
            if (next is (byte)' ' or (byte)'\t' || (next == '\n' && afterCarriageReturn))
            {
                start++;
            }
            else if (next == 0xEF && StartsWithMark())
            {
                start += 3;
            }
            else
            {
                return next;
            }
        }

        return -1;
    }

    /// <summary>The rest of the line, or as much of it as is at hand. Valid until the next call.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ReadOnlySpan<byte> ReadPiece()
    {
        Number += AtLineStart ? 1 : 0;
        bool more = start < end || Refill();
        ReadOnlySpan<byte> rest = buffer.AsSpan(start..end);
        int stop = rest.IndexOfAny((byte)'\n', (byte)'\r');
        AtLineStart = stop >= 0 || !more;
        afterCarriageReturn = stop >= 0 && rest[stop] == '\r';
        start = stop >= 0 ? start + stop + 1 : end;
        return stop >= 0 ? rest[..stop] : rest;
    }

    /// <summary>
    /// Joins the next lines, as far as they are at hand and hold only A, C, G, T and N in either case. Most of a FASTA file does,
    /// and is then spared several calls a line. Call it after <see cref="Peek"/>. It stops at a blank line, so an empty result
    /// means that nothing was read. Valid until the next call.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ReadOnlySpan<byte> ReadLinesOfBases()
    {
        joined = joined.Length < buffer.Length ? new byte[buffer.Length] : joined;
        ReadOnlySpan<byte> text = buffer.AsSpan(0, end);
        int kept = 0;
        for (int at = start, filled = 0; at + Vector256<byte>.Count < text.Length;)
        {
            Vector256<byte> bytes = Vector256.Create(text[at..]);
            bytes.CopyTo(joined.AsSpan(filled));
            uint others = ~AreBases(bytes).ExtractMostSignificantBits();
            if (others == 0)
            {
                (at, filled) = (at + Vector256<byte>.Count, filled + Vector256<byte>.Count);
                continue;
            }

            int bases = int.TrailingZeroCount((int)others);
            at += text[at + bases] == '\r' ? bases + 1 : bases;
            if (text[at] != '\n' || filled + bases == kept)
            {
                break;
            }

            (start, kept, afterCarriageReturn) = (++at, filled += bases, false);
            Number++;
        }

        return joined.AsSpan(0, kept);
    }

    /// <summary>The next line, or null at the end. A line that is not UTF-8 is read as Latin-1.</summary>
    public string? ReadLine() => ReadLine(Limits.LineLength);

    public string? ReadLine(int longest)
    {
        if (afterCarriageReturn && (start < end || Refill()) && buffer[start] == '\n')
        {
            start++;
        }

        afterCarriageReturn = false;
        int length;
        while ((length = buffer.AsSpan(start..end).IndexOfAny((byte)'\n', (byte)'\r')) < 0 && end - start <= longest && Refill())
        { }

        if ((length < 0 ? end - start : length) > longest)
        {
            throw file.Error(
                Number + 1,
                Invariant($"the line is longer than {longest} bytes"),
                "Check that this is the right file"
            );
        }

        if (start == end)
        {
            return null;
        }

        ReadOnlySpan<byte> line = ReadPiece();
        AtLineStart = true;

        bool isUtf8 = Utf8.IsValid(line);
        if (!isUtf8)
        {
            file.Warn(Number, "text that is not UTF-8 is read as Latin-1; if names look wrong, save the file as UTF-8");
        }

        // Joined files bring byte-order marks to the middle, and DOS ends a file with Ctrl-Z.
        return (isUtf8 ? Encoding.UTF8 : Encoding.Latin1).GetString(line).TrimStart('\uFEFF').TrimEnd('\u001A');
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<byte> AreBases(Vector256<byte> bytes)
    {
        Vector256<byte> lower = bytes | Vector256.Create((byte)('a' - 'A'));
        return Vector256.Equals(lower, Vector256.Create((byte)'a'))
            | Vector256.Equals(lower, Vector256.Create((byte)'c'))
            | Vector256.Equals(lower, Vector256.Create((byte)'g'))
            | Vector256.Equals(lower, Vector256.Create((byte)'t'))
            | Vector256.Equals(lower, Vector256.Create((byte)'n'));
    }

    private bool StartsWithMark()
    {
        while (end - start < 3 && Refill()) { }

        return buffer.AsSpan(start..end).StartsWith("\uFEFF"u8);
    }

    private bool Refill()
    {
        buffer.AsSpan(start..end).CopyTo(buffer);
        (start, end) = (0, end - start);
        if (end == buffer.Length)
        {
            Array.Resize(ref buffer, 2 * buffer.Length);
        }

        file.LinesRead = Number;
        int count = file.Content.Read(buffer.AsSpan(end));
        end += count;
        return count > 0;
    }
}
