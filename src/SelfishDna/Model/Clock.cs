using static SelfishDna.ParameterException;

namespace SelfishDna.Model;

/// <summary>Converts the model's times to years.</summary>
public sealed record Clock
{
    /// <summary>Sets μ0, in substitutions per base per year outside CpGs.</summary>
    public Clock(double ratePerYear) =>
        RatePerYear = Require(ratePerYear is > 0 and < 1, ratePerYear, "mu0", "between 0 and 1 per base per year, such as 1e-9");

    /// <summary>μ0, per base per year.</summary>
    public double RatePerYear { get; }

    /// <summary>The clock on which <paramref name="age"/>, in 1/μ0, lasts <paramref name="years"/>.</summary>
    public static Clock FromAge(double age, double years) =>
        new(age / Require(years > age && double.IsFinite(years), years, "age", "a number of years, such as 80e6"));

    /// <summary>A time in 1/μ0 as years.</summary>
    public double Years(double time) => time / RatePerYear;
}
