module SequenceTheoryToolTests

open Expecto
open SelfishDna.FSharp
open SelfishDna.Model
open SelfishDna.Theory
open Support
open ToolTests

let gives (model: SequenceModel) options =
    let table =
        output [||] (words $"theory --method sequences -k 12 --max-s 20 %s{options}")

    let actual = Spectrum.read (fileOf table) |> List.exactlyOne
    SequenceTheoryTests.agree 1e-6 (fun s -> (SequenceTheory.spectrum 20 12 model)[int64 s]) actual [ 1; 20 ]

[<Tests>]
let tests =
    testList
        "theory of sequences, in the tool"
        [
            test "takes a burst, phases, waves and an ancestor" {
                let burst = Phase.Of(History(500L, 1.0, 0.069, 0.023))
                gives (SequenceModel(burst, 1.8, 300, SampledFraction = 0.2)) "--elements 500 --sample 100"

                gives
                    (SequenceModel([ Phase(0.02, 300.0, 0.5); Phase(0.01, 0.0); Phase(0.01, 90.0) ], 2.0, 80))
                    "--phase 0.02:300:0.5 --phase 0.01:0 --phase 0.01:90 --mu 2 --length 80"

                let ancestor = Ancestor("a", "ACGTTGCGCATTAGCCGAT")
                let file = fileOf $">a\n%s{ancestor.Letters}\n"
                let waves = SequenceTheory.waves 300L 0.1 (Activity [ Wave(0.08, 0.05) ])

                gives
                    (SequenceModel(waves, MutationModel(1.0, 9.0), ancestor))
                    $"--elements 300 --delta 0.1 --wave 0.08:0.05 --mutation cpg --cpg-rate 9 --ancestor %s{file}"
            }

            test "refuses options that it would have to ignore" {
                fails 2 "needs --method sequences" (words "theory --mutation cpg")
                fails 2 "--mu cannot go with" (words "theory --method sequences --mutation cpg --mu 2")
                fails 2 "--elements cannot go with" (words "theory --method sequences --phase 0.1:20 --elements 5")
                fails 2 "--phase must be" (words "theory --method sequences --phase 0.1")
            }
        ]
