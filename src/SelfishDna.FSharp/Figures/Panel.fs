namespace SelfishDna.FSharp

open System

/// Making axes.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module Axis =
    /// A linear axis that fits the data.
    let linear (title: string) : Axis =
        {
            Title = title
            Scale = Scale.Linear
            Range = None
        }

    /// A logarithmic axis that fits the data. Points at or below zero are not drawn.
    let log (title: string) : Axis = { linear title with Scale = Scale.Log }

    /// An axis that is not drawn.
    let hidden: Axis = { linear "" with Scale = Scale.Hidden }

    /// Fixes the range.
    let between (low: float) (high: float) (axis: Axis) : Axis = { axis with Range = Some(low, high) }

    let internal shows (axis: Axis) (value: float) =
        Double.IsFinite value && (axis.Scale <> Scale.Log || value > 0.0)

    /// The range that is drawn, the same in every output.
    let internal range (axis: Axis) (values: float list) =
        match axis.Range, values with
        | Some range, _ -> range
        | None, [] -> 1.0, 10.0
        | None, _ when axis.Scale = Scale.Log ->
            let low, high = log10 (List.min values), log10 (List.max values)
            let margin = max (0.04 * (high - low)) ((0.75 - (high - low)) / 2.0)
            10.0 ** (low - margin), 10.0 ** (high + margin)
        | None, _ ->
            let low, high = List.min values, List.max values

            let margin =
                if high > low then
                    0.06 * (high - low)
                else
                    max 1.0 (abs low)

            low - margin, high + margin

/// Making panels.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module Panel =
    /// Series between two axes, with the legend at the top right.
    let create (x: Axis) (y: Axis) (series: Series list) : Panel =
        {
            Heading = ""
            X = x
            Y = y
            Series = series
            Labels = []
            Legend = LegendPlace.TopRight
        }

    /// Series between the log-log axes of a spectrum.
    let spectra (series: Series list) : Panel =
        create (Axis.log "abundance s") (Axis.log "number of k-mers n(s)") series

    /// Sets the text above the panel.
    let withHeading (heading: string) (panel: Panel) : Panel = { panel with Heading = heading }

    /// Moves the legend.
    let withLegend (legend: LegendPlace) (panel: Panel) : Panel = { panel with Legend = legend }

    /// Adds text that starts at a point of the data.
    let withLabel (text: string) (colour: string) (at: float * float) (panel: Panel) : Panel =
        { panel with
            Labels = panel.Labels @ [ { Text = text; At = at; Ink = colour } ]
        }

    /// The runs of points that a series draws as one stroke or one cloud.
    let internal strokes (panel: Panel) (series: Series) =
        let visible (x, y) =
            Axis.shows panel.X x && Axis.shows panel.Y y

        match series.Mark with
        | Mark.Segments -> series.Points |> List.chunkBySize 2 |> List.filter (List.forall visible)
        | _ -> [ List.filter visible series.Points ]

    let internal ranges (panel: Panel) =
        let xs, ys =
            panel.Series |> List.collect (strokes panel) |> List.concat |> List.unzip

        Axis.range panel.X xs, Axis.range panel.Y ys
