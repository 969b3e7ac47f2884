// The figures that the build has made, and the folder of their baselines.
#load "../../scripts/Options.fsx"

open System.IO
open SelfishDna.FSharp

let baselines: string =
    defaultArg (Options.text "baselines") (Path.Combine(__SOURCE_DIRECTORY__, "baselines"))

let figuresIn (folder: string) : Figure list =
    if not (Directory.Exists folder) then
        Options.refuse $"%s{folder} does not exist: make or accept the figures first."

    Options.guarded (fun () ->
        Directory.GetFiles(folder, "*.json")
        |> Array.sort
        |> Array.map Figure.read
        |> List.ofArray)

let figures: Figure list = figuresIn (Options.output "figures")
