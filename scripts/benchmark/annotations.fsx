// Ten times the annotation, in the layouts that do most work. Run it with "dotnet fsi build.fsx -t BenchmarkAnnotations".
#load "Measure.fsx"

open System.IO
open SelfishDna.FSharp
open SelfishDna.Simulation

Options.only Arguments.benchmark
let private row = Measure.report "annotations"

/// The smaller number of elements, and the bases from each to the next. All lie on one sequence, where rows could cost most.
let private elements, spacing = 100_000, 100

/// The rows of the element with a number, which starts after a base.
let private layouts: (string * (int -> int -> string list)) list =
    [
        ".out",
        fun i at ->
            [
                $"900 9.0 0.0 0.0 chr1 %d{at + 1} %d{at + 80} (0) + AluY SINE/Alu 1 80 (0) %d{i}"
            ]
        "BED12, each row twice",
        fun _ at -> List.replicate 2 $"chr1\t%d{at}\t%d{at + 80}\tAluY\t0\t+\t%d{at}\t%d{at + 80}\t0\t2\t30,30\t0,50"
        "nested GFF3",
        fun i at ->
            [
                for kind, first, last, links in
                    [
                        "repeat_region", 1, 90, $"ID=r%d{i}"
                        "target_site_duplication", 1, 5, $"Parent=r%d{i}"
                        "LTR_retrotransposon", 6, 85, $"ID=e%d{i};Parent=r%d{i}"
                        "target_site_duplication", 86, 90, $"Parent=r%d{i}"
                    ] -> $"chr1\tEDTA\t%s{kind}\t%d{at + first}\t%d{at + last}\t.\t+\t.\t%s{links};Name=TE_1"
            ]
    ]

let private cost rows count =
    let chromosome = Seq.head (Simulator.RandomSequences([ count * spacing ], 1L))
    Sequences.save (Measure.file "genome.fa") [ SelfishDna.Sequences.SequenceRecord("chr1", chromosome.Letters) ]
    File.WriteAllLines(Measure.file "annotation", Seq.init count (fun i -> rows i (i * spacing)) |> Seq.concat)

    Measure.median (fun () ->
        Measure.run (Options.output "tool/selfishdna") "extract genome.fa annotation --name * -o copies.fa")

for name, rows in layouts do
    row
        $"extract 100,000 elements from %s{name}"
        (cost rows elements)
        (Some("ten times as much", cost rows (10 * elements)))

Directory.Delete(Measure.folder, true)
