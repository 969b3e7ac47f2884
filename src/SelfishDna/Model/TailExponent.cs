namespace SelfishDna.Model;

/// <summary>Eq. alpha: the exponent of the power-law tail.</summary>
public static class TailExponent
{
    /// <summary>α(k) = 1 + 1/(1 − k·μ/(δγ)).</summary>
    /// <exception cref="ParameterException">μk ≥ δγ, where there is no power law.</exception>
    public static double At(double k, double muOverDeltaGamma)
    {
        ParameterException.Require(muOverDeltaGamma >= 0, muOverDeltaGamma, "mu/(delta*gamma)", "zero or more");
        ParameterException.Require(
            k * muOverDeltaGamma < 1,
            k,
            "k",
            Invariant($"below delta*gamma/mu = {1 / muOverDeltaGamma:G5} for the tail to be a power law")
        );
        return 1 + (1 / (1 - (k * muOverDeltaGamma)));
    }
}
