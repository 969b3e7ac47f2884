// Eqs. nk and nk1: their integration, their exact solution and the stochastic process against each other, and their mass.
#load "harness/Suite.fsx"

open SelfishDna.FSharp
open SelfishDna.Model
open SelfishDna.Simulation
open SelfishDna.Theory
open Check

/// The paper's burst, stopped when it has reached so many elements. At k = 120, μk exceeds δγ.
let private burst elements delta =
    History.ofGrowthRate elements delta (History.growthRate History.paper) 0.0< / mu0>

let private integration context =
    [
        for k in [ 20; 40; 75; 120 ] do
            for history in [ burst 30L 1.0; burst 3000L 1.0; burst 776_710L 1.0; burst 776_710L 0.1 ] do
                let largest = sized context 1000 100_000

                let exact, ode =
                    Theory.exact largest (Theory.model k history), Theory.ode largest (Theory.model k history)

                for s in [ 1L; 2L; 3L; 10L; 30L; 100L; 300L; 1000L; 10_000L; 100_000L ] do
                    if exact[s] > 1e-3 then
                        point $"k = %d{k}" (float s) exact[s] ode[s]
    ]

let private simulation context =
    [
        for elements in [ 20L; sized context 200L 3000L ] do
            let history = burst elements 1.0

            let families =
                Simulation.paper
                |> Simulation.withHistory history
                |> Simulation.withStopRule StopRule.FixedTime
                |> Simulation.withUniformRate 1.8<mu0>
                |> replicate context 3000 (Simulation.newKmerSpectra [ 20; 60; 120 ])

            for index, k in List.indexed [ 20; 60; 120 ] do
                let exact = Theory.model k history |> Theory.exact 200

                for bin in [ 1, 1; 2, 2; 3, 5; 6, 15; 16, 50; 51, 200 ] do
                    // Only bins that most families reach, so that the mean is close to normal.
                    if within bin exact > 20.0 then
                        // Most of the noise is in the family's size, whose mean is known; taking it out leaves the mean as it is.
                        [|
                            for family in families ->
                                within bin family[index]
                                - within bin exact * (family[index].Mass / float (301 - k) / float elements - 1.0)
                        |]
                        |> mean $"N = %d{elements}, k = %d{k}" (centre bin) (within bin exact)
    ]

/// The mass of the solution for each δ, beside some expected value.
let private mass (expected: KmerModel -> float) (_: Context) =
    [
        for k in [ 25; 120 ] do
            for delta in [ 0.05; 0.1; 0.2; 0.5; 1.0 ] ->
                let model = Theory.model k (History(100L, delta, 0.02, 0.0))
                point $"k = %d{k}" delta (expected model) (Theory.exact 10_000 model).Mass
    ]

/// The solution of S′ = (δγ − μk)S + μk(L − k + 1)N(t), which Eqs. nk and nk1 imply for S = Σ s·n.
let private impliedMass (model: KmerModel) =
    let history, loss = model.History, model.MutationRate * float model.K
    let net, delta = history.GrowthRate - loss, history.ActiveFraction

    let clone, family =
        exp (net * history.BurstDuration), exp (history.GrowthRate * history.BurstDuration)

    float model.Windows
    * (clone
       + loss * (1.0 - 1.0 / delta) * (clone - 1.0) / net
       + (family - clone) / delta)

Suite.define
    __SOURCE_FILE__
    [
        {
            Name = "ode-against-exact"
            Claim =
                "Integrating Eqs. nk and nk1 gives their exact solution, at three times, for δ = 1 and 0.1, and also where μk > δγ."
            Equations = [ "nk"; "nk1" ]
            Question = Code
            Statistic = Relative 1e-4
            From = Quick
            Axes = Axis.log "abundance", Axis.log "n(s)"
            Measure = integration
        }
        {
            Name = "simulation-against-exact"
            Claim =
                "With δ = 1 and every mutation new, the mean simulated spectrum is the exact solution, also where μk > δγ."
            Equations = [ "nk"; "nk1" ]
            Question = Code
            Statistic = StandardErrors
            From = Quick
            Axes = Axis.log "abundance", Axis.log "k-mers in the bin"
            Measure = simulation
        }
        {
            Name = "mass"
            Claim =
                "The solution's mass Σ s·n is what the equations imply: (L − k + 1)N for δ = 1, and a known smaller value otherwise."
            Equations = [ "nk"; "nk1"; "NA" ]
            Question = Code
            Statistic = Relative 1e-9
            From = Quick
            Axes = Axis.log "δ", Axis.linear "Σ s·n"
            Measure = mass impliedMass
        }
        {
            Name = "normalisation"
            Claim = "Eqs. nk, nk1 and NA keep Σ s·n = (L − k + 1)N. Tested at N = 100."
            Equations = [ "nk1"; "NA" ]
            Question = holdsFor "δ = 1" (fun point -> point.X = 1.0)
            Statistic = Relative 0.01
            From = Quick
            Axes = Axis.log "δ", Axis.linear "Σ s·n"
            Measure = mass (fun model -> float model.Windows * float model.History.Elements)
        }
    ]
