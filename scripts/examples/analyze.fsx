// From a file of copies to a folder with their history, figures and report.
#load "../SelfishDna.fsx"

open SelfishDna.Formats
open SelfishDna.FSharp
open SelfishDna.Inference

// The copies here are simulated, so that the truth is known: T1 = 0.04, T2 = 0.02.
let history = History.create 20_000L 1.0 0.04< / mu0> 0.02< / mu0>

let family =
    Simulation.paper
    |> Simulation.withHistory history
    |> Simulation.withSample 1000
    |> Simulation.run

Sequences.save "out/examples/copies.fa" (family.Records())

let settings = FitSettings(Elements = 20_000L, Progress = Log.progress "fitting")

let dated, fit =
    Source.Copies "out/examples/copies.fa"
    |> Analysis.dateAndFit settings (RepeatSelection()) "out/examples/analysis"

dated
|> Option.iter (Dating.medianAge >> printfn "The median age of the copies is %.3f.")

printfn "%s" fit.Conclusion
Analysis.estimates fit |> List.iter (String.concat "\t" >> printfn "%s")
