// Ten times the size, and a whole synthetic genome. Run it with "dotnet fsi build.fsx -t BenchmarkScale"; it needs 15 GB of disk.
#load "Measure.fsx"

open System.IO
open SelfishDna.FSharp
open SelfishDna.Model
open SelfishDna.Sequences
open SelfishDna.Simulation

Options.only Arguments.benchmark
Measure.require [ "kmc" ]
let private row = Measure.report "scale"

let private tenfold name (cost: int -> Measure.Cost) =
    row name (cost 1) (Some("ten times as much", cost 10))

let private counted (records: seq<SequenceRecord>) =
    Sequences.save (Measure.file "input.fa") records
    Measure.ours "count input.fa -k 5:90:5 -o ours.tsv"

tenfold "77,671 identical copies, k = 5:90:5" (fun times ->
    Seq.replicate (77_671 * times) (SequenceRecord("copy", Ancestor.AluSx.Letters))
    |> counted)

tenfold "23 Mbp of poly-A, k = 5:90:5" (fun times ->
    counted [ SequenceRecord("polyA", String.replicate (23_000_000 * times) "A") ])

/// 3.1 Gbp: 31 chromosomes that are a tenth Alus and have a run of N, then a satellite array and a homopolymer.
let private genome () =
    let chromosomes, perChromosome = 31, 33_000

    let history =
        History(int64 (chromosomes * perChromosome), 1.0, Paper.History.BurstDuration, Paper.History.SilentDuration)

    let family = Simulation.paper |> Simulation.withHistory history |> Simulation.run

    seq {
        for index, alus in family.Records() |> Seq.chunkBySize perChromosome |> Seq.indexed do
            let spacers =
                Simulator.RandomSequences(Seq.replicate perChromosome 2700, int64 index)

            let pieces =
                Seq.map2
                    (fun (spacer: SequenceRecord) (alu: SequenceRecord) -> spacer.Letters + alu.Letters)
                    spacers
                    alus

            SequenceRecord(
                $"chr%d{index + 1}",
                String.concat "" (Seq.insertAt (perChromosome / 2) (String.replicate 500_000 "N") pieces)
            )

        SequenceRecord(
            "satellite",
            String.replicate 50_000 (Seq.head (Simulator.RandomSequences([ 171 ], -1L))).Letters
        )

        SequenceRecord("homopolymer", String.replicate 10_000_000 "A")
    }

Log.step "writing the synthetic genome" (fun () -> Sequences.save (Measure.file "input.fa") (genome ()))
let private whole = Measure.ours "count input.fa -k 40 --max-memory 7G -o ours.tsv"
let private expected = List.exactlyOne (Measure.ourSpectra ())

row
    "3.1 Gbp genome, k = 40, --max-memory 7G"
    whole
    (Some("KMC", Measure.median (fun () -> Measure.kmc true false "input.fa" expected)))

row "the same, --max-memory 2G" (Measure.ours "count input.fa -k 40 --max-memory 2G -o ours.tsv") None

if Measure.ourSpectra () <> [ expected ] then
    failwith "the spectrum depends on --max-memory"

Directory.Delete(Measure.folder, true)
