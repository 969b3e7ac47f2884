// Simulates a family, counts it, sets it beside the theory, and keeps the figure under regression test.
#load "../SelfishDna.fsx"

open SelfishDna.FSharp

let history = History.create 50_000L 1.0 0.05< / mu0> 0.01< / mu0>

let settings =
    Simulation.paper |> Simulation.withHistory history |> Simulation.withSeed 7L

let sequences = settings |> Simulation.spectra [ 40 ] |> List.exactlyOne
let theory = Theory.model 40 history |> Theory.exact 3000

let figure =
    Figure.create
        "simulated"
        [
            Panel.spectra
                [
                    Series.circles "simulation" Colour.black (Spectrum.logBins sequences)
                    Series.line "theory" Colour.red (Spectrum.logBins theory)
                ]
        ]

Figure.save "out/examples" figure

printfn
    "Hill's exponent: %.2f simulated, %.2f in theory"
    (Estimators.hill sequences).Value
    (Estimators.hill theory).Value

// Accept a figure once, and commit the folder; from then on, only check.
Regression.accept "out/examples/baselines" figure

match Regression.check "out/examples/baselines" "out/examples" figure with
| [] -> printfn "the figure equals its baseline"
| differences -> failwith (String.concat "\n" differences)
