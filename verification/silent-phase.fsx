// Eqs. binom and binom1, and their saddle point.
#load "harness/Suite.fsx"

open SelfishDna.FSharp
open SelfishDna.Model
open SelfishDna.Simulation
open SelfishDna.Theory
open Check

/// The same seed gives the same burst whatever follows it, so each family is thinned and compared with its own future.
let private silence context =
    let ks, duration = [ 10; 40 ], 0.023

    let history silent =
        History(sized context 500L 20_000L, 1.0, 0.03, silent)

    let beforeAndAfter (settings: SimulationSettings) =
        let after = Simulation.newKmerSpectra ks settings

        let before =
            settings |> Simulation.withHistory (history 0.0) |> Simulation.newKmerSpectra ks

        [
            for spectrum, later in List.zip before after ->
                context.Subject.Mutate (exp (-1.8 * float spectrum.K * duration)) spectrum, later
        ]

    let families =
        Simulation.paper
        |> Simulation.withHistory (history duration)
        |> Simulation.withUniformRate 1.8<mu0>
        |> replicate context 500 beforeAndAfter

    [
        for index, k in List.indexed ks do
            for bin in [ 1, 1; 2, 2; 3, 5; 6, 15; 16, 50 ] ->
                let thinned = [| for family in families -> within bin (fst family[index]) |]
                let expected = Array.average thinned

                Array.map2
                    (fun own (family: _ list) -> expected + within bin (snd family[index]) - own)
                    thinned
                    families
                |> mean $"k = %d{k}" (centre bin) expected
    ]

let private burst =
    lazy
        (History(Paper.History.Elements, 1.0, Paper.History.BurstDuration, 0.0)
         |> Theory.model 40
         |> Theory.steady 30_000)

/// An approximation to the thinned spectrum beside the exact sum.
let private against (approximate: float -> int64 -> float) abundances =
    [
        for p in [ 0.05; 0.2; 0.5; 0.9 ] do
            let exact, approximation = Spectrum.sample p burst.Value, approximate p
            for s in abundances -> point $"p = %g{p}" (float s) exact[s] (approximation s)
    ]

let private saddle p =
    let thinned = Thinning.Sample(burst.Value, p, ThinningMethod.SaddlePoint)
    fun (s: int64) -> thinned[s]

let private abundances = [ 2L; 3L; 5L; 10L; 20L; 30L; 50L; 100L; 300L; 1000L ]

Suite.define
    __SOURCE_FILE__
    [
        {
            Name = "silent-phase"
            Claim = "Eqs. binom and binom1 give the mean spectrum after a simulated silent phase."
            Equations = [ "binom"; "binom1" ]
            Question = Code
            Statistic = StandardErrors
            From = Quick
            Axes = Axis.log "abundance", Axis.log "k-mers in the bin"
            Measure = silence
        }
        {
            Name = "saddle-point-limit"
            Claim = "Our saddle point tends to the exact sum as s grows."
            Equations = [ "binom" ]
            Question = Code
            Statistic = Relative 0.005
            From = Quick
            Axes = Axis.log "abundance", Axis.log "n(s)"
            Measure = fun _ -> against saddle [ 300L; 500L; 1000L ]
        }
        {
            Name = "saddle-point"
            Claim =
                "A saddle point approximates the sum of Eq. binom. Tested on the steady state at k = 40, against s and p."
            Equations = [ "binom" ]
            Question = holdsFor "s ≥ 5" (fun point -> point.X >= 5.0)
            Statistic = Relative 0.05
            From = Quick
            Axes = Axis.log "abundance", Axis.log "n(s)"
            Measure = fun _ -> against saddle abundances
        }
        {
            Name = "saddle-at-s-over-p"
            Claim =
                "With the saddle fixed at j = s/p, silence only multiplies the tail by p^(α − 1), which turns Eq. asymptot into Eq. dist."
            Equations = [ "binom"; "dist" ]
            Question = holdsFor "s ≥ 300" (fun point -> point.X >= 300.0)
            Statistic = Relative 0.05
            From = Quick
            Axes = Axis.log "abundance", Axis.log "n(s)"
            Measure =
                fun _ ->
                    against
                        (fun p s -> p ** ((Theory.model 40 History.paper).Exponent() - 1.0) * burst.Value[s])
                        abundances
        }
    ]
