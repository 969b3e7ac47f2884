// The paper's workloads, ours beside KMC, Jellyfish and Dawg. Run it with "dotnet fsi build.fsx -t Benchmark".
#load "Measure.fsx"

open System.Diagnostics
open System.IO
open SelfishDna.FSharp
open SelfishDna.Model

Options.only Arguments.peers
Measure.require [ "kmc"; "jellyfish"; "dawg" ]
let private row = Measure.report "peers"

let private inProcess () : Measure.Cost =
    let watch = Stopwatch.StartNew()

    for seed in 1L .. 10L do
        Simulation.paper
        |> Simulation.withSample 25_000
        |> Simulation.withSeed seed
        |> Simulation.withThreads 1
        |> Simulation.spectra Paper.KValues
        |> ignore

    {
        Seconds = watch.Elapsed.TotalSeconds / 10.0
        Megabytes = float (Process.GetCurrentProcess().PeakWorkingSet64 >>> 20)
        Runs = 1
    }

row "simulate and count a 25,000-copy sample, in process, one thread" (Measure.median inProcess) None

let private simulation = Measure.ours "simulate -o family.fa"

Simulation.run Simulation.paper
|> Simulation.saveTree (Measure.file "family.nwk")

row
    "simulate 776,710 copies to FASTA"
    simulation
    (Some("Dawg", Measure.median (fun () -> Measure.dawg "family.nwk" Ancestor.AluSx.Letters)))

let private allK = Measure.ours "count family.fa -k 5:90:5 -o ours.tsv"

let private eighteenRuns () =
    Measure.ourSpectra ()
    |> List.map (Measure.kmc false false "family.fa")
    |> Measure.inSequence

row "776,710 copies, k = 5:90:5" allK (Some("18 KMC runs", Measure.median eighteenRuns))

let private oneK = Measure.ours "count family.fa -k 40 -o ours.tsv"
let private expected = List.exactlyOne (Measure.ourSpectra ())
row "776,710 copies, k = 40" oneK (Some("KMC", Measure.median (fun () -> Measure.kmc false false "family.fa" expected)))
row "776,710 copies, k = 40" oneK (Some("Jellyfish", Measure.median (fun () -> Measure.jellyfish "family.fa" expected)))

match Options.text "genome" with
| None ->
    eprintfn "The genome rows are left out: give --genome, such as the chr20 that verification/data/README.md names."
| Some genome ->
    Sequences.read genome |> Sequences.save (Measure.file "genome.fa")

    for canonical in [ false; true ] do
        let cost =
            Measure.ours $"""count genome.fa -k 40 -o ours.tsv %s{if canonical then "--canonical" else ""}"""

        let kmc () =
            Measure.kmc false canonical "genome.fa" (List.exactlyOne (Measure.ourSpectra ()))

        row
            $"""%s{Path.GetFileName genome}, k = 40, %s{if canonical then "canonical" else "forward"}"""
            cost
            (Some("KMC", Measure.median kmc))

Directory.Delete(Measure.folder, true)
