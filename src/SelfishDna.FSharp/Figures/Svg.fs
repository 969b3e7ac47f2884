namespace SelfishDna.FSharp

open System
open System.Globalization
open System.Xml.Linq
open OxyPlot

/// Draws a figure with OxyPlot, one plot for each panel.
module internal Svg =
    /// OxyPlot reads ^{ and _{ as markup; an invisible word joiner keeps them text.
    let private literal (text: string) =
        (Markup.printable text).Replace("^{", "^\u2060{").Replace("_{", "_\u2060{")

    let private point (x, y) = DataPoint(x, y)

    let private colour text = OxyColor.FromRgb(Markup.channels text)

    let private number (value: float) =
        let format =
            if abs value >= 1e7 || (abs value < 1e-4 && abs value > 1e-15) then
                "0.###e0"
            else
                "0.########"

        value.ToString(format, CultureInfo.InvariantCulture).Replace("-", "−")

    let private powerOfTen (value: float) =
        let exponent = string (int (round (log10 value)))

        "10"
        + String.map (fun digit -> "⁻⁰¹²³⁴⁵⁶⁷⁸⁹"["-0123456789".IndexOf digit]) exponent

    /// Numbers at whole decades, or at 1, 2 and 5 on a short axis. OxyPlot's own choice overlaps.
    type private DecadeAxis(low: float, high: float, pixels: int) =
        inherit Axes.LogarithmicAxis(LabelFormatter = if Markup.isShort low high then number else powerOfTen)

        override _.GetTickValues(labels, major, minor) =
            let step = Markup.decadeStep low high pixels
            let decades = [ floor (log10 low) .. ceil (log10 high) ]

            let ticks digits exponents =
                List.allPairs exponents digits
                |> List.map (fun (exponent, digit) -> digit * 10.0 ** exponent)
                |> List.filter (fun value -> value >= low && value <= high)
                |> ResizeArray

            labels <-
                ticks
                    (if Markup.isShort low high then
                         [ 1.0; 2.0; 5.0 ]
                     else
                         [ 1.0 ])
                    (List.filter (fun decade -> decade % step = 0.0) decades)

            major <- labels

            minor <-
                ticks
                    (if decades.Length <= 10 && step = 1.0 then
                         [ 2.0 .. 9.0 ]
                     else
                         [ 1.0 ])
                    decades

    /// Roughly Helvetica's widths, erring wide. With OxyPlot's own measure, legends are clipped and titles overlap numbers.
    type private Measurer() =
        inherit PdfRenderContext(1.0, 1.0, OxyColors.White)

        override _.MeasureText(text, _, size, _) =
            let width (letter: char) =
                if "ijlt f.,:;'()/r".Contains letter then 0.33
                elif "mwMW%".Contains letter then 0.92
                elif Char.IsUpper letter then 0.73
                elif letter > '\u2E7F' then 1.0
                else 0.59

            OxySize(size * Seq.sumBy width (string text) + 3.0, 0.9 * size)

    let private axis position pixels (low, high) (spec: Axis) =
        let drawn: Axes.Axis =
            match spec.Scale with
            | Scale.Log when high >= 5.0 * low -> DecadeAxis(low, high, pixels)
            | Scale.Log -> Axes.LogarithmicAxis(LabelFormatter = number)
            | _ ->
                Axes.LinearAxis(
                    LabelFormatter = number,
                    IntervalLength = if position = Axes.AxisPosition.Left then 35.0 else 55.0
                )

        drawn.Position <- position
        drawn.Title <- literal spec.Title
        drawn.Minimum <- low
        drawn.Maximum <- high
        drawn.MajorTickSize <- 5.0
        drawn.MinorTickSize <- if spec.Scale = Scale.Log then 2.5 else 0.0
        drawn.AxisTitleDistance <- 8.0
        drawn.IsAxisVisible <- spec.Scale <> Scale.Hidden
        drawn

    let private series (panel: Panel) (spec: Series) =
        let ink = colour spec.Colour

        let drawn =
            match spec.Mark with
            | Mark.Area ->
                Series.AreaSeries(
                    Fill = OxyColor.FromAColor(Markup.opacity spec.Colour, ink),
                    Color = OxyColors.Transparent
                )
                :> Series.LineSeries
            | Mark.Circles ->
                Series.LineSeries(
                    LineStyle = LineStyle.None,
                    StrokeThickness = 0.0,
                    MarkerType = MarkerType.Circle,
                    MarkerSize = spec.Size,
                    MarkerFill = OxyColors.Undefined,
                    MarkerStroke = ink,
                    MarkerStrokeThickness = 0.9
                )
            | Mark.Dots ->
                Series.LineSeries(
                    LineStyle = LineStyle.None,
                    StrokeThickness = 0.0,
                    MarkerType = MarkerType.Circle,
                    MarkerSize = spec.Size,
                    MarkerFill = ink
                )
            | Mark.Dashes -> Series.LineSeries(Color = ink, StrokeThickness = spec.Size, Dashes = [| 5.0; 3.0 |])
            | Mark.Line
            | Mark.Segments -> Series.LineSeries(Color = ink, StrokeThickness = spec.Size, LineStyle = LineStyle.Solid)

        drawn.Title <- if spec.InLegend then literal spec.Name else null
        drawn.MinimumSegmentLength <- 0.5
        drawn.EdgeRenderingMode <- EdgeRenderingMode.PreferGeometricAccuracy

        for stroke in Panel.strokes panel spec do
            drawn.Points.AddRange(List.map point stroke)

            match drawn with
            | :? Series.AreaSeries as area -> area.Points2.AddRange(List.map point (List.truncate 1 stroke))
            | _ when spec.Mark = Mark.Segments -> drawn.Points.Add DataPoint.Undefined
            | _ -> ()

        drawn

    let private legend fontSize (place: LegendPlace) =
        let drawn =
            Legends.Legend(
                LegendFontSize = fontSize,
                LegendSymbolLength = 22.0,
                LegendLineSpacing = 6.0,
                LegendMargin = 6.0
            )

        drawn.LegendPosition <-
            match place with
            | LegendPlace.TopLeft -> Legends.LegendPosition.TopLeft
            | LegendPlace.TopRight -> Legends.LegendPosition.TopRight
            | LegendPlace.BottomLeft -> Legends.LegendPosition.BottomLeft
            | LegendPlace.BottomRight -> Legends.LegendPosition.BottomRight
            | LegendPlace.Below -> Legends.LegendPosition.BottomLeft

        if place = LegendPlace.Below then
            drawn.LegendPlacement <- Legends.LegendPlacement.Outside
            drawn.LegendOrientation <- Legends.LegendOrientation.Horizontal

        drawn

    let private plot (frame: Frame) (panel: Panel) =
        let size = Markup.fontSize frame
        let xRange, yRange = Panel.ranges panel

        let model =
            PlotModel(
                Title = literal panel.Heading,
                TitleFontSize = size + 1.0,
                TitleFontWeight = FontWeights.Normal,
                DefaultFont = Markup.font,
                DefaultFontSize = size,
                Culture = CultureInfo.InvariantCulture,
                Padding = OxyThickness(6.0, 10.0, 16.0, 8.0)
            )

        if panel.Y.Scale = Scale.Hidden then
            model.PlotAreaBorderThickness <-
                OxyThickness(0.0, 0.0, 0.0, if panel.X.Scale = Scale.Hidden then 0.0 else 1.0)

        model.Axes.Add(axis Axes.AxisPosition.Bottom frame.Width xRange panel.X)
        model.Axes.Add(axis Axes.AxisPosition.Left frame.Height yRange panel.Y)
        model.Legends.Add(legend (size - 1.0) panel.Legend)
        panel.Series |> List.iter (series panel >> model.Series.Add)

        for label in panel.Labels do
            Annotations.TextAnnotation(
                Text = literal label.Text,
                TextPosition = point label.At,
                TextColor = colour label.Ink,
                FontSize = size - 1.0,
                StrokeThickness = 0.0,
                Padding = OxyThickness 0.0,
                TextHorizontalAlignment = HorizontalAlignment.Left,
                TextVerticalAlignment = VerticalAlignment.Middle
            )
            |> model.Annotations.Add

        SvgExporter.ExportToString(model, float frame.Width, float frame.Height, true, Measurer(), true)
        |> XElement.Parse

    /// The svg element. Its ids start with the prefix, so that several can stand in one page.
    let element (prefix: string) (figure: Figure) =
        let name = XNamespace.Get("http://www.w3.org/2000/svg").GetName
        let attribute key (value: obj) = XAttribute(XName.Get key, value)
        let width, height = Markup.size figure

        let group index (frame: Frame, panel) =
            let drawn = plot frame panel

            for found in Seq.collect (fun (part: XElement) -> part.Attributes()) (drawn.Descendants()) do
                if found.Name.LocalName = "id" || found.Name.LocalName = "clip-path" then
                    found.Value <- found.Value.Replace("clipPath", $"%s{prefix}-%d{index}-")

            XElement(name "g", attribute "transform" $"translate(%d{frame.Left},%d{frame.Top})", drawn.Elements())

        XElement(
            name "svg",
            attribute "width" width,
            attribute "height" height,
            attribute "viewBox" $"0 0 %d{width} %d{height}",
            attribute "role" "img",
            XElement(name "title", Markup.printable figure.Title),
            XElement(name "desc", Markup.printable figure.Caption),
            XElement(name "rect", attribute "width" width, attribute "height" height, attribute "fill" "white"),
            List.mapi group figure.Panels
        )
            .ToString()
            .Replace(Environment.NewLine, "\n")
