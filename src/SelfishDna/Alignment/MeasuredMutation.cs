using MathNet.Numerics.Statistics;
using SelfishDna.Model;
using SelfishDna.Sequences;

namespace SelfishDna.Alignment;

/// <summary>How a family's copies have mutated, measured on their alignment to its ancestor. Rates are in μ0.</summary>
public sealed class MeasuredMutation
{
    /// <summary>With fewer substitutions outside CpGs, κ would be uncertain by more than half of itself.</summary>
    private const int FewestSubstitutions = 30;

    /// <summary>The sites are dealt into this many parts, and the errors come from leaving out each in turn.</summary>
    private const int Parts = 12;

    /// <summary>Sites are dealt in runs of this many, as neighbours share CpGs and indels.</summary>
    private const int Run = 4;

    private MeasuredMutation(RateSolver.Rates rates, RateSolver.Rates[] leftOut, double ageSpread)
    {
        double Error(Func<MutationModel, double> value) =>
            Math.Sqrt((leftOut.Length - 1) * leftOut.Select(part => value(part.Model)).PopulationVariance());
        (Model, Time, AgeSpread) = (rates.Model, rates.Time, ageSpread);
        (KappaError, GcRatioError, IndelRateError) = (Error(m => m.Kappa), Error(m => m.GcRatio), Error(m => m.IndelRate));
        bool measured = leftOut.All(part => part.HasCpgs) && Model.ExtraCpgRate < RateSolver.FastestCpg;
        CpgRateError = measured ? Error(model => model.ExtraCpgRate) : null;
        Model = measured ? Model : Model.WithRates(1, MutationModel.Cpg.ExtraCpgRate);
    }

    /// <summary>The estimates, with a base rate of 1.</summary>
    public MutationModel Model { get; }

    /// <summary>The standard error of κ.</summary>
    public double KappaError { get; }

    /// <summary>That of the CpG rate. It is null, and the model has the paper's rate, if there are too few CpGs to measure.</summary>
    public double? CpgRateError { get; }

    /// <summary>That of the ratio of the rates of C or G and of A or T.</summary>
    public double GcRatioError { get; }

    /// <summary>That of the indel rate.</summary>
    public double IndelRateError { get; }

    /// <summary>The substitutions per site outside CpGs, with those that many copies share counted once.</summary>
    internal double Time { get; }

    /// <inheritdoc cref="ChangeCounts.AgeSpread"/>
    internal double AgeSpread { get; }

    /// <summary>Aligns copies, whole or in part and on either strand, and measures them. Null if they show too few changes.</summary>
    /// <param name="copies">The family. Those that do not align are left out.</param>
    /// <param name="ancestor">Its consensus, as from <see cref="AncestorChoice"/>.</param>
    /// <param name="threads">How many threads to use; all processors by default.</param>
    /// <exception cref="ParameterException">The ancestor is too long to align to.</exception>
    public static MeasuredMutation? Of(IReadOnlyList<SequenceRecord> copies, Ancestor ancestor, int? threads = null)
    {
        var aligner = new Aligner(Codes.Of(ancestor.Letters));
        return Of(aligner.Align(copies, Limits.RequireThreads(threads ?? Environment.ProcessorCount)), ancestor);
    }

    internal static MeasuredMutation? Of(IEnumerable<AlignedCopy?> aligned, Ancestor ancestor)
    {
        var counts = new ChangeCounts(Codes.Of(ancestor.Letters), aligned.OfType<AlignedCopy>());
        int[] sites = [.. Enumerable.Range(0, ancestor.Length).Where(site => counts.Sites[site].Covering > 0)];
        if (counts.Substitutions < FewestSubstitutions || RateSolver.Solve(counts, ancestor, sites) is not { } rates)
        {
            return null;
        }

        RateSolver.Rates[] leftOut =
        [
            .. Enumerable
                .Range(0, Parts)
                .Select(part => RateSolver.Solve(counts, ancestor, [.. sites.Where(site => site / Run % Parts != part)]))
                .OfType<RateSolver.Rates>(),
        ];

        // Differences that all copies share are no changes of their own, so they may have been all that there was.
        double own = rates.Time * sites.Sum(site => (double)counts.Sites[site].Depth);
        return leftOut.Length == Parts && own >= FewestSubstitutions ? new(rates, leftOut, counts.AgeSpread) : null;
    }
}
