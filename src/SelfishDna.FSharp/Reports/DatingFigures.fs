namespace SelfishDna.FSharp

open SelfishDna.Inference.Dating

/// The figures of a dated family. Time is in million years if the family has a clock, and otherwise in 1/μ0.
[<RequireQualifiedAccess>]
module DatingFigures =
    /// The unit of time in words, and the conversion of an age to it.
    let internal unitOf (family: DatedFamily) : string * (float -> float) =
        match family.Clock with
        | null -> "1/μ₀", id
        | clock -> "million years", (fun age -> clock.Years age / 1e6)

    let private timeAxis (family: DatedFamily) =
        match family.Clock with
        | null -> Axis.linear "age (1/μ₀: substitutions per site outside CpGs)"
        | _ -> Axis.linear "age (million years)"

    let private colourOf (family: DatedFamily) = Colour.ordered family.Sources.Count

    /// Insertions through time, stacked by source and with their band, beside the Kimura landscape of the same copies.
    let landscape (family: DatedFamily) : Figure =
        let unit, time = unitOf family
        let bins = List.ofSeq family.Landscape
        let width, last = bins.Head.To, (List.last bins).To

        let tallest =
            bins
            |> List.map (fun bin -> max bin.Copies.High.Value (float bin.KimuraCopies))
            |> List.max

        let copies title =
            Axis.linear title |> Axis.between 0.0 (1.05 * tallest)

        let dated =
            [
                yield!
                    family.Sources
                    |> Seq.mapi (fun index source ->
                        source.Name, colourOf family index, [ for bin in bins -> bin.BySource[index] ])
                    |> Series.stack [ for bin in bins -> time bin.From, time bin.To ]
                // As whiskers, since a shade over the bars would pass for one more source.
                Series.segments
                    "band"
                    Colour.black
                    [
                        for bin in bins do
                            let middle = time (0.5 * (bin.From + bin.To))
                            (middle, bin.Copies.Low.Value), (middle, bin.Copies.High.Value)
                    ]
            ]

        let kimura =
            Series.stack
                [ for bin in bins -> bin.From, bin.To ]
                [
                    "Kimura landscape", Colour.grey, [ for bin in bins -> float bin.KimuraCopies ]
                ]

        let perBin =
            if isNull family.Clock then
                $"copies per %g{width}/μ₀"
            else
                $"copies per %.3g{time width} %s{unit}"

        [
            List.map Series.unlisted dated
            |> Panel.create (timeAxis family |> Axis.between 0.0 (time last)) (copies perBin)
            |> Panel.withHeading "(a) insertions through time"
            List.map Series.unlisted kimura
            |> Panel.create
                (Axis.linear "Kimura distance, adjusted for CpGs" |> Axis.between 0.0 last)
                (copies $"copies per %g{width}")
            |> Panel.withHeading "(b) divergence from one consensus"
        ]
        |> Figure.grid "landscape" 2 (510, 380)
        |> Figure.withKey dated
        |> Figure.describe
            "Landscape."
            ("(a) When today's copies were inserted, freed of the noise of single ages. Colours are their sources, from the oldest (dark) to the youngest (light); whiskers give the band of the total. "
             + $"(b) The same copies by their distance from %O{family.Ancestor}, which also counts the changes that they inherited. The last bin of each holds all that lies beyond it.")

    /// When each source made its copies.
    let sources (family: DatedFamily) : Figure =
        let _, time = unitOf family
        let count = family.Sources.Count
        let oldest = family.Sources |> Seq.map _.Activity.High.Value |> Seq.max |> time

        let rows =
            [
                for index, source in Seq.indexed family.Sources -> index, float (count - index), source
            ]

        let panel =
            [
                for index, y, source in rows do
                    let from, until = time source.Activity.Low.Value, time source.Activity.High.Value

                    Series.steps source.Name (Colour.solid (colourOf family index)) [ from, until, y - 0.3, y + 0.3 ]
                    |> Series.unlisted
                { Series.segments
                      "median age"
                      Colour.red
                      [
                          for _, y, source in rows do
                              let median = time source.Activity.Value
                              (median, y - 0.42), (median, y + 0.42)
                      ] with
                    Size = 2.0
                    InLegend = false
                }
            ]
            |> Panel.create
                // The labels need room after the oldest bar.
                (timeAxis family |> Axis.between 0.0 (1.33 * oldest))
                (Axis.hidden |> Axis.between 0.2 (float count + 0.6))

        rows
        |> List.fold
            (fun panel (_, y, source) ->
                let after = time source.Activity.High.Value + 0.015 * oldest
                Panel.withLabel $"%s{source.Name}, %d{source.Copies} copies" Colour.black (after, y) panel)
            panel
        |> List.singleton
        |> Figure.grid "source-activity" 1 (760, 80 + 24 * count)
        |> Figure.describe
            "Sources."
            "Each bar spans the time in which a source made 95% of its copies, and the line across it is their median age."

    /// The spectra of the copies against those of families simulated from their history; None if the copies are too short for any.
    let check (family: DatedFamily) : Figure option =
        match List.ofSeq family.Spectra with
        | [] -> None
        | spectra ->
            let ratios agrees =
                [
                    for spectrum in spectra do
                        if spectrum.Agrees = agrees then
                            float spectrum.K, spectrum.Ratio
                ]

            let furthest =
                spectra
                |> List.fold (fun most spectrum -> List.max [ most; spectrum.Ratio; 1.0 / spectrum.Ratio ]) 2.0

            let summary =
                [
                    Series.dashes "equal" Colour.grey [ 0.0, 1.0; 100.0, 1.0 ] |> Series.unlisted
                    Series.circles "observed" Colour.black (ratios true)
                    Series.dots "observed, and does not agree" Colour.red (ratios false)
                ]
                |> List.filter (fun series -> not series.Points.IsEmpty)
                |> Panel.create
                    (Axis.linear "k-mer length k" |> Axis.between 0.0 100.0)
                    (Axis.log "observed ÷ simulated"
                     |> Axis.between (furthest ** -1.3) (furthest ** 1.3))
                |> Panel.withHeading "repeated windows"

            let panels =
                [
                    for spectrum in spectra do
                        if spectrum.K % 20 = 10 then
                            FitFigures.againstBands "spread of the simulations" [ spectrum.Simulated ] spectrum.Observed
                ]

            let key =
                panels @ [ summary ]
                |> List.collect _.Series
                |> List.filter _.InLegend
                |> List.distinctBy _.Name

            summary :: panels
            |> List.map (fun panel ->
                { panel with
                    Series = List.map Series.unlisted panel.Series
                })
            |> Figure.grid "history-check" 3 (340, 280)
            |> Figure.withKey key
            |> Figure.describe
                "Check."
                "The spectra of the copies, over the sites that keep time, against those of families simulated from the fitted history. The first panel compares the windows that occur more than once, at every k."
            |> Some

    /// All of them.
    let all (family: DatedFamily) : Figure list =
        [ landscape family; sources family ] @ Option.toList (check family)
