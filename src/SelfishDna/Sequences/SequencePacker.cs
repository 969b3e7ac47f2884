using System.Runtime.CompilerServices;

namespace SelfishDna.Sequences;

/// <summary>Builds <see cref="PackedSequences"/> from letters or packed words as they arrive.</summary>
internal sealed class SequencePacker(long expectedBases, RentedWords? memory = null)
{
    private const int SpareWords = 3;
    private readonly List<long> runEnds = [];
    private ulong[] words = memory?.Take(WordsFor(expectedBases)) ?? new ulong[WordsFor(expectedBases)];
    private long bases,
        runStart,
        records;

    public long MostBases { get; init; } = Limits.Bases;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Append(ReadOnlySpan<byte> letters)
    {
        Reserve(letters.Length);
        for (int other; (other = letters.IndexOfAnyExcept(Nucleotides.Bases)) >= 0;)
        {
            AppendBases(letters[..other]);
            EndRun();
            int next = letters[other..].IndexOfAny(Nucleotides.Bases);
            letters = next < 0 ? [] : letters[(other + next)..];
        }

        AppendBases(letters);
    }

    /// <summary>Appends bases from packed words that end with a spare word.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Append(ulong[] source, long start, long length)
    {
        Reserve(length);
        for (long done = 0; done < length; done += Nucleotides.PerWord)
        {
            int count = (int)Math.Min(Nucleotides.PerWord, length - done);
            AppendWord(Nucleotides.WordAt(source, start + done) & (ulong.MaxValue << (64 - (2 * count))), count);
        }
    }

    public void EndRecord()
    {
        EndRun();
        records++;
    }

    public PackedSequences Finish() => new(words, [.. runEnds], records);

    private static long WordsFor(long bases) => (Math.Min(bases, Limits.Bases) / Nucleotides.PerWord) + 64;

    private void EndRun()
    {
        if (bases > runStart)
        {
            runEnds.Add(runStart = bases);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AppendBases(ReadOnlySpan<byte> letters)
    {
        const int Word = Nucleotides.PerWord;
        int done = 0;
        for (; done + Word <= letters.Length; done += Word)
        {
            AppendWord(Nucleotides.PackLetters(letters[done..]), Word);
        }

        int rest = letters.Length - done;
        if (rest > 0 && done > 0)
        {
            AppendWord(Nucleotides.PackLetters(letters[^Word..]) << (2 * (Word - rest)), rest);
            return;
        }

        foreach (byte letter in letters[done..])
        {
            AppendWord((ulong)Nucleotides.Code(letter) << 62, 1);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AppendWord(ulong word, int count)
    {
        int shift = 2 * (int)(bases & 31);
        words[bases >> 5] |= word >> shift;
        words[(bases >> 5) + 1] = word << 1 << (63 - shift);
        bases += count;
    }

    private void Reserve(long more)
    {
        if (bases + more > MostBases)
        {
            throw new InputException(null, null, Invariant($"the input has more than {MostBases} bases"), "Count a part of it");
        }

        long needed = ((bases + more) / Nucleotides.PerWord) + SpareWords;
        if (needed > words.Length)
        {
            Array.Resize(ref words, (int)Math.Min(Array.MaxLength, Math.Max(needed, words.Length * 3L / 2)));
        }
    }
}
