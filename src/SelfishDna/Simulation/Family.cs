using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using SelfishDna.Model;
using SelfishDna.Sequences;

namespace SelfishDna.Simulation;

/// <summary>The sampled copies of a simulated family as they are today, in the order of their genealogy.</summary>
public sealed class Family
{
    private readonly ulong[] words;
    private readonly int[] slots;
    private readonly int stride;

    // Only with indels: the length of each copy, and the words of those that have outgrown the stride.
    private readonly int[]? lengths;
    private readonly ulong[]?[]? outgrown;

    /// <summary>Evolves sequences down any genealogy. Of the settings, the ancestor, mutation, seed, threads and progress count.</summary>
    internal Family(SimulationSettings settings, Genealogy genealogy, RentedWords? memory = null)
    {
        Genealogy = genealogy;
        Ancestor = settings.Ancestor;
        stride = (Ancestor.Length + Nucleotides.PerWord - 1) / Nucleotides.PerWord;
        if (settings.Mutation.IndelRate > 0)
        {
            (lengths, outgrown) = (new int[genealogy.SampleSize], new ulong[genealogy.SampleSize][]);
            stride++;
        }

        long size = ((long)genealogy.SampleSize * stride) + 1;
        words = memory?.Take(size) ?? new ulong[size];
        slots = new int[genealogy.Nodes.Length];
        for (int i = 0, next = 0; i < slots.Length; i++)
        {
            slots[i] = genealogy.Nodes[i].IsSampled ? next++ : -1;
        }

        int batch = Math.Max(256, slots.Length / 200);
        Workers.Run(
            (slots.Length + batch - 1) / batch,
            settings.Threads,
            (task, _) =>
                new LineageWalk<Store>(settings, genealogy, new(this)).Run(
                    task * batch,
                    Math.Min(slots.Length, (task + 1) * batch)
                ),
            settings.Progress
        );
    }

    /// <summary>The tree along which the copies evolved.</summary>
    public Genealogy Genealogy { get; }

    /// <summary>The sequence at the root.</summary>
    public Ancestor Ancestor { get; }

    /// <summary>The copies as letters, made one at a time.</summary>
    public IEnumerable<SequenceRecord> Records() =>
        Genealogy
            .Nodes.Where(element => element.IsSampled)
            .Select(
                (element, copy) => new SequenceRecord(element.Name, Nucleotides.Unpack(WordsOf(copy), LengthOf(copy)))
            );

    /// <summary>The copies ready for counting, without going through text.</summary>
    public PackedSequences Pack() => Pack(Enumerable.Range(0, Genealogy.SampleSize).Select(copy => (copy, 0, LengthOf(copy))));

    /// <summary>For each site of the ancestor, the fraction of copies that differ from it there.</summary>
    /// <exception cref="ParameterException">The family has indels, so its copies do not share their sites.</exception>
    public IReadOnlyList<double> Divergence()
    {
        if (lengths is not null)
        {
            throw new ParameterException("indel-rate", "must be 0 for a divergence at each site.");
        }

        double[] differing = new double[Ancestor.Length];
        foreach (SequenceRecord record in Records())
        {
            for (int site = 0; site < differing.Length; site++)
            {
                differing[site] += record.Bytes[site] == Ancestor.Letters[site] ? 0 : 1;
            }
        }

        return [.. differing.Select(count => count / Genealogy.SampleSize)];
    }

    internal int LengthOf(int copy) => lengths is null ? Ancestor.Length : lengths[copy];

    /// <summary>Stretches of the copies, each as a record of its own.</summary>
    internal PackedSequences Pack(IEnumerable<(int Copy, int Start, int Length)> pieces, RentedWords? memory = null)
    {
        var packer = new SequencePacker((long)Genealogy.SampleSize * Ancestor.Length, memory);
        foreach ((int copy, int start, int length) in pieces)
        {
            ulong[]? own = outgrown?[copy];
            packer.Append(own ?? words, (own is null ? (long)copy * stride * Nucleotides.PerWord : 0) + start, length);
            packer.EndRecord();
        }

        return packer.Finish();
    }

    private Span<ulong> WordsOf(int copy) => outgrown?[copy] ?? words.AsSpan(copy * stride, stride);

    private readonly struct Store(Family family) : IWalkObserver
    {
        public void Born(int element) { }

        public void Offered(int element, double time, int site, int from, int to) { }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Ended(int element, ReadOnlySpan<byte> codes, int bases)
        {
            int slot = family.slots[element],
                needed = (bases + Nucleotides.PerWord - 1) / Nucleotides.PerWord;
            if (slot < 0)
            {
                return;
            }

            if (family.lengths is not null)
            {
                family.lengths[slot] = bases;
                family.outgrown![slot] = needed > family.stride ? new ulong[needed + 1] : null;
            }

            Span<ulong> target = family.WordsOf(slot);
            for (int i = 0; i < needed; i++)
            {
                target[i] = Nucleotides.PackCodes(Vector256.Create(codes[(i * Nucleotides.PerWord)..]));
            }
        }
    }
}
