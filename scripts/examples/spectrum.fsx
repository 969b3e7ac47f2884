#load "../SelfishDna.fsx"
open SelfishDna.FSharp

let alus = Sequences.readPacked "verification/data/chr20.alu.fa.gz"
let model = Theory.model 40 History.paper |> Theory.withSample alus.RecordCount
let data = Spectrum.count 40 alus |> Spectrum.logBins |> Series.circles "chr20" Colour.black
let theory = Theory.exact 300 model |> Spectrum.logBins |> Series.line "theory" Colour.red
Figure.create "alu40" [ Panel.spectra [ data; theory ] ] |> Figure.save "out/examples"
