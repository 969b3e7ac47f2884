using SelfishDna.Alignment;
using SelfishDna.Model;
using SelfishDna.Simulation;

namespace SelfishDna.Inference;

/// <summary>
/// A check that the spectra cannot make. The copies of one burst have all mutated for the same time since the ancestor, so
/// their divergences differ only by chance and by descent. Those of waves from conserved sources differ more.
/// </summary>
internal static class SpreadCheck
{
    /// <summary>The rate of mutation varies along a genome. This variance allows it a standard deviation of 17%.</summary>
    private const double RateVariation = 0.03;

    /// <summary>The data must exceed this many families, so that under 1 true burst in 200 is rejected.</summary>
    private const int Families = 200;

    /// <summary>Fewer bases than the data have only widen the simulated spread, which errs towards passing.</summary>
    private const long Bases = 100_000;

    /// <summary>Why the data are not one burst, or null if some family simulated from the posterior spreads as much.</summary>
    public static string? Misfit(Observation data, Place[] draws)
    {
        if (data.AgeSpread is not (> RateVariation and double observed))
        {
            return null;
        }

        Observation few = data.Thinned(Bases);
        bool matched = false;
        Workers.Run(Families, data.Settings.Threads, (i, _) =>
        {
            var random = new RandomStream(data.Settings.Seed, Purpose.Prediction, -1 - i);
            if (!matched && Simulated(few, draws[random.Next(draws.Length)], (long)random.NextBits()) + RateVariation >= observed)
            {
                matched = true;
            }
        });
        return matched
            ? null
            : Invariant(
                $"the copies' divergences vary by {100 * Math.Sqrt(observed):F0}% beyond chance, more than those of one burst do"
            );
    }

    /// <summary>Without indels the copies need no aligning. They are compared with their own consensus, as the data may have been.</summary>
    private static double Simulated(Observation shape, Place place, long seed)
    {
        double silence = Math.Max(0, place.SilentDuration);
        var history = new History(shape.Elements, shape.Settings.ActiveFraction, place.BurstDuration, silence);
        var settings = new SimulationSettings
        {
            Ancestor = shape.Core,
            Mutation = shape.Mutation.Centre with { IndelRate = 0 },
            Seed = seed,
            Threads = 1,
        };
        var family = new Family(settings, SampledBurst.Grow(history, shape.Layout.Length, seed));
        byte[][] copies = [.. family.Records().Select(copy => Codes.Of(copy.Bytes))];
        IEnumerable<AlignedCopy> pieces = shape
            .Shuffled(seed)
            .Select(cut => shape.Layout[cut])
            .Zip(copies, (cut, copy) =>
                new AlignedCopy(false, cut.Start, 0, cut.Length, 0, copy[cut.Start..(cut.Start + cut.Length)], [])
            );
        return new ChangeCounts(Majority(Codes.Of(shape.Core.Letters), copies), pieces).AgeSpread;
    }

    /// <summary>The commonest base at each site, but the ancestor's in its CpGs.</summary>
    private static byte[] Majority(byte[] ancestor, byte[][] copies)
    {
        byte[] consensus = [.. ancestor];
        for (int site = 0; site < ancestor.Length; site++)
        {
            int[] votes = new int[4];
            foreach (byte[] copy in copies)
            {
                votes[copy[site]]++;
            }

            bool inCpg = Codes.IsCpgAt(ancestor, site) || Codes.IsCpgAt(ancestor, site - 1);
            consensus[site] = inCpg ? ancestor[site] : (byte)Array.IndexOf(votes, votes.Max());
        }

        return consensus;
    }
}
