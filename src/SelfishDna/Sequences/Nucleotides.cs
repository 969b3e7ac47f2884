using System.Buffers;
using System.Buffers.Binary;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace SelfishDna.Sequences;

/// <summary>Letters and their two-bit codes: A, C, G, T = 0, 1, 2, 3. A word holds 32 bases, the first in its highest bits.</summary>
internal static class Nucleotides
{
    public const int A = 0,
        C = 1,
        G = 2,
        T = 3;
    public const int PerWord = 32;

    public static readonly SearchValues<byte> Bases = SearchValues.Create("ACGTacgt"u8);

    private static readonly uint[] Quartets = MakeQuartets();

    public static ReadOnlySpan<byte> Letters => "ACGT"u8;

    /// <summary>The code of A, C, G or T in either case.</summary>
    public static byte Code(byte letter) => (byte)(((letter >> 1) ^ (letter >> 2)) & 3);

    /// <summary>Packs 32 letters, each A, C, G or T in either case.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong PackLetters(ReadOnlySpan<byte> letters)
    {
        Vector256<ulong> lanes = Vector256.Create(letters).AsUInt64();
        return PackCodes(((lanes >> 1) ^ (lanes >> 2)).AsByte() & Vector256.Create((byte)3));
    }

    /// <summary>Packs 32 codes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong PackCodes(Vector256<byte> codes) => Avx2.IsSupported ? PackWithAvx2(codes) : PackPortably(codes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong PackPortably(Vector256<byte> codes)
    {
        // The product gathers a lane's four codes in its top byte, the first code highest.
        Vector256<uint> quartets = (codes.AsUInt32() * 0x40100401u) >> 24;
        Vector128<ushort> narrow = Vector128.Narrow(quartets.GetLower(), quartets.GetUpper());
        return BinaryPrimitives.ReverseEndianness(Vector128.Narrow(narrow, narrow).AsUInt64().ToScalar());
    }

    /// <summary>The letters of the first <paramref name="length"/> bases of packed words.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static byte[] Unpack(ReadOnlySpan<ulong> words, int length)
    {
        byte[] letters = new byte[length];
        Span<uint> quartets = MemoryMarshal.Cast<byte, uint>(letters.AsSpan());
        uint[] table = Quartets;
        for (int i = 0; i < quartets.Length; i++)
        {
            quartets[i] = table[(byte)(words[i >> 3] >> (56 - (8 * i)))];
        }

        for (int i = length & ~3; i < length; i++)
        {
            letters[i] = Letters[(int)(words[i >> 5] >> (62 - (2 * i))) & 3];
        }

        return letters;
    }

    /// <summary>The 32 bases from a position on. The word after the one that holds the position must exist.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong WordAt(ulong[] words, long position)
    {
        int shift = 2 * (int)(position & 31);
        return (words[position >> 5] << shift) | (words[(position >> 5) + 1] >> 1 >> (63 - shift));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong ReverseComplement(ulong word)
    {
        word = BinaryPrimitives.ReverseEndianness(~word);
        word = ((word >> 4) & 0x0F0F0F0F0F0F0F0F) | ((word & 0x0F0F0F0F0F0F0F0F) << 4);
        return ((word >> 2) & 0x3333333333333333) | ((word & 0x3333333333333333) << 2);
    }

    /// <summary>Reverses and complements letters in place, keeping case and ambiguity codes.</summary>
    public static void ReverseComplement(Span<byte> letters)
    {
        letters.Reverse();
        foreach (ref byte letter in letters)
        {
            letter = char.IsAsciiLetter((char)letter)
                ? (byte)("TVGHEFCDIJMLKNOPQYSAABWXRZ"u8[(letter & 31) - 1] | (letter & 32))
                : letter;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong PackWithAvx2(Vector256<byte> codes)
    {
        Vector256<short> pairs = Avx2.MultiplyAddAdjacent(codes, Vector256.Create((short)0x0104).AsSByte());
        Vector256<int> quartets = Avx2.MultiplyAddAdjacent(pairs, Vector256.Create(0x00010010).AsInt16());
        Vector256<uint> halves = Avx2.Shuffle(quartets.AsByte(), Vector256.Create(0x0004080C).AsByte()).AsUInt32();
        return ((ulong)halves.GetElement(0) << 32) | halves.GetElement(4);
    }

    private static uint[] MakeQuartets()
    {
        uint[] table = new uint[256];
        for (int i = 0; i < table.Length; i++)
        {
            table[i] = BinaryPrimitives.ReadUInt32LittleEndian([
                Letters[i >> 6],
                Letters[(i >> 4) & 3],
                Letters[(i >> 2) & 3],
                Letters[i & 3],
            ]);
        }

        return table;
    }
}
