/// The simulator beyond the paper: unequal changes, indels and waves.
module RealMutationTests

open System
open System.IO
open Expecto
open SelfishDna.FSharp
open SelfishDna.Model
open SelfishDna.Simulation
open Support

let real = MutationModel(1.0, 11.0, Kappa = 4.0, GcRatio = 1.8, IndelRate = 0.1)

/// Copies that are all made at once, and so mutate independently.
let star copies age mutation =
    SimulationSettings(History = History(copies, 1.0, 1e-12, age), Mutation = mutation, Threads = 1)

let letters settings =
    [ for copy in (Simulator.Run settings).Records() -> copy.Letters ]

/// The plain twin: small steps of time, in each of which every base may mutate.
let plainly (model: MutationModel) age (random: Random) =
    let ancestor = Ancestor.AluSx.Letters
    let outside = ancestor.Replace("CG", "")
    let isStrong letter = letter = 'C' || letter = 'G'

    let weak =
        1.0
        / (outside
           |> Seq.averageBy (fun letter -> if isStrong letter then model.GcRatio else 1.0))

    let weights =
        Array.init MutationModel.LongestIndel (fun i -> float (i + 1) ** -model.IndelExponent)

    let length () =
        MathNet.Numerics.Distributions.Categorical.Sample(random, weights) + 1

    let steps = 100
    let dt = age / float steps
    let copy = ResizeArray ancestor

    for _ in 1..steps do
        for i in copy.Count - 1 .. -1 .. 0 do
            let letter, u = copy[i], random.NextDouble() / dt
            let rate = if isStrong letter then weak * model.GcRatio else weak

            let inCpg =
                (letter = 'C' && i + 1 < copy.Count && copy[i + 1] = 'G')
                || (letter = 'G' && i > 0 && copy[i - 1] = 'C')

            let extra = if inCpg then model.ExtraCpgRate else 0.0

            if u < extra + rate * model.Kappa / (model.Kappa + 2.0) then
                copy[i] <- "GTAC"["ACGT".IndexOf letter]
            elif u < extra + rate then
                copy[i] <- (if letter = 'A' || letter = 'G' then "CT" else "AG")[random.Next 2]
            elif u < extra + rate + model.IndelRate * model.DeletionShare then
                copy.RemoveRange(i, min (length ()) (copy.Count - i))
            elif u < extra + rate + model.IndelRate then
                copy.InsertRange(i, Array.init (length ()) (fun _ -> "ACGT"[random.Next 4]))

    String(copy.ToArray())

let waves lifetime share =
    Simulation.paper
    |> Simulation.withHistory (History(4000L, share, 1.0, 0.0))
    |> Simulation.withWaves lifetime [ 0.1< / mu0>, 0.08< / mu0>, 1.0; 0.03< / mu0>, 0.01< / mu0>, 3.0 ]

