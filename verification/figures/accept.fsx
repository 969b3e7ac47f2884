// Makes the figures in out/figures the baselines.
#load "Saved.fsx"

open SelfishDna.FSharp

List.iter (Regression.accept Saved.baselines) Saved.figures
printfn "accepted %d figures into %s" Saved.figures.Length Saved.baselines
