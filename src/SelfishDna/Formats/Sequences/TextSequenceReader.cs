using System.Buffers;
using System.Runtime.CompilerServices;

namespace SelfishDna.Formats;

/// <summary>What the text layouts share: header lines, and which letters a sequence may have.</summary>
internal abstract class TextSequenceReader(InputFile file) : SequenceReader
{
    // The IUPAC codes, and the X with which RepeatMasker can mask.
    private static readonly SearchValues<byte> Letters = SearchValues.Create("ACGTNRYSWKMBDHVXacgtnryswkmbdhvx"u8);
    private byte[] cleaned = [];

    protected InputFile File => file;

    protected LineReader Lines { get; } = new(file);

    protected void TakeHeader(string line)
    {
        Header = line[1..].Trim();
        if (Header.Length > Limits.NameLength && Name.Length > Limits.NameLength)
        {
            throw file.Error(
                Lines.Number,
                Invariant($"the name is longer than {Limits.NameLength} characters"),
                "Put the sequence on a line of its own"
            );
        }
    }

    /// <summary>The letters of a piece of a line: white space and alignment gaps dropped, U as T, anything else an error.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected ReadOnlySpan<byte> Clean(ReadOnlySpan<byte> piece) => piece.ContainsAnyExcept(Letters) ? Repair(piece) : piece;

    private ReadOnlySpan<byte> Repair(ReadOnlySpan<byte> piece)
    {
        cleaned = cleaned.Length < piece.Length ? new byte[2 * piece.Length] : cleaned;
        int count = 0;
        bool uracil = false,
            gaps = false;
        foreach (byte value in piece)
        {
            switch ((char)value)
            {
                case var _ when Letters.Contains(value):
                    cleaned[count++] = value;
                    break;
                case 'U' or 'u':
                    (cleaned[count++], uracil) = ((byte)(value - 1), true);
                    break;
                case '-' or '.':
                    gaps = true;
                    break;

                // Also the two bytes of a no-break space, and the Ctrl-Z with which DOS ends a file.
                case ' '
                or '\t'
                or '\u00C2'
                or '\u00A0'
                or '\u001A':
                    break;
                case var other:
                    throw Unexpected(other);
            }
        }

        if (uracil)
        {
            file.Warn(Lines.Number, "U is read as T");
        }

        if (gaps)
        {
            file.Warn(Lines.Number, "alignment gaps ('-' and '.') are removed, which joins the bases on either side");
        }

        return cleaned.AsSpan(0, count);
    }

    private InputException Unexpected(char letter) =>
        letter switch
        {
            '>' => file.Error(
                Lines.Number,
                "a header starts in the middle of a line, as when files without a final newline are joined",
                "Put a line break before '>'"
            ),
            '*' or (>= 'A' and <= 'Z') or (>= 'a' and <= 'z') => file.Error(
                Lines.Number,
                $"'{letter}' is not a nucleotide, so this looks like protein or text",
                "Give DNA sequences"
            ),
            > ' ' and <= '~' => file.Error(
                Lines.Number,
                $"'{letter}' is not a nucleotide",
                "Keep only letters in the lines of a sequence"
            ),
            _ => file.Error(
                Lines.Number,
                Invariant($"byte 0x{(int)letter:X2} is not a nucleotide"),
                "The file may be damaged: copy it again"
            ),
        };
}
