namespace SelfishDna.Sequences;

/// <summary>
/// Sequences at two bits a base, ready to be counted. They are kept as runs: stretches of A, C, G and T that end
/// where a record ends or another letter stands. No k-mer crosses the end of a run.
/// </summary>
public sealed class PackedSequences
{
    internal PackedSequences(ulong[] words, long[] runEnds, long recordCount)
    {
        Words = words;
        RunEnds = runEnds;
        RecordCount = recordCount;
    }

    /// <summary>The number of records that were read.</summary>
    public long RecordCount { get; }

    /// <summary>The number of A, C, G and T.</summary>
    public long BaseCount => RunEnds.Length == 0 ? 0 : RunEnds[^1];

    /// <summary>The runs, end to end, and at least one spare word.</summary>
    internal ulong[] Words { get; }

    /// <summary>The position after each run.</summary>
    internal long[] RunEnds { get; }

    /// <summary>Packs records. Lower case counts as upper case; any other letter ends a run.</summary>
    public static PackedSequences Of(IEnumerable<SequenceRecord> records)
    {
        var packer = new SequencePacker(0);
        foreach (SequenceRecord record in records)
        {
            packer.Append(record.Bytes);
            packer.EndRecord();
        }

        return packer.Finish();
    }

    /// <summary>The number of k-mers, counted with repetition.</summary>
    public long WindowCount(int k)
    {
        long windows = 0,
            start = 0;
        foreach (long end in RunEnds)
        {
            windows += Math.Max(0, end - start - k + 1);
            start = end;
        }

        return windows;
    }

    internal long RunStart(int run) => run == 0 ? 0 : RunEnds[run - 1];
}
