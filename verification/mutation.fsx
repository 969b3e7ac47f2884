// The mutation process, against exact chains and against the paper's rates.
#load "harness/Suite.fsx"

open MathNet.Numerics.LinearAlgebra
open SelfishDna.FSharp
open SelfishDna.Model
open SelfishDna.Simulation
open Check

let private ofAge elements age =
    Simulation.paper
    |> Simulation.withHistory (History(elements, 1.0, 0.75 * age, 0.25 * age))

let private jukesCantor context =
    [
        for age in [ 0.01; 0.092; 0.3; 1.0 ] ->
            ofAge 8L age
            |> Simulation.withUniformRate 1.8<mu0>
            |> replicate context (sized context 1000 20_000) (fun settings ->
                Seq.average ((Simulation.run settings).Divergence()))
            |> mean "μ = 1.8" age (0.75 * (1.0 - exp (-4.0 / 3.0 * 1.8 * age)))
    ]

/// The chance of each 4-mer after a time, from the 256 × 256 rate matrix written out from the model's definition.
let private exactChain (start: string) (time: float) =
    let states =
        [|
            for code in 0..255 -> String.init 4 (fun site -> string ("ACGT"[(code >>> 2 * site) &&& 3]))
        |]

    let rate (from: string) (into: string) =
        match [ 0..3 ] |> List.filter (fun site -> from[site] <> into[site]) with
        | [ site ] when
            from[site .. site + 1] = "CG" && into[site] = 'T'
            || site > 0 && from[site - 1 .. site] = "CG" && into[site] = 'A'
            ->
            1.0 / 3.0 + 5.0
        | [ _ ] -> 1.0 / 3.0
        | _ -> 0.0

    let jumps =
        CreateMatrix.Dense(256, 256, fun row column -> rate states[row] states[column])

    let generator = (jumps - CreateMatrix.DenseOfDiagonalVector(jumps.RowSums())) * time

    let initial =
        CreateVector.Dense(256, fun state -> if states[state] = start then 1.0 else 0.0)

    // The exponential's series, applied to the vector.
    let terms =
        [ 1..80 ]
        |> List.scan (fun (term: Vector<float>) order -> term * generator / float order) initial

    Array.zip states ((List.reduce (+) terms).ToArray())

let private cpgChain context =
    [
        // The second has no CpG, and must gain one before it can lose it.
        for start in [ "CCGA"; "ACAT" ] do
            let ends =
                ofAge 1L 0.25
                |> Simulation.withAncestor (Ancestor(start, start))
                |> replicate context (sized context 50_000 500_000) (fun settings ->
                    (Seq.head ((Simulation.run settings).Records())).Letters)

            for rank, (state, chance) in
                exactChain start 0.25
                |> Array.sortByDescending snd
                |> Array.take 16
                |> Array.indexed ->
                mean
                    $"from %s{start}"
                    (float rank + 1.0)
                    chance
                    [| for found in ends -> if found = state then 1.0 else 0.0 |]
    ]

let private meanRate count context age =
    ofAge 1L age
    |> replicate context count (fun settings -> float (Simulator.Substitutions settings).Count / (300.0 * age))
    |> mean "AluSx" age Paper.MutationRate

let private divergences context =
    let letters = Ancestor.AluSx.Letters

    let inCpg site =
        letters[site .. site + 1] = "CG" || site > 0 && letters[site - 1 .. site] = "CG"

    let lineages =
        ofAge 1L Paper.History.Age
        |> replicate context 4000 (fun settings -> (Simulation.run settings).Divergence())

    [
        for case, cpg, quoted in [ "CpG", true, 0.36; "other", false, 0.07 ] ->
            [|
                for lineage in lineages ->
                    List.average
                        [
                            for site in 0..299 do
                                if inCpg site = cpg then
                                    lineage[site]
                        ]
            |]
            |> mean case (if cpg then 6.0 else 1.0) quoted
    ]

Suite.define
    __SOURCE_FILE__
    [
        {
            Name = "jukes-cantor"
            Claim = "At a uniform rate, copies diverge from the ancestor as Jukes and Cantor's formula says."
            Equations = []
            Question = Code
            Statistic = StandardErrors
            From = Quick
            Axes = Axis.log "age", Axis.log "divergence"
            Measure = jukesCantor
        }
        {
            Name = "cpg-chain"
            Claim = "With CpGs, a short sequence evolves as the matrix exponential of its exact chain says."
            Equations = []
            Question = Code
            Statistic = StandardErrors
            From = Quick
            Axes = Axis.linear "rank of the outcome", Axis.log "probability"
            Measure = cpgChain
        }
        {
            Name = "initial-rate"
            Claim = "AluSx starts to mutate at the 1.8 μ₀ of Eq. mu0."
            Equations = [ "mu0" ]
            Question = Code
            Statistic = StandardErrors
            From = Quick
            Axes = Axis.log "age", Axis.linear "substitutions per base and time"
            Measure = fun context -> List.map (meanRate 50_000 context) [ 0.0002; 0.0005 ]
        }
        {
            Name = "effective-rate"
            Claim =
                "An Alu mutates at the 1.8 μ₀ of Eq. mu0 throughout its history. In fact the rate falls as its CpGs decay."
            Equations = [ "mu0" ]
            Question = holdsFor "ages up to 0.01/μ₀" (fun point -> point.X <= 0.01)
            Statistic = Relative 0.05
            From = Quick
            Axes = Axis.log "age", Axis.linear "substitutions per base and time"
            Measure = fun context -> List.map (meanRate 20_000 context) [ 0.005; 0.01; 0.023; 0.069; 0.092 ]
        }
        {
            Name = "divergences"
            Claim =
                "At the paper's age, the model gives the quoted divergences of real Alus: 36% at CpGs and 7% elsewhere."
            Equations = [ "SetParam1" ]
            Question = holdsFor "CpG sites" (fun point -> point.Case = "CpG")
            Statistic = Relative 0.1
            From = Quick
            Axes = Axis.linear "rate of the site", Axis.linear "divergence"
            Measure = divergences
        }
    ]
