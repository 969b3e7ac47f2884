// The steady state of the burst, and the paper's asymptotic forms of it.
#load "harness/Suite.fsx"

open SelfishDna.FSharp
open SelfishDna.Model
open SelfishDna.Spectra
open SelfishDna.Theory
open Check

let private burstOnly =
    History(Paper.History.Elements, 1.0, Paper.History.BurstDuration, 0.0)

let private far = 20_000

/// A form of the tail against the exact steady state, far out.
let private tail (form: int -> KmerModel -> Spectrum) case history =
    [
        for k in [ 5; 10; 20; 30; 40; 50; 60; 75 ] ->
            let model = Theory.model k history in
            point case (float k) (Theory.steady far model).[far] (form far model).[far]
    ]

let private printedPrefactor name equation history =
    {
        Name = name
        Claim =
            $"Eq. %s{equation} gives the steady state's tail, prefactor included. It is short by the factor Γ(α)(α − 1)^(α − 2)."
        Equations = [ equation ]
        Question = holdsFor "k ≤ 10" (fun point -> point.X <= 10.0)
        Statistic = Ratio(1.0 / 1.1, 1.1)
        From = Quick
        Axes = Axis.linear "k", Axis.log "n(20,000)"
        Measure = fun _ -> tail Theory.paper $"Eq. %s{equation}" history
    }

Suite.define
    __SOURCE_FILE__
    [
        {
            Name = "steady-state-balance"
            Claim = "In our steady state, the right-hand sides of Eqs. nk and nk1 equal δγ·n."
            Equations = [ "SteadyState"; "nk"; "nk1" ]
            Question = Code
            Statistic = Relative 1e-8
            From = Quick
            Axes = Axis.log "abundance", Axis.log "rate of change of n(s)"
            Measure =
                fun _ ->
                    [
                        for k in [ 20; 75; 120 ] do
                            let n = Theory.model k burstOnly |> Theory.steady 101
                            let growth, loss = burstOnly.GrowthRate, Paper.MutationRate * float k

                            for s in [ 1L; 2L; 3L; 10L; 30L; 100L ] ->
                                let gain =
                                    if s = 1L then
                                        loss * float (301 - k) * float burstOnly.Elements
                                    else
                                        growth * float (s - 1L) * n[s - 1L]

                                point
                                    $"k = %d{k}"
                                    (float s)
                                    (growth * n[s])
                                    (gain + loss * float (s + 1L) * n[s + 1L] - float s * (growth + loss) * n[s])
                    ]
        }
        {
            Name = "true-tail"
            Claim = "The steady state's tail is Eq. asymptot, and after silence Eq. dist, times Γ(α)(α − 1)^(α − 2)."
            Equations = [ "asymptot"; "dist" ]
            Question = Code
            Statistic = Relative 0.002
            From = Quick
            Axes = Axis.linear "k", Axis.log "n(20,000)"
            Measure =
                fun context ->
                    tail context.Subject.Tail "T₂ = 0" burstOnly
                    @ tail context.Subject.Tail "T₂ = 0.023" History.paper
        }
        {
            Name = "approach"
            Claim = "A finite burst has reached the steady state. Tested at k = 40 against the size of the family."
            Equations = [ "SteadyState" ]
            Question = holdsFor "s ≤ 100 once N ≥ 100,000" (fun point -> point.X >= 1e5 && point.Case <> "s = 10000")
            Statistic = Relative 0.05
            From = Quick
            Axes = Axis.log "elements", Axis.log "n(s)"
            Measure =
                fun _ ->
                    [
                        for elements in [ 1_000L; 10_000L; 100_000L; 776_710L; 10_000_000L; 100_000_000L ] do
                            let model =
                                History.ofGrowthRate elements 1.0 (History.growthRate History.paper) 0.0< / mu0>
                                |> Theory.model 40

                            let steady, exact = Theory.steady 10_000 model, Theory.exact 10_000 model

                            for s in [ 1L; 10L; 100L; 10_000L ] do
                                if s * 10L <= elements then
                                    point $"s = %d{s}" (float elements) steady[s] exact[s]
                    ]
        }
        {
            Name = "exponent"
            Claim = "The steady state's tail has the exponent of Eq. alpha, before and after the silent phase."
            Equations = [ "alpha" ]
            Question = holds
            Statistic = Absolute 0.01
            From = Quick
            Axes = Axis.linear "k", Axis.linear "slope from s = 10,000 to 20,000"
            Measure =
                fun _ ->
                    [
                        for history in [ burstOnly; History.paper ] do
                            for k in 5..10..85 ->
                                let model = Theory.model k history
                                let n = Theory.steady far model

                                point
                                    $"T₂ = %g{history.SilentDuration}"
                                    (float k)
                                    (model.Exponent())
                                    (System.Math.Log2(n[10_000L] / n[20_000L]))
                    ]
        }
        printedPrefactor "prefactor-of-burst" "asymptot" burstOnly
        printedPrefactor "prefactor-today" "dist" History.paper
    ]
