// From the example data to a dated family, a figure and a page. docs/tutorial.md quotes this script.
#load "../SelfishDna.fsx"

open SelfishDna.FSharp

let copies =
    Sequences.read "verification/data/chr20.alu.fa.gz"
    |> Seq.chunkBySize 10
    |> Seq.map Array.head

let settings = Dating.defaults |> Dating.withRatePerYear 1e-9< / yr>
let family = Dating.run settings copies

printfn "%s" family.CheckConclusion
family.Warnings |> Seq.iter (printfn "%s")

Dating.saveAges "out/tutorial/ages-fsharp.tsv" family
DatingFigures.landscape family |> Figure.save "out/tutorial"
DatingReport.save "out/tutorial/alu-fsharp.html" [] family

// The names say which subfamily each copy is. The dating has not looked at them.
for group in [ "AluJ"; "AluS"; "AluY" ] do
    Dating.ages family
    |> List.filter (fun (name, _) -> name.StartsWith group)
    |> List.averageBy snd
    |> printfn "%s: mean age %.3f" group
