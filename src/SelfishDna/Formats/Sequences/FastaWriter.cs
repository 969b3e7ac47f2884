using System.Runtime.CompilerServices;
using System.Text;

namespace SelfishDna.Formats;

/// <summary>Writes FASTA from letters that arrive in pieces of any size.</summary>
internal sealed class FastaWriter(Stream output)
{
    private const int Width = 60;
    private readonly byte[] buffer = new byte[1 << 18];
    private int filled,
        column;

    public void Begin(string header)
    {
        EndLine();
        byte[] line = Encoding.UTF8.GetBytes($">{header.ReplaceLineEndings(" ")}\n");
        if (filled + line.Length > buffer.Length)
        {
            Flush();
            output.Write(line);
            return;
        }

        line.CopyTo(buffer, filled);
        filled += line.Length;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Append(ReadOnlySpan<byte> letters)
    {
        while (!letters.IsEmpty)
        {
            if (filled + Width + 1 > buffer.Length)
            {
                Flush();
            }

            int count = Math.Min(letters.Length, Width - column);
            letters[..count].CopyTo(buffer.AsSpan(filled));
            letters = letters[count..];
            filled += count;
            if ((column += count) == Width)
            {
                EndLine();
            }
        }
    }

    public void Finish()
    {
        EndLine();
        Flush();
    }

    private void EndLine()
    {
        if (column > 0)
        {
            (buffer[filled++], column) = ((byte)'\n', 0);
        }
    }

    private void Flush()
    {
        output.Write(buffer, 0, filled);
        filled = 0;
    }
}
