// The paper's workloads, ours beside KMC, Jellyfish and Dawg. Run it with "dotnet fsi build.fsx -t Benchmark".
#load "Measure.fsx"

open System.Diagnostics
open System.IO
open System.Runtime.Intrinsics.X86
open SelfishDna.FSharp
open SelfishDna.Model

Options.only Arguments.peers

/// The quick tier leaves out the peers that take a minute or more.
let private full = Options.text "tier" <> Some "quick"

Measure.require (if full then [ "kmc"; "jellyfish"; "dawg" ] else [ "kmc" ])

File.ReadLines "/proc/cpuinfo"
|> Seq.tryFind _.StartsWith("model name")
|> Option.iter (printfn "%s")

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

let private slowPeer name work =
    if full then Some(name, Measure.median work) else None

let private simulation = Measure.ours "simulate -o family.fa"

Simulation.run Simulation.paper
|> Simulation.saveTree (Measure.file "family.nwk")

row
    "simulate 776,710 copies to FASTA"
    simulation
    (slowPeer "Dawg" (fun () -> Measure.dawg "family.nwk" Ancestor.AluSx.Letters))

/// Counts without AVX-512 and, where the processor has it, with. Both must give the spectra against which the peers are checked.
let private counting work arguments (peers: SelfishDna.Spectra.Spectrum list -> (string * Measure.Cost) option list) =
    let command = $"count %s{arguments} -o ours.tsv"
    let narrow = Measure.oursWithoutAvx512 command
    let spectra = Measure.ourSpectra ()

    let wide =
        if Avx512F.IsSupported then
            [ ("AVX-512", Measure.ours command) ]
        else
            []

    if Measure.ourSpectra () <> spectra then
        failwith $"the spectra of %s{work} depend on AVX-512"

    for peer in peers spectra do
        for instructions, cost in wide @ [ ("no AVX-512", narrow) ] do
            row $"%s{work}, %s{instructions}" cost peer

let private kmc canonical input spectrum =
    Some("KMC", Measure.median (fun () -> Measure.kmc false canonical input spectrum))

counting "776,710 copies, k = 5:90:5" "family.fa -k 5:90:5" (fun spectra ->
    [
        slowPeer "18 KMC runs" (fun () -> List.map (Measure.kmc false false "family.fa") spectra |> Measure.inSequence)
    ])

counting "776,710 copies, k = 40" "family.fa -k 40" (fun spectra ->
    [
        kmc false "family.fa" spectra.Head
        if full then
            slowPeer "Jellyfish" (fun () -> Measure.jellyfish "family.fa" spectra.Head)
    ])

match Options.text "genome" with
| None ->
    eprintfn "The genome rows are left out: give --genome, such as the chr20 that verification/data/README.md names."
| Some genome ->
    Sequences.read genome |> Sequences.save (Measure.file "genome.fa")

    for strands, flag in [ "forward", ""; "canonical", "--canonical" ] do
        counting $"%s{Path.GetFileName genome}, k = 40, %s{strands}" $"genome.fa -k 40 %s{flag}" (fun spectra ->
            [ kmc (flag <> "") "genome.fa" spectra.Head ])

for work, options in
    [
        "uniform rate", ""
        "uniform rate, s up to 1,000,000", "--max-s 1000000"
        "CpGs", "--mutation cpg"
    ] do
    row
        $"theory of sequences, k = 5:90:5, %s{work}"
        (Measure.ours $"theory --method sequences %s{options} -o ours.tsv")
        None

// Like a histogram of reads: the errors, the peak of the coverage, and a tail of repeats.
File.WriteAllLines(
    Measure.file "reads.histo",
    [
        for s in 1.0 .. 7000.0 ->
            $"%.0f{s} %.0f{2e8 * 0.2 ** s
                           + 2e6 * exp (-(pown ((s - 40.0) / 12.0) 2))
                           + 1e8 / (s + 40.0) ** 2.0}"
    ]
)

row "tail of a histogram of reads, 7,000 rows" (Measure.ours "tail reads.histo -o tail.tsv") None

Directory.Delete(Measure.folder, true)
