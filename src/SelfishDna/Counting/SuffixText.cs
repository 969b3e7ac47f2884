using System.Buffers.Binary;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using SelfishDna.Sequences;

namespace SelfishDna.Counting;

/// <summary>Which suffixes stand for the k-mers.</summary>
internal enum Strands
{
    /// <summary>Those of the input.</summary>
    Forward,

    /// <summary>For one canonical k: of each window and its reverse complement, the one that sorts first.</summary>
    Lesser,

    /// <summary>For several canonical k: those of both strands. Every k-mer but a palindrome is then found twice.</summary>
    Both,
}

/// <summary>
/// The input laid out for sorting suffixes: four bases a byte so that one load reads from any position, the reverse complement
/// after it if needed, and a bit for each base that ends a run.
/// </summary>
/// <remarks>
/// A suffix is sorted as one 64-bit item: the next <see cref="Step"/> bases, a one bit, zeros, and its position. A suffix whose
/// run ends sooner has its one bit sooner. Items that share a prefix are then neighbours, and an item tells its own length.
/// </remarks>
internal sealed unsafe class SuffixText : IDisposable
{
    /// <summary>Bases that <see cref="WordAt(byte*, long)"/> is sure to return.</summary>
    public const int SureBases = 29;

    /// <summary>With fewer bits for a position, a key and its bucket would be more than one load is sure to hold.</summary>
    public const int FewestPositionBits = 19;

    /// <summary>Bytes before the first base that a scan of a very short text may read.</summary>
    private const int Margin = 64;

    private readonly NativeBuffer bases;
    private NativeBuffer? ends;

    public SuffixText(PackedSequences input, Strands strands, int minPositionBits)
    {
        (Input, Strands, Length) = (input, strands, LengthOf(input, strands));
        PlaceMask = (1UL << Math.Max(minPositionBits, 1 + BitOperations.Log2((ulong)Length))) - 1;
        bases = new NativeBuffer(Margin + (Length / 4));
        CopyBases();
    }

    public PackedSequences Input { get; }

    public Strands Strands { get; }

    public long Length { get; }

    /// <summary>The bits of an item that hold its place in the text.</summary>
    public ulong PlaceMask { get; }

    /// <summary>The bit of an item whose run ends before the largest k; none for a single k. Only such items look at <see cref="Ends"/>.</summary>
    public ulong EndsEarly { get; private set; }

    /// <summary>Both: all of an item that is not its key.</summary>
    public ulong PositionMask => PlaceMask | EndsEarly;

    /// <summary>Bases that fit in an item beside its position.</summary>
    public int Step => BasesBeside(PositionMask);

    public byte* Bases => bases.Start + Margin;

    /// <summary>Null before <see cref="MarkEnds"/>.</summary>
    public byte* Ends => ends is null ? null : ends.Start;

    /// <summary>The bases that fit in an item with their stop bit and a position.</summary>
    public static int BasesBeside(ulong positionMask) => (BitOperations.LeadingZeroCount(positionMask) - 1) / 2;

    public static long BytesFor(PackedSequences input, Strands strands, bool markEnds) =>
        LengthOf(input, strands) * (markEnds ? 3 : 2) / 8;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong WordAt(byte* bases, long position) =>
        BinaryPrimitives.ReverseEndianness(Unsafe.ReadUnaligned<ulong>(bases + (position >> 2))) << (2 * (int)(position & 3));

    /// <summary>The first <paramref name="length"/> bases of a word, then a one bit, then zeros.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Key(ulong word, int length)
    {
        ulong stop = 1UL << 63 >> (2 * length);
        return (word | stop) & (0 - stop);
    }

    /// <summary>Where the reverse complement of a window starts.</summary>
    public long Mirror(long position, int length) => Length - position - length;

    /// <summary>Orders a window and its reverse complement; zero for a palindrome.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int CompareWithMirror(long position, int length)
    {
        long mirror = Mirror(position, length);
        int order = 0;
        for (int done = 0; order == 0 && done < length; done += SureBases)
        {
            int drop = 64 - (2 * Math.Min(SureBases, length - done));
            order = (WordAt(Bases, position + done) >> drop).CompareTo(WordAt(Bases, mirror + done) >> drop);
        }

        return order;
    }

    /// <summary>For sorting with several k. For one, only suffixes that are long enough are sorted.</summary>
    public void MarkEnds()
    {
        (ends, EndsEarly) = (new NativeBuffer(Length / 8), PlaceMask + 1);
        NativeMemory.Clear(Ends, (nuint)(ends.Size + 8));
        for (int run = 0; run < Input.RunEnds.Length; run++)
        {
            MarkEnd(Input.RunEnds[run] - 1);
            if (Strands == Strands.Both)
            {
                MarkEnd(Mirror(Input.RunStart(run), 1));
            }
        }
    }

    public void Dispose()
    {
        bases.Dispose();
        ends?.Dispose();
    }

    private static long LengthOf(PackedSequences input, Strands strands) =>
        ((input.BaseCount / Nucleotides.PerWord) + 1) * Nucleotides.PerWord * (strands == Strands.Forward ? 1 : 2);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void CopyBases()
    {
        ulong* words = (ulong*)Bases;
        ulong[] source = Input.Words;
        long count = (Input.BaseCount / Nucleotides.PerWord) + 1;
        for (long i = 0; i < count; i++)
        {
            words[i] = BinaryPrimitives.ReverseEndianness(source[i]);
        }

        for (long i = 0; Strands != Strands.Forward && i < count; i++)
        {
            words[count + i] = BinaryPrimitives.ReverseEndianness(Nucleotides.ReverseComplement(source[count - 1 - i]));
        }
    }

    private void MarkEnd(long position) => Ends[position >> 3] |= (byte)(1 << (int)(position & 7));
}
