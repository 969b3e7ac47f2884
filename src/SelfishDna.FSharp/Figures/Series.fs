namespace SelfishDna.FSharp

/// Colours that readers with any common colour blindness can tell apart (Okabe and Ito).
[<RequireQualifiedAccess>]
module Colour =
    /// Black.
    let black: string = "#000000"

    /// Grey.
    let grey: string = "#8C8C8C"

    /// Blue.
    let blue: string = "#0072B2"

    /// Vermilion.
    let red: string = "#D55E00"

    /// Bluish green.
    let green: string = "#009E73"

    /// Orange.
    let orange: string = "#E69F00"

    /// Reddish purple.
    let purple: string = "#CC79A7"

    /// The colours in turn, for the series numbered from 0.
    let cycle (index: int) : string =
        [| red; blue; green; purple; orange; black |][abs (index % 6)]

    /// One of so many colours in order, from dark to light (viridis). Of more than six, every other is paler, to tell neighbours apart.
    let ordered (count: int) (index: int) : string =
        let scale = OxyPlot.OxyPalettes.Viridis(256).Colors
        let place = if count > 1 then float index / float (count - 1) else 0.4
        let colour = scale[int (15.0 + 230.0 * max 0.0 (min 1.0 place))]
        let paler = if count > 6 && index % 2 = 1 then 0.35 else 0.0
        let mixed = OxyPlot.OxyColor.Interpolate(colour, OxyPlot.OxyColors.White, paler)
        $"#%02X{mixed.R}%02X{mixed.G}%02X{mixed.B}"

    /// The colour of an area that hides what is behind it.
    let solid (colour: string) : string = colour[..6] + "FF"

/// Making series.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module Series =
    let private create mark size name colour (points: seq<float * float>) =
        {
            Name = name
            Mark = mark
            Colour = colour
            Size = size
            InLegend = true
            Points = List.ofSeq points
        }

    /// A solid line.
    let line (name: string) (colour: string) (points: seq<float * float>) : Series =
        create Mark.Line 1.5 name colour points

    /// A dashed line.
    let dashes (name: string) (colour: string) (points: seq<float * float>) : Series =
        create Mark.Dashes 1.2 name colour points

    /// Open circles.
    let circles (name: string) (colour: string) (points: seq<float * float>) : Series =
        create Mark.Circles 2.8 name colour points

    /// Filled dots.
    let dots (name: string) (colour: string) (points: seq<float * float>) : Series =
        create Mark.Dots 2.2 name colour points

    /// Separate straight lines, each between two points.
    let segments (name: string) (colour: string) (ends: seq<(float * float) * (float * float)>) : Series =
        ends
        |> Seq.collect (fun (from, until) -> [ from; until ])
        |> create Mark.Segments 1.2 name colour

    /// A shaded band through (x, low, high).
    let band (name: string) (colour: string) (limits: seq<float * float * float>) : Series =
        let rows = List.ofSeq limits

        [ for x, low, _ in rows -> x, low ]
        @ [ for x, _, high in List.rev rows -> x, high ]
        |> create Mark.Area 0.0 name colour

    /// A shaded band in steps, each (from, to, low, high).
    let steps (name: string) (colour: string) (bins: seq<float * float * float * float>) : Series =
        bins
        |> Seq.collect (fun (from, until, low, high) -> [ from, low, high; until, low, high ])
        |> band name colour

    /// Solid bars over bins (from, to), stacked from the first layer up. A layer is a name, a colour and a height for each bin.
    let stack (bins: (float * float) list) (layers: seq<string * string * float list>) : Series list =
        let onTop (floors: float list) (name, colour, heights) =
            let tops = List.map2 (+) floors heights

            List.map3 (fun (from, until) low high -> from, until, low, high) bins floors tops
            |> steps name (Colour.solid colour),
            tops

        List.ofSeq layers |> List.mapFold onTop [ for _ in bins -> 0.0 ] |> fst

    /// A dashed grey power law y ∝ x^−exponent, from a point to a last x.
    let slope (name: string) (exponent: float) (start: float * float) (last: float) : Series =
        let x, y = start
        dashes name Colour.grey [ start; last, y * (last / x) ** -exponent ]

    /// Keeps a series out of the legend.
    let unlisted (series: Series) : Series = { series with InLegend = false }

    /// Multiplies y, to move a series apart from others on a log axis.
    let scale (factor: float) (series: Series) : Series =
        { series with
            Points = [ for x, y in series.Points -> x, y * factor ]
        }
