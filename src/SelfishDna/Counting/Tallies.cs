using SelfishDna.Sequences;
using SelfishDna.Spectra;

namespace SelfishDna.Counting;

/// <summary>A tally for each thread and each k.</summary>
internal sealed class Tallies(int[] ks, Strands strands, int threads)
{
    private readonly KmerTally[][] byThread =
    [
        .. Enumerable.Range(0, threads).Select(_ => ks.Select(k => new KmerTally(k, strands)).ToArray()),
    ];

    /// <summary>The lengths, rising.</summary>
    public int[] Ks => ks;

    public int Threads => threads;

    public KmerTally[] Of(int thread) => byThread[thread];

    public Spectrum[] Spectra(PackedSequences input) =>
        [
            .. ks.Select(
                (k, i) =>
                {
                    var repeated = new Spectrum(k, byThread.SelectMany(ofThread => ofThread[i].RepeatedRows()));
                    return new Spectrum(k, repeated.Rows.Prepend(new(1, input.WindowCount(k) - repeated.Mass)));
                }
            ),
        ];
}
