// The paper's estimators, and the arithmetic that leads from them to its parameters and to years.
#load "harness/Suite.fsx"

open SelfishDna.FSharp
open SelfishDna.Inference
open SelfishDna.Model
open SelfishDna.Simulation
open SelfishDna.Spectra
open Check

let private ofPowerLaws (estimate: Spectrum -> float) (_: Context) =
    [
        for alpha in [ 2.2; 2.47; 3.0; 3.5; 4.0 ] ->
            Spectrum(0, [ for s in 1L .. 200_000L -> SpectrumRow(s, 1e9 * float s ** -alpha) ])
            |> estimate
            |> point "a pure power law" alpha alpha
    ]

let private recovered context =
    let truth = Paper.MutationRate / Paper.History.GrowthRate

    let theory copies =
        Estimators.muOverDeltaGamma
            [
                for k in Paper.FittedKValues ->
                    Theory.model k History.paper |> Theory.withSample copies |> Theory.exact 100_000
            ]

    let simulated count settings =
        settings
        |> Simulation.withStopRule StopRule.FixedCount
        |> replicate context count (Simulation.spectra Paper.FittedKValues >> Estimators.muOverDeltaGamma)
        |> median

    let whole = float Paper.History.Elements

    [
        point "theory" 20_000.0 truth (theory 20_000L)
        point "theory" whole truth (theory Paper.History.Elements)
        point "sequences with CpGs" 20_000.0 truth (Simulation.paper |> Simulation.withSample 20_000 |> simulated 9)
        point "sequences with CpGs" whole truth (simulated (sized context 1 5) Simulation.paper)
        if context.Tier = Full then
            point
                "sequences at a uniform rate"
                whole
                truth
                (Simulation.paper |> Simulation.withUniformRate 1.8<mu0> |> simulated 5)
    ]

/// The two ends of Eq. SetParam, derived from Eqs. est1, mu0 and est2, beside what the paper prints.
let private derived (quantities: (string * (History -> float) * float * float) list) (_: Context) =
    let ends =
        [
            for delta, silence in [ 0.05, 0.022; 1.0, 0.024 ] ->
                let burst =
                    Estimators.burst 1.8<mu0> Paper.History.Elements delta Paper.MuOverDeltaGamma

                History(burst.Elements, delta, burst.BurstDuration, silence)
        ]

    [
        for name, quantity, low, high in quantities do
            for printed, history in List.zip [ low; high ] (List.sortBy quantity ends) ->
                point name history.ActiveFraction printed (quantity history)
    ]

let private ratePerYear history =
    History.ratePerYear (Paper.AgeInYears * 1.0<yr>) history

Suite.define
    __SOURCE_FILE__
    [
        {
            Name = "exact-likelihood"
            Claim = "Our maximum-likelihood exponent returns that of a pure discrete power law."
            Equations = []
            Question = Code
            Statistic = Absolute 0.001
            From = Quick
            Axes = Axis.linear "α", Axis.linear "estimate"
            Measure = ofPowerLaws (Estimators.tail (TailSettings(Bootstraps = 0)) >> _.Exponent)
        }
        {
            Name = "hill"
            Claim = "Hill's formula at s ≥ 3 returns the exponent of a pure discrete power law."
            Equations = []
            Question = holdsFor "α ≤ 2.5" (fun point -> point.X <= 2.5)
            Statistic = Absolute 0.1
            From = Quick
            Axes = Axis.linear "α", Axis.linear "estimate"
            Measure = ofPowerLaws (Estimators.hill >> Option.get)
        }
        {
            Name = "estimator-bias"
            Claim = "Fitting Eq. alpha to Hill's exponents recovers μ/(δγ) from the paper's own model."
            Equations = [ "est1"; "alpha" ]
            Question =
                holdsFor "the analytic spectra of a whole family" (fun point -> point.Case = "theory" && point.X > 1e5)
            Statistic = Relative 0.1
            From = Quick
            Axes = Axis.log "copies observed", Axis.linear "μ/(δγ)"
            Measure = recovered
        }
        {
            Name = "parameter-set"
            Claim = "The ranges of γ, T₁ and T₁ + T₂ follow from Eqs. est1, mu0, est2 and N."
            Equations = [ "SetParam"; "est2" ]
            Question = holds
            Statistic = Relative 0.05
            From = Quick
            Axes = Axis.log "δ", Axis.log "value"
            Measure =
                derived
                    [
                        "γ", _.DuplicationRate, 200.0, 4000.0
                        "T₁", _.BurstDuration, 0.053, 0.069
                        "T₁ + T₂", _.Age, 0.077, 0.093
                    ]
        }
        {
            Name = "years"
            Claim = "At an age of 80 million years, μ₀ is 0.9 to 1.1 × 10⁻⁹ per year and T₂ is 20 to 24 million years."
            Equations = [ "SetParam" ]
            Question = holds
            Statistic = Relative 0.1
            From = Quick
            Axes = Axis.log "δ", Axis.log "value"
            Measure =
                derived
                    [
                        "μ₀ × 10⁹", (fun history -> 1e9 * float (ratePerYear history)), 0.9, 1.1
                        "T₂ in million years",
                        (fun history ->
                            float (History.toYears (ratePerYear history) (History.silentDuration history))
                            / 1e6),
                        20.0,
                        24.0
                    ]
        }
    ]
