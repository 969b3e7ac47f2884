using System.Runtime.CompilerServices;

namespace SelfishDna.Formats;

/// <summary>FASTA at any line width, with blank lines and comments.</summary>
internal sealed class FastaReader(InputFile file) : TextSequenceReader(file)
{
    private bool started;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override ReadOnlySpan<byte> ReadLetters()
    {
        while (started)
        {
            int sign = Lines.AtLineStart ? Lines.Peek() : 0;
            if (sign is '>' or -1)
            {
                break;
            }

            if (sign is ';' or '#')
            {
                Lines.ReadLine();
            }
            else if (Lines.AtLineStart && Lines.ReadLinesOfBases() is { IsEmpty: false } bases)
            {
                return bases;
            }
            else if (Clean(Lines.ReadPiece()) is { IsEmpty: false } letters)
            {
                return letters;
            }
        }

        return [];
    }

    protected override bool ReadHeader()
    {
        while (Lines.Peek() is ';' or '#' or '\r' or '\n')
        {
            Lines.ReadLine();
        }

        if (Lines.Peek() == '>')
        {
            TakeHeader(Lines.ReadLine()!);
            return started = true;
        }

        if (started)
        {
            return false;
        }

        if (Lines.Peek() < 0)
        {
            throw File.Error(null, "the file has no sequence", "Give FASTA, FASTQ or 2bit");
        }

        string found = InputException.Quote(System.Text.Encoding.UTF8.GetString(Lines.ReadPiece()));
        throw File.Error(
            Lines.Number,
            $"expected a FASTA header that starts with '>' but found {found}",
            "Give FASTA, FASTQ, 2bit, EMBL, GenBank or Stockholm; a bare sequence needs a '>name' line"
        );
    }
}
