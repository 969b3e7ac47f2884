using SelfishDna.Model;
using SelfishDna.Sequences;
using SelfishDna.Spectra;

namespace SelfishDna.Simulation;

/// <summary>One base that changed in one element.</summary>
/// <param name="Element">The element's index in <see cref="Genealogy.Elements"/>.</param>
/// <param name="Time">When, in 1/μ0.</param>
/// <param name="Site">Where in the element as it was then, from 0.</param>
/// <param name="From">The base before.</param>
/// <param name="To">The base after.</param>
public readonly record struct Substitution(int Element, double Time, int Site, char From, char To);

/// <summary>Simulates the model. With equal settings, all methods here show the same family.</summary>
public static class Simulator
{
    /// <summary>The genealogy alone.</summary>
    /// <exception cref="ParameterException">The family is too large, or smaller than the sample.</exception>
    public static Genealogy Grow(SimulationSettings settings) => Burst.Grow(settings);

    /// <summary>The genealogy and the sequences of the sampled copies. Lineages that lead to no sampled copy are not evolved.</summary>
    /// <exception cref="ParameterException">The family is too large, or smaller than the sample.</exception>
    public static Family Run(SimulationSettings settings)
    {
        RequireRoom(settings.SampleSize ?? settings.History.Elements, settings.Ancestor);
        Genealogy genealogy = Grow(settings);
        RequireRoom(genealogy.SampleSize, settings.Ancestor);
        return new Family(settings, genealogy);
    }

    /// <summary>Every substitution on the way to a sampled copy.</summary>
    public static IReadOnlyList<Substitution> Substitutions(SimulationSettings settings)
    {
        Genealogy genealogy = Grow(settings);
        var log = new List<Substitution>();
        new LineageWalk<Logger>(settings, genealogy, new(log)).Run(0, genealogy.Nodes.Length);
        return log;
    }

    /// <summary>The spectra when every mutation makes a new k-mer, as the master equations assume.</summary>
    /// <exception cref="ParameterException">A k is longer than the ancestor, or there are indels.</exception>
    public static IReadOnlyList<Spectrum> NewKmerSpectra(SimulationSettings settings, IEnumerable<int> kValues)
    {
        ParameterException.Require(
            settings.Mutation.IndelRate == 0,
            settings.Mutation.IndelRate,
            "indel-rate",
            "0 when every mutation makes a new k-mer"
        );
        int length = settings.Ancestor.Length;
        int[] ks = [.. kValues.Select(k => settings.Ancestor.RequireK(k)).Distinct().Order()];
        Genealogy genealogy = Grow(settings);
        var spectra = new Spectrum[ks.Length];
        Workers.Run(
            ks.Length,
            settings.Threads,
            (i, _) =>
            {
                var observer = new NewKmerObserver(genealogy, length, ks[i]);
                new LineageWalk<NewKmerObserver>(settings, genealogy, observer).Run(0, genealogy.Nodes.Length);
                spectra[i] = observer.Finish();
            },
            settings.Progress
        );
        return spectra;
    }

    /// <summary>Unrelated sequences of the given lengths, with the four bases equally likely.</summary>
    public static IEnumerable<SequenceRecord> RandomSequences(IEnumerable<int> lengths, long seed) =>
        lengths.Select(
            (length, index) =>
            {
                ParameterException.Require(length >= 0, length, "length", "zero or more");
                var random = new RandomStream(seed, Purpose.Letters, index);
                ulong[] words = [.. Enumerable.Range(0, (length / Nucleotides.PerWord) + 1).Select(_ => random.NextBits())];
                return new SequenceRecord(Invariant($"random{index + 1}"), Nucleotides.Unpack(words, length));
            }
        );

    private static void RequireRoom(long copies, Ancestor ancestor)
    {
        double bases = (double)copies * (ancestor.Length + Nucleotides.PerWord);
        ParameterException.Require(
            bases <= Limits.Bases,
            copies,
            "elements",
            Invariant(
                $"at most {Limits.Bases / (ancestor.Length + Nucleotides.PerWord)} at this length, unless a sample is drawn"
            )
        );
    }

    private readonly struct Logger(List<Substitution> log) : IWalkObserver
    {
        public void Born(int element) { }

        public void Offered(int element, double time, int site, int from, int to)
        {
            if (from != to)
            {
                log.Add(new(element, time, site, (char)Nucleotides.Letters[from], (char)Nucleotides.Letters[to]));
            }
        }

        public void Ended(int element, ReadOnlySpan<byte> codes, int bases) { }
    }
}
