using static SelfishDna.ParameterException;

namespace SelfishDna.Model;

/// <summary>
/// How sequences change. Every base changes to one of the other three; a base that is now in a CpG also changes C→T or G→A.
/// Unless the further properties are set, all changes are equally likely and there are no indels, as in the paper.
/// </summary>
public sealed record MutationModel
{
    /// <summary>Sets both rates, in μ0.</summary>
    /// <exception cref="ParameterException">A rate is negative or above 10,000.</exception>
    public MutationModel(double baseRate, double extraCpgRate)
    {
        BaseRate = RequireRate(baseRate, "mu");
        ExtraCpgRate = RequireRate(extraCpgRate, "extra CpG rate");
    }

    /// <summary>The paper's model: μ0 everywhere and 6μ0 in all at a CpG, the reading that agrees with Eq. mu0.</summary>
    public static MutationModel Cpg { get; } = new(1, 5);

    /// <summary>The most bases that one indel inserts or deletes.</summary>
    public static int LongestIndel => 50;

    /// <summary>The rate of substitution, averaged over the ancestor's bases outside CpGs.</summary>
    public double BaseRate { get; }

    /// <summary>The further rate of either base of a CpG.</summary>
    public double ExtraCpgRate { get; }

    /// <summary>κ, the rate of a base's transition over that of either of its transversions. It is about 4 in mammals.</summary>
    public double Kappa
    {
        get;
        init => field = Require(value is > 0 and <= 1000, value, "kappa", "above 0 and at most 1000");
    } = 1;

    /// <summary>How many times as fast C and G change as A and T, outside CpGs. It is about 1.8 in human Alus.</summary>
    public double GcRatio
    {
        get;
        init => field = Require(value is >= 0.01 and <= 100, value, "gc-ratio", "from 0.01 to 100");
    } = 1;

    /// <summary>Insertions and deletions together, per base, in μ0. It is about 0.1 in mammals.</summary>
    public double IndelRate
    {
        get;
        init => field = Require(value is >= 0 and <= 10, value, "indel-rate", "from 0 to 10 (in units of mu0)");
    }

    /// <summary>An indel has n bases with a probability proportional to n to the minus this, up to <see cref="LongestIndel"/>.</summary>
    public double IndelExponent
    {
        get;
        init => field = Require(value is >= 0 and <= 20, value, "indel-exponent", "from 0 to 20");
    } = 1.7;

    /// <summary>The share of indels that are deletions. Inserted bases are random.</summary>
    public double DeletionShare
    {
        get;
        init => field = Require(value is >= 0 and <= 1, value, "deletion-share", "from 0 to 1");
    } = 0.5;

    /// <summary>Whether the two rates say all, as in the paper.</summary>
    internal bool IsPlain => Kappa == 1 && GcRatio == 1 && IndelRate == 0;

    /// <summary>The same rate at every base (Jukes-Cantor).</summary>
    public static MutationModel Uniform(double rate) => new(rate, 0);

    /// <summary>μ, the mean rate of substitution per base of an ancestor (Eq. mu0).</summary>
    public double EffectiveRate(Ancestor ancestor) =>
        BaseRate + ((ExtraCpgRate + (OrdinaryRates(ancestor).Strong - BaseRate)) * 2 * ancestor.CpgCount / ancestor.Length);

    /// <summary>The same model with another base rate and CpG rate.</summary>
    internal MutationModel WithRates(double baseRate, double extraCpgRate) =>
        new(baseRate, extraCpgRate)
        {
            Kappa = Kappa,
            GcRatio = GcRatio,
            IndelRate = IndelRate,
            IndelExponent = IndelExponent,
            DeletionShare = DeletionShare,
        };

    /// <summary>The rates of A or T and of C or G, without the CpGs' excess. Outside the ancestor's CpGs their mean is the base rate.</summary>
    internal (double Weak, double Strong) OrdinaryRates(Ancestor ancestor)
    {
        ReadOnlySpan<char> letters = ancestor.Letters;
        int inCpgs = 2 * ancestor.CpgCount;
        double strongShare = (double)(letters.Count('C') + letters.Count('G') - inCpgs) / Math.Max(1, letters.Length - inCpgs);
        double weak = BaseRate / (1 + ((GcRatio - 1) * strongShare));
        return (weak, weak * GcRatio);
    }

    internal static double RequireRate(double rate, string name) =>
        Require(rate is >= 0 and <= 10_000, rate, name, "from 0 to 10000 (in units of mu0)");
}
