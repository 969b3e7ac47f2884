using static SelfishDna.ParameterException;

namespace SelfishDna.Model;

/// <summary>Point mutation. Every base changes to one of the other three; a base that is now in a CpG also changes C→T or G→A.</summary>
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

    /// <summary>The rate of every base, whatever its neighbours.</summary>
    public double BaseRate { get; }

    /// <summary>The further rate of either base of a CpG.</summary>
    public double ExtraCpgRate { get; }

    /// <summary>The same rate at every base (Jukes-Cantor).</summary>
    public static MutationModel Uniform(double rate) => new(rate, 0);

    /// <summary>μ, the mean rate per base of an ancestor (Eq. mu0).</summary>
    public double EffectiveRate(Ancestor ancestor) => BaseRate + (ExtraCpgRate * 2 * ancestor.CpgCount / ancestor.Length);

    internal static double RequireRate(double rate, string name) =>
        Require(rate is >= 0 and <= 10_000, rate, name, "from 0 to 10000 (in units of mu0)");
}
