// Compares the figures in out/figures with their baselines. Each that differs gets a page in out/regression.
#load "Saved.fsx"

open SelfishDna.FSharp

let private missing =
    List.except (List.map _.Id Saved.figures) (List.map _.Id (Saved.figuresIn Saved.baselines))

let private differences =
    [ for id in missing -> $"%s{id} has a baseline but was not made" ]
    @ List.collect (Regression.check Saved.baselines (Options.output "regression")) Saved.figures

if differences.IsEmpty then
    printfn "all %d figures equal their baselines" Saved.figures.Length
else
    List.iter (eprintfn "%s") differences
    eprintfn "See %s. If the change is meant, run -t AcceptFigures." (Options.output "regression")
    exit 1
