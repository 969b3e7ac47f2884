using System.Buffers.Binary;

namespace SelfishDna.Formats;

/// <summary>
/// Follows the blocks of bgzip, each of which gives its size, for as long as they last. A file that is cut between two is still whole
/// gzip, but lacks the empty block that marks the end.
/// </summary>
internal sealed class BgzipBlocks
{
    private const int LengthField = 4,
        Header = 18;

    // The plain length with which one block ends, then the header of the next. The first block has nothing before it.
    private readonly byte[] joint = new byte[LengthField + Header];
    private int filled = LengthField,
        skip;
    private bool ended;

    /// <summary>Whether the last block was empty, or there was none.</summary>
    public bool EndedWell => filled >= LengthField && joint.AsSpan(0, LengthField) is [0, 0, 0, 0];

    public void Follow(ReadOnlySpan<byte> bytes)
    {
        while (!ended && bytes.Length > skip)
        {
            int count = Math.Min(joint.Length - filled, bytes.Length - skip);
            bytes.Slice(skip, count).CopyTo(joint.AsSpan(filled));
            bytes = bytes[(skip + count)..];
            (filled, skip) = (filled + count, 0);
            if (filled == joint.Length)
            {
                ended = joint.AsSpan(LengthField) is not [0x1F, 0x8B, _, 4, _, _, _, _, _, _, _, _, (byte)'B', (byte)'C', ..];
                int size = BinaryPrimitives.ReadUInt16LittleEndian(joint.AsSpan(^2)) + 1;
                (filled, skip) = ended ? (filled, 0) : (0, Math.Max(0, size - joint.Length));
            }
        }

        skip -= ended ? 0 : bytes.Length;
    }
}
