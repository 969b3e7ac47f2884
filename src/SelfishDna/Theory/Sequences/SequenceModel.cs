using SelfishDna.Model;
using static SelfishDna.ParameterException;

namespace SelfishDna.Theory;

/// <summary>A family as the theory of sequences sees it: mutations may recur or revert, and only active elements duplicate.</summary>
public sealed class SequenceModel
{
    /// <summary>More copies than a <see cref="History"/> can have.</summary>
    private const double MostElements = 1e19;

    /// <summary>A family whose bases all mutate at one rate, in μ0. Only the ancestor's length then matters.</summary>
    /// <exception cref="ParameterException">There is no phase, the family grows past 10¹⁹, or the rate or length is impossible.</exception>
    public SequenceModel(IEnumerable<Phase> phases, double mutationRate, int length)
    {
        Phases = [.. phases];
        Require(Phases.Count > 0, "none", "phase", "given at least once");
        MeanElements = Phase.MeanElements(Phases);
        Require(MeanElements <= MostElements, MeanElements, "phase", "short or slow enough to leave at most 1e19 elements");
        Mutation = MutationModel.Uniform(mutationRate);
        Length = Require(length >= 1, length, "length", "at least 1");
    }

    /// <summary>A family that descends from a known ancestor, whose CpGs may mutate faster.</summary>
    /// <exception cref="ParameterException">There is no phase, the family grows past 10¹⁹, or the model has more than its two rates.</exception>
    public SequenceModel(IEnumerable<Phase> phases, MutationModel mutation, Ancestor ancestor)
        : this(phases, mutation.BaseRate, ancestor.Length)
    {
        if (!mutation.IsPlain)
        {
            throw new ParameterException("mutation", "must have kappa 1, GC ratio 1 and no indels for the theory of sequences.");
        }

        Mutation = mutation;
        Ancestor = ancestor;
    }

    /// <summary>The family's life, from the ancestor's birth until today.</summary>
    public IReadOnlyList<Phase> Phases { get; }

    /// <summary>How bases change.</summary>
    public MutationModel Mutation { get; }

    /// <summary>The sequence at the root, or null if only its length was given.</summary>
    public Ancestor? Ancestor { get; }

    /// <summary>L, in bases.</summary>
    public int Length { get; }

    /// <summary>N, the mean size of the whole family today.</summary>
    public double MeanElements { get; }

    /// <summary>The chance that a copy is in the data, in (0, 1].</summary>
    public double SampledFraction
    {
        get;
        init => field = Require(value is > 0 and <= 1, value, "sampled fraction", "above 0 and at most 1");
    } = 1;

    /// <summary>The time since the ancestor arose.</summary>
    internal double Age => Phases.Sum(phase => phase.Duration);

    /// <summary>Σ s·n(s): the mean number of windows of k bases in the data.</summary>
    /// <exception cref="ParameterException">k is below 1 or above the length.</exception>
    public double MeanWindows(int k) => (Length - Limits.RequireK(k, Length) + 1) * MeanElements * SampledFraction;
}
