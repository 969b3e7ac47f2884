namespace SelfishDna.FSharp

/// How an axis is drawn.
[<RequireQualifiedAccess>]
type Scale =
    | Linear
    | Log
    /// Linear, with no line, ticks or numbers.
    | Hidden

/// One axis of a panel.
type Axis =
    {
        Title: string
        Scale: Scale
        /// None to fit the data.
        Range: (float * float) option
    }

/// How a series is drawn.
[<RequireQualifiedAccess>]
type Mark =
    | Line
    | Dashes
    | Circles
    | Dots
    /// A line from the first point to the second, from the third to the fourth, and so on.
    | Segments
    /// The polygon of the points, lightly filled unless its colour says otherwise.
    | Area

/// Points drawn in one way. One without points is only a key in the legend.
type Series =
    {
        Name: string
        Mark: Mark
        /// As "#RRGGBB". An area may have "#RRGGBBAA", whose last two digits are the opacity of its fill.
        Colour: string
        /// The width of a line or the radius of a point, in pixels.
        Size: float
        InLegend: bool
        Points: (float * float) list
    }

/// Text that starts at a point of the data.
type Label =
    {
        Text: string
        At: float * float
        /// As "#RRGGBB".
        Ink: string
    }

/// Where a panel's legend is.
[<RequireQualifiedAccess>]
type LegendPlace =
    | TopLeft
    | TopRight
    | BottomLeft
    | BottomRight
    | Below

/// A pair of axes and what is drawn between them.
type Panel =
    {
        Heading: string
        X: Axis
        Y: Axis
        Series: Series list
        Labels: Label list
        Legend: LegendPlace
    }

/// Where a panel lies in its figure, ticks and titles included, in pixels from the top left.
type Frame =
    {
        Left: int
        Top: int
        Width: int
        Height: int
    }

/// A figure as a plain value. Its SVG, interactive page, table and regression test are all made from this.
type Figure =
    {
        /// The stem of its files.
        Id: string
        Title: string
        Caption: string
        /// In the order of drawing, so an inset comes after the panel under it.
        Panels: (Frame * Panel) list
    }
