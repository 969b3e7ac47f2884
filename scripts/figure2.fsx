// Figure 2 (DistNew): spectra for k = 5 to 90, observed and simulated.
#load "Inputs.fsx"

open SelfishDna.FSharp
open SelfishDna.Simulation
open SelfishDna.Spectra

let private colour (k: int) = Colour.cycle (k / 5 - 1)

/// Each k lies two decades below the one before. k = 5 and 10 have few k-mers, and are lifted further.
let private offset (k: int) =
    10.0
    ** (0.4 * float (90 - k)
        + (if k = 5 then 4.5
           elif k = 10 then 1.0
           else 0.0))

let private draw style source (replicates: Spectrum list) =
    let k = replicates.Head.K

    style $"%s{source}, k = %d{k}" (colour k) (Spectrum.medianLogBins replicates)
    |> Series.scale (offset k)
    |> Series.unlisted

let private panel heading (simulated: Spectrum list list) (others: Series list) =
    let lines = List.map (draw Series.line "simulation") simulated
    let last = lines @ others |> List.collect _.Points |> List.map fst |> List.max

    let label (replicates: Spectrum list, line: Series) =
        let x, y = line.Points.Head
        Panel.withLabel $"%d{replicates.Head.K}" line.Colour (0.4 * x, y)

    Panel.create
        (Axis.log "abundance s" |> Axis.between 0.3 (2.0 * last))
        (Axis.log "n(s), shifted for each k" |> Axis.between 1e-3 1e45)
        [
            yield! lines
            yield! others
            Series.line "simulation" Colour.black []
            Series.slope "slope −2" 2.0 (0.01 * last, 1e44) last
            Series.slope "slope −2, below" 2.0 (1.0, 1e1) 30.0 |> Series.unlisted
        ]
    |> Panel.withHeading heading
    |> Panel.withLegend LegendPlace.BottomRight
    |> List.foldBack label (List.zip simulated lines)

let figure: Figure =
    Inputs.publish (fun () ->
        let random =
            Simulator.RandomSequences([ for copy in Inputs.copies.Value -> copy.Length ], 1L)

        let data =
            [
                yield! List.map (List.singleton >> draw Series.circles "data") Inputs.observed.Value
                yield!
                    Sequences.pack random
                    |> Spectrum.countAll [ 5; 10 ]
                    |> List.map (List.singleton >> draw Series.dots "random sequence")
                Series.circles $"%s{Inputs.family} of %s{Inputs.origin}" Colour.black []
                Series.dots "random sequence" Colour.black []
            ]

        Figure.grid
            "figure2"
            2
            (520, 860)
            [
                panel "(a) data, and as many simulated copies" Inputs.withCpg.Samples.Value data
                panel "(b) a whole simulated family" (List.map List.singleton Inputs.withCpg.Whole.Value) []
            ]
        |> Figure.describe
            "Figure 2. Spectra for k from 5 to 90."
            ($"k is written beside each curve, and the curves are shifted apart, data and simulation alike. (a) Circles: %s{Inputs.describeData ()}. "
             + $"Lines: %s{Inputs.describeSamples ()}. Dots: random sequences of the same lengths, at k = 5 and 10. "
             + "(b) All copies of the first simulated family. The dashed lines are power laws with α = 2."
             + Inputs.standIn))
