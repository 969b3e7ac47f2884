module SequenceTheoryTests

open System.IO
open Expecto
open FsCheck.FSharp
open MathNet.Numerics
open MathNet.Numerics.Distributions
open MathNet.Numerics.LinearAlgebra
open MathNet.Numerics.OdeSolvers
open SelfishDna.FSharp
open SelfishDna.Model
open SelfishDna.Spectra
open SelfishDna.Theory
open Support

/// The plain twin: the chances that an element leaves 0 to `most` copies of a word, for an active and a silent element in
/// each state, by Runge-Kutta. `moves` gives a state's mutations, and `shows` whether it is the word.
let plainChances (phases: Phase list) fraction most steps (moves: (int * float)[][]) (shows: int -> bool) =
    let width = most + 1
    let silent = moves.Length * width

    let today =
        Array.init (2 * silent) (fun i ->
            let seen = if shows (i % silent / width) then fraction else 0.0

            match i % width with
            | 0 -> 1.0 - seen
            | 1 -> seen
            | _ -> 0.0)

    let slope (phase: Phase) (p: float[]) =
        Array.init p.Length (fun i ->
            let state, s = i % silent / width, i % width
            let mutable sum = 0.0

            for other, rate in moves[state] do
                sum <- sum + rate * (p[i + (other - state) * width] - p[i])

            if i < silent then
                sum <- sum - phase.DuplicationRate * p[i]

                for q in 0..s do
                    let child =
                        phase.ActiveFraction * p[i - q]
                        + (1.0 - phase.ActiveFraction) * p[silent + i - q]

                    sum <- sum + phase.DuplicationRate * p[i - s + q] * child

            sum)

    let through (phase: Phase) (p: Vector<float>) =
        RungeKutta.FourthOrder(
            p,
            0.0,
            phase.Duration,
            steps,
            fun _ (p: Vector<float>) -> CreateVector.Dense(slope phase (p.AsArray()))
        )
        |> Array.last

    let chances = List.foldBack through phases (CreateVector.Dense today)
    fun state s -> chances[state * width + s]

/// At a uniform rate the state is the number of mismatches.
let plainUniform (model: SequenceModel) k most =
    let mu = model.Mutation.BaseRate

    let moves =
        [|
            for d in 0..k -> [| min k (d + 1), mu * float (k - d); max 0 (d - 1), mu * float d / 3.0 |]
        |]

    let chance =
        plainChances (List.ofSeq model.Phases) model.SampledFraction most 400 moves ((=) 0)

    fun s ->
        float (model.Length - k + 1)
        * List.sum
            [
                for d in 0..k -> SpecialFunctions.Binomial(k, d) * 3.0 ** float d * chance d s
            ]

/// With CpGs the state is the whole of a short element, and each word of each window is followed by itself.
let plainCpg (model: SequenceModel) k most =
    let words length =
        Array.init (pown 4 length) (fun code ->
            String.init length (fun site -> string ("ACGT"[code / pown 4 site % 4])))

    let all = words model.Length
    let index = all |> Seq.indexed |> Seq.map (fun (i, word) -> word, i) |> dict

    let rate (letters: string) site letter =
        let padded = $"A%s{letters}A"

        let decays =
            letter = 'T' && padded.Substring(site + 1, 2) = "CG"
            || letter = 'A' && padded.Substring(site, 2) = "CG"

        model.Mutation.BaseRate / 3.0
        + (if decays then model.Mutation.ExtraCpgRate else 0.0)

    let moves =
        all
        |> Array.map (fun letters ->
            [|
                for site in 0 .. model.Length - 1 do
                    for letter in "ACGT".Replace(string letters[site], "") ->
                        index[letters.Remove(site, 1).Insert(site, string letter)], rate letters site letter
            |])

    let chances =
        [
            for start in 0 .. model.Length - k do
                for word in words k ->
                    plainChances (List.ofSeq model.Phases) 1.0 most 12 moves (fun state ->
                        all[state].Substring(start, k) = word)
        ]

    fun s -> chances |> List.sumBy (fun chance -> chance index[model.Ancestor.Letters] s)

