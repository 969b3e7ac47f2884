namespace SelfishDna.FSharp

open SelfishDna.Model

/// How a family spread, with units on its rates and times.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module History =
    /// The paper's Alus: N = 776,710, δ = 1, T1 = 0.069, T2 = 0.023.
    let paper: History = Paper.History

    /// A history from N, δ, T1 and T2.
    let create (elements: int64) (activeFraction: float) (burst: float</ mu0>) (silence: float</ mu0>) : History =
        History(elements, activeFraction, float burst, float silence)

    /// A history from N, δ, δγ and T2, with T1 from Eq. N.
    let ofGrowthRate (elements: int64) (activeFraction: float) (rate: float<mu0>) (silence: float</ mu0>) : History =
        History.FromGrowthRate(elements, activeFraction, float rate, float silence)

    /// T1.
    let burstDuration (history: History) : float</ mu0> = history.BurstDuration * 1.0< / mu0>

    /// T2.
    let silentDuration (history: History) : float</ mu0> = history.SilentDuration * 1.0< / mu0>

    /// T1 + T2.
    let age (history: History) : float</ mu0> = history.Age * 1.0< / mu0>

    /// δγ.
    let growthRate (history: History) : float<mu0> = history.GrowthRate * 1.0<mu0>

    /// γ.
    let duplicationRate (history: History) : float<mu0> = history.DuplicationRate * 1.0<mu0>

    /// The μ0, per base, at which the family is so many years old.
    let ratePerYear (years: float<yr>) (history: History) : float</ yr> =
        Clock.FromAge(history.Age, float years).RatePerYear * 1.0< / yr>

    /// A time in years, for a given μ0.
    let toYears (ratePerYear: float</ yr>) (time: float</ mu0>) : float<yr> =
        Clock(float ratePerYear).Years(float time) * 1.0<yr>