[<Tests>]
let tests =
    testList
        "real mutation"
        [
            test "lengths and dinucleotides agree with the plain twin, within 4.5 standard errors" {
                let model =
                    MutationModel(1.0, 8.0, Kappa = 4.0, GcRatio = 1.8, IndelRate = 0.3, DeletionShare = 0.7)

                let random = Random 1
                let fast = letters (star 3000L 0.1 model)
                let plain = List.init 600 (fun _ -> plainly model 0.1 random)

                let occurrences (word: string) (copy: string) =
                    float (MemoryExtensions.Count(copy.AsSpan(), word.AsSpan()))

                for name, measure in
                    [
                        "length", String.length >> float
                        for a, b in Seq.allPairs "ACGT" "ACGT" do
                            $"%c{a}%c{b}", occurrences $"%c{a}%c{b}"
                    ] do
                    let moments copies =
                        let values = List.map measure copies

                        List.average values,
                        MathNet.Numerics.Statistics.Statistics.Variance values / float values.Length

                    let (a, va), (b, vb) = moments fast, moments plain
                    isTrue $"%s{name}: %g{a} against %g{b}" (abs (a - b) < 4.5 * sqrt (va + vb))
            }
            test "a unit of time is one substitution a site outside CpGs, in the stated proportions" {
                let ancestor = Ancestor("no CpG", String.replicate 100 "AAGCT")
                let model = MutationModel(1.0, 0.0, Kappa = 4.0, GcRatio = 2.0)

                let changes =
                    star 20_000L 0.005 model
                    |> Simulation.withAncestor ancestor
                    |> Simulator.Substitutions

                let share test =
                    float (Seq.length (Seq.filter test changes)) / float changes.Count

                // 50,000 changes: each limit is over 4 standard errors.
                close 0.02 50_000.0 (float changes.Count)
                close 0.02 (4.0 / 7.0) (share (fun change -> "CG".Contains change.From))
                close 0.02 (4.0 / 6.0) (share (fun change -> "AG".Contains change.From = "AG".Contains change.To))
            }
            test "with indels, threads and sampling change no copy, and packing keeps every base" {
                let settings =
                    SimulationSettings(
                        History = History(1500L, 1.0, 0.1, 0.1),
                        Mutation = MutationModel(1.0, 11.0, Kappa = 4.0, IndelRate = 0.5, DeletionShare = 0.3),
                        Threads = 1
                    )

                let whole = letters settings
                letters (Simulation.withThreads 3 settings) |> equal whole
                List.except whole (letters (Simulation.withSample 100 settings)) |> equal []
                isTrue "some copies have outgrown their room" (whole |> List.exists (fun copy -> copy.Length > 400))

                Simulation.spectra [ 12 ] settings
                |> equal (Spectrum.countAll [ 12 ] (pack whole))
            }
            test "deletions leave a base" {
                star 50L 10.0 (MutationModel(1.0, 5.0, IndelRate = 10.0, DeletionShare = 1.0))
                |> letters
                |> List.map String.length
                |> List.distinct
                |> equal [ 1 ]
            }
            test "copies are inserted in the waves, by their weights, from sources" {
                let family = Simulation.run (waves None 0.05)
                let ages = Simulation.ages family |> List.map (snd >> float)
                let elements = family.Genealogy.Elements

                let between low high =
                    ages
                    |> List.filter (fun age -> age >= low && age <= high + 1e-12)
                    |> List.length

                between 0.08 0.1 + between 0.01 0.03 |> equal 4000
                close 0.04 3000.0 (float (between 0.01 0.03))
                close 0.3 200.0 (float (elements |> Seq.filter _.IsActive |> Seq.length))

                for element in Seq.skip 1 elements do
                    let parent = elements[element.Parent]
                    isTrue "an older source" (parent.IsActive && parent.Birth <= element.Birth)
            }
            test "sources retire after their mean lifetime" {
                // Among many sources of exponential lifetimes, the age of a copy's parent is exponential too.
                let elements =
                    (waves None 0.5
                     |> Simulation.withWaves (Some 0.002< / mu0>) [ 0.1< / mu0>, 0.0< / mu0>, 1.0 ]
                     |> Simulator.Grow)
                        .Elements

                Seq.skip 1 elements
                |> Seq.averageBy (fun element -> element.Birth - elements[element.Parent].Birth)
                |> close 0.15 0.002
            }
            test "a seed's copies and true ages, format 1" {
                let ages = freshPath ()

                let line =
                    "simulate --elements 200 --sample 4 --delta 0.1 --wave 0.1:0.08,0.03:0.01:3 --source-lifetime 0.01"
                    + " --kappa 4 --cpg-rate 11 --gc-ratio 1.8 --indel-rate 0.1 --ages"

                ToolTests.output [||] (ToolTests.words line @ [ ages ])
                |> equal (File.ReadAllText(inRepository "tests/samples/waves.fa"))

                File.ReadAllText ages
                |> equal (File.ReadAllText(inRepository "tests/samples/ages.tsv"))
            }
            test "impossible values are refused" {
                refusesParameter "kappa" (fun () -> MutationModel(1.0, 5.0, Kappa = 0.0))
                refusesParameter "wave" (fun () -> Wave(0.01, 0.02))
                refusesParameter "source-lifetime" (fun () -> Activity([ Wave(0.1, 0.0) ], 0.0))
                refusesParameter "indel-rate" (fun () -> Simulation.newKmerSpectra [ 20 ] (star 10L 0.1 real))
            }
        ]
