namespace SelfishDna.Formats;

/// <summary>FASTQ, wrapped or not. Quality is read by its length, since it may start with '@' or '>'.</summary>
internal sealed class FastqReader(InputFile file) : TextSequenceReader(file)
{
    private bool inSequence;
    private long length;

    public override ReadOnlySpan<byte> ReadLetters()
    {
        while (inSequence)
        {
            int sign = Lines.AtLineStart ? Lines.Peek() : 0;
            if (sign is -1 or '@')
            {
                throw Broken("the record has no '+' line");
            }

            if (sign == '+')
            {
                SkipQuality();
                break;
            }

            ReadOnlySpan<byte> piece = Lines.ReadPiece();
            if (piece.Contains((byte)'.'))
            {
                // Old sequencers write '.' for a base that they could not call.
                byte[] copy = piece.ToArray();
                copy.AsSpan().Replace((byte)'.', (byte)'N');
                piece = copy;
            }

            length += Visible(piece);
            if (Clean(piece) is { IsEmpty: false } letters)
            {
                return letters;
            }
        }

        return [];
    }

    protected override bool ReadHeader()
    {
        while (Lines.ReadLine()?.Trim() is { } line)
        {
            if (line is not ("" or ['#' or ';', ..]))
            {
                TakeHeader(
                    line[0] == '@'
                        ? line
                        : throw Broken($"expected a FASTQ header that starts with '@' but found {InputException.Quote(line)}")
                );
                length = 0;
                return inSequence = true;
            }
        }

        return false;
    }

    private static int Visible(ReadOnlySpan<byte> piece) =>
        piece.Length - piece.Count((byte)' ') - piece.Count((byte)'\t') - piece.Count((byte)0x1A);

    private void SkipQuality()
    {
        Lines.ReadLine();
        long quality = 0;
        while (!Lines.AtLineStart || (quality < length && Lines.Peek() >= 0))
        {
            quality += Visible(Lines.ReadPiece());
        }

        inSequence = false;
        if (quality != length)
        {
            throw Broken(Invariant($"the quality is not as long as the record's {length} bases"));
        }
    }

    private InputException Broken(string cause) =>
        File.Error(Lines.Number, cause, "The FASTQ file is cut short or damaged: copy it again");
}
