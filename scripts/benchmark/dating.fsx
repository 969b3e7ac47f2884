// Aligning and dating Alus. The aligner's peer is SSW, a vectorised Smith-Waterman; nothing else dates copies.
#load "Measure.fsx"

open System.Diagnostics
open SelfishDna.Alignment
open SelfishDna.FSharp
open SelfishDna.Model
open Measure

Options.only Arguments.benchmark
require [ "ssw-align" ]

let row = report "dating"
let alus = Options.data "chr20.alu.fa.gz"

/// In this process, from reading the file on. The memory is that of the whole process.
let alignment () : Cost =
    let watch = Stopwatch.StartNew()

    let placements =
        Placement.Of(Array.ofSeq (Sequences.read alus), Ancestor.AluSx, threads)

    let seconds = watch.Elapsed.TotalSeconds

    if 100 * Seq.length (Seq.filter isNull placements) > placements.Count then
        failwith "over 1% of the Alus did not align"

    {
        Seconds = seconds
        Megabytes = float (Process.GetCurrentProcess().PeakWorkingSet64) / 1048576.0
        Runs = 1
    }

let ssw () : Cost =
    run "ssw-align" $"""-c -r -s -m 3 -x 4 -o 13 -e 1 "%s{Options.data "AluSx.fa"}" "%s{alus}" """

row "Align the 27,815 Alus of chr20, in process" (median alignment) (Some("SSW, one thread", median ssw))
row "Date them" (ours $"date \"%s{alus}\" -o ages.tsv") None

run (Options.output "tool/selfishdna") "simulate --kappa 4 --cpg-rate 11 --indel-rate 0.1 -o burst.fa"
|> ignore

row "Date 776,710 simulated Alus" (ours "date burst.fa -o ages.tsv") None