let genPhase =
    gen {
        let! duration = Gen.elements [ 0.005; 0.02; 0.05 ]
        let! duplications = Gen.elements [ 0.0; 0.5; 2.0; 3.0 ]
        let! delta = Gen.elements [ 1.0; 0.6; 0.05 ]
        return Phase(duration, duplications / duration, delta)
    }

let genModel =
    gen {
        let! phases = genList 1 3 genPhase
        let! mu = Gen.elements [ 0.3; 1.8; 5.0 ]
        let! fraction = Gen.elements [ 1.0; 0.3 ]
        let! k = Gen.choose (1, 14)
        return SequenceModel(phases, mu, 50, SampledFraction = fraction), k
    }

let small = SequenceTheory.burst (History(2000L, 0.3, 0.04, 0.015))

let uniform mu (history: History) =
    SequenceModel(Phase.Of history, mu, 300)

let agree tolerance (expected: int -> float) (actual: Spectrum) abundances =
    for s in abundances do
        close tolerance (expected s) actual[int64 s]

[<Tests>]
let tests =
    testList
        "theory of sequences"
        [
            test "gives the reference values" {
                let groups =
                    File.ReadLines(inRepository "tests/reference/theory-on-sequences.tsv")
                    |> Seq.skip 2
                    |> Seq.map _.Split('\t')
                    |> Seq.groupBy (fun row -> List.map float (List.ofArray row[..7]))
                    |> List.ofSeq

                equal 5 groups.Length

                for p, values in groups do
                    let spectrum =
                        KmerModel(
                            History(int64 p[1], p[2], p[3], p[4]),
                            int p[0],
                            p[5],
                            int p[6],
                            SampledFraction = p[7]
                        )
                        |> Theory.sequences 1_000_000

                    for row in values do
                        let s = int64 row[8]
                        let last = if row[9] = "n" then s else spectrum.MaxAbundance
                        let first = if row[9] = "n" then s else s + 1L
                        close 1e-5 (float row[10]) (spectrum.Between(first, last).Distinct)
            }

            property "agrees with the plain twin, for any course of the rate" 20 genModel (fun (model, k) ->
                let expected = plainUniform model k 6
                let actual = SequenceTheory.spectrum 6 k model

                for s in 1..6 do
                    if expected s > 1e-8 then
                        close 2e-6 (expected s) actual[int64 s]
                    else
                        isTrue "next to nothing" (actual[int64 s] < 2e-8))

            test "agrees with the plain twin across the first bands" {
                let model =
                    SequenceModel(SequenceTheory.burst (History(150L, 0.3, 0.04, 0.01)), 1.8, 50)

                agree 2e-6 (plainUniform model 4 300) (SequenceTheory.spectrum 300 4 model) [ 1..300 ]
            }

            property
                "holds every window, with or without CpGs"
                16
                (Gen.zip genModel (Gen.elements [ true; false ]))
                (fun ((model, k), cpg) ->
                    let chosen =
                        if cpg then
                            SequenceTheory.model MutationModel.Cpg Ancestor.AluSx model.Phases
                            |> SequenceTheory.withSampledFraction model.SampledFraction
                        else
                            model

                    close
                        (if cpg then 1e-3 else 1e-6)
                        (chosen.MeanWindows k)
                        (SequenceTheory.spectrum 1_000_000 k chosen).Mass)

            property
                "holds N times the windows at any delta"
                8
                (Gen.zip (Gen.choose (1, 5000)) (Gen.elements [ 1.0; 0.5; 0.05; 0.01 ]))
                (fun (n, delta) ->
                    (uniform 1.8 (History(int64 n, delta, 0.03, 0.01))
                     |> SequenceTheory.spectrum 1_000_000 25)
                        .Mass
                    |> close 1e-6 (276.0 * float n))

            property "without mutation, gives the family's geometric size" 6 (Gen.choose (2, 100_000)) (fun n ->
                let geometric s = 281.0 * Geometric.PMF(1.0 / float n, s)

                let actual =
                    uniform 0.0 (History(int64 n, 1.0, 0.05, 0.02))
                    |> SequenceTheory.spectrum (10 * n) 20

                agree 2e-6 geometric actual [ 1; 2; n / 2; n; 3 * n; 10 * n ])

            test "resolves the narrow peak of a lone source, and puts nothing beside it" {
                let actual =
                    SequenceModel([ Phase(0.05, 20_000.0, 1e-30) ], 0.0, 20)
                    |> SequenceTheory.spectrum 5000 20

                agree 1e-5 (fun s -> Poisson.PMF(1000.0, s - 1)) actual [ 900..1100 ]
                equal 0 (actual.Between(1L, 750L).Rows.Count + actual.Between(1250L, 5000L).Rows.Count)
            }

            property "without a burst, has only the ancestor's windows" 10 (Gen.choose (1, 300)) (fun k ->
                let actual =
                    uniform 1.8 (History(1L, 1.0, 0.05, 0.02)) |> SequenceTheory.spectrum 100 k

                equal [ 1, float (301 - k) ] (rows actual))

            test "a sample is a thinning" {
                let model = SequenceTheory.uniform 1.8<mu0> 300 small
                let thinned = SequenceTheory.spectrum 100_000 30 model |> Spectrum.sample 0.2

                let sampled =
                    SequenceTheory.withSampledFraction 0.2 model |> SequenceTheory.spectrum 200 30

                agree 2e-6 (fun s -> thinned[int64 s]) sampled [ 1..200 ]
            }

            test "CpGs that are no faster than other bases change nothing" {
                let expected =
                    SequenceTheory.uniform 1.0<mu0> 300 small |> SequenceTheory.spectrum 500 20

                let actual =
                    SequenceTheory.model (MutationModel(1.0, 1e-9)) Ancestor.AluSx small
                    |> SequenceTheory.spectrum 500 20

                agree 1e-3 (fun s -> expected[int64 s]) actual [ 1..500 ]
            }

            test "with CpGs, is near the plain twin that follows every sequence" {
                let phases = [ Phase(0.06, 30.0, 0.7); Phase(0.03, 0.0) ]

                let model =
                    SequenceTheory.model MutationModel.Cpg (Ancestor("short", "ACGT")) phases

                agree 0.02 (plainCpg model 2 6) (SequenceTheory.spectrum 6 2 model) [ 1..6 ]
            }

            test "waves give each its share of the copies, at an even rate" {
                let activity = Activity [ Wave(0.1, 0.06, 2.0); Wave(0.08, 0.04); Wave(0.02, 0.02) ]
                let phases = SequenceTheory.waves 4001L 0.1 activity
                let ages = List.scan (fun age (phase: Phase) -> age - phase.Duration) 0.1 phases

                let expected age =
                    let share from until =
                        min 1.0 (max 0.0 ((from - age) / (from - until)))

                    1.0 + 2000.0 * share 0.1 0.06 + 1000.0 * share 0.08 0.04

                for count, age in List.indexed ages do
                    if count > 0 && age > 0.021 then
                        close 1e-9 (expected age) (SequenceModel(List.take count phases, 1.0, 1).MeanElements)

                close 1e-9 4001.0 (SequenceModel(phases, 1.0, 1).MeanElements)
                close 1e-9 0.1 (List.sumBy (fun (phase: Phase) -> phase.Duration) phases)
            }

            test "is the same on any number of threads" {
                let model = SequenceTheory.model MutationModel.Cpg Ancestor.AluSx small
                equal (SequenceSpectrum.Of(model, 12, 300, 1)) (SequenceSpectrum.Of(model, 12, 300, 3))
            }

            test "refuses what it cannot compute" {
                refusesParameter "method" (fun () ->
                    uniform 1.8 (History(1_000_000_000L, 1e-12, 0.05, 0.0))
                    |> SequenceTheory.spectrum 10 20)

                refusesParameter "mutation" (fun () ->
                    SequenceTheory.model (MutationModel(1.0, 5.0, Kappa = 4.0)) Ancestor.AluSx small)

                refusesParameter "source-lifetime" (fun () ->
                    SequenceTheory.waves 100L 0.1 (Activity([ Wave(0.1, 0.0) ], 0.01)))

                refusesParameter "phase" (fun () -> SequenceModel([ Phase(1.0, 1000.0) ], 1.0, 10))
                refusesParameter "phase" (fun () -> SequenceModel([], 1.0, 10))
                refusesParameter "k" (fun () -> SequenceModel(small, 1.0, 10) |> SequenceTheory.spectrum 10 11)
            }
        ]
