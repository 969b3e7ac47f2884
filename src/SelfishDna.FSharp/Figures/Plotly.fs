namespace SelfishDna.FSharp

open System
open System.IO
open System.Reflection
open Newtonsoft.Json
open Newtonsoft.Json.Linq
open XPlot.Plotly

/// The interactive page of a figure. It is built from XPlot's traces and layout, since XPlot's own page needs the network.
module internal Plotly =
    /// plotly.js reads a few HTML tags in text.
    let private literal (text: string) =
        Markup.escape(text).Replace("&quot;", "\"")

    let private trace (panel: Panel) (spec: Series) =
        // A null ends a stroke, and gives an empty series its key in the legend.
        let coordinates pick =
            [|
                for stroke in Panel.strokes panel spec do
                    yield! stroke |> List.map (fun point -> Nullable<float>(pick point))

                    if spec.Mark = Mark.Segments || stroke.IsEmpty then
                        Nullable()

                if spec.Mark = Mark.Segments && spec.Points.IsEmpty then
                    Nullable()
            |]

        let drawn =
            Scatter(
                x = coordinates fst,
                y = coordinates snd,
                name = literal spec.Name,
                showlegend = spec.InLegend,
                mode = "lines"
            )

        let red, green, blue = Markup.channels spec.Colour

        drawn.line <-
            Line(color = spec.Colour, width = spec.Size, dash = if spec.Mark = Mark.Dashes then "6px,4px" else "solid")

        match spec.Mark with
        | Mark.Circles
        | Mark.Dots ->
            drawn.mode <- "markers"

            drawn.marker <-
                Marker(
                    color = spec.Colour,
                    size = 2.0 * spec.Size,
                    symbol = if spec.Mark = Mark.Dots then "circle" else "circle-open"
                )
        | Mark.Area ->
            drawn.fill <- "toself"
            drawn.fillcolor <- $"rgba(%d{red},%d{green},%d{blue},%.2f{float (Markup.opacity spec.Colour) / 255.0})"
        | _ -> ()

        drawn

    let private position (axis: Axis) value =
        if axis.Scale = Scale.Log then log10 value else value

    let private json (value: obj) = JToken.FromObject value

    /// XPlot's axis titles are strings, which plotly.js 3 drops in silence, so the axes are written out here.
    let private axis mirrored pixels (spec: Axis) (low, high) =
        let drawn =
            json
                {|
                    title =
                        {|
                            text = literal spec.Title
                            standoff = 6
                        |}
                    ``type`` = if spec.Scale = Scale.Log then "log" else "linear"
                    range = [| position spec low; position spec high |]
                    visible = spec.Scale <> Scale.Hidden
                    exponentformat = "power"
                    ticks = "outside"
                    showline = true
                    mirror = mirrored
                    showgrid = false
                    zeroline = false
                    automargin = true
                |}

        if spec.Scale = Scale.Log && high >= 5.0 * low then
            drawn["dtick"] <-
                if Markup.isShort low high then
                    json "D2"
                else
                    json (Markup.decadeStep low high pixels)

            drawn["minorloglabels"] <- json "complete"

        drawn

    let private legend (place: LegendPlace) =
        let corner x xanchor y yanchor =
            json
                {|
                    x = x
                    xanchor = xanchor
                    y = y
                    yanchor = yanchor
                    bgcolor = "rgba(0,0,0,0)"
                |}

        match place with
        | LegendPlace.TopLeft -> corner 0.01 "left" 0.99 "top"
        | LegendPlace.TopRight -> corner 0.99 "right" 0.99 "top"
        | LegendPlace.BottomLeft -> corner 0.01 "left" 0.01 "bottom"
        | LegendPlace.BottomRight -> corner 0.99 "right" 0.01 "bottom"
        | LegendPlace.Below ->
            json
                {|
                    orientation = "h"
                    yref = "container"
                    y = 0
                    yanchor = "bottom"
                |}

    let private layout (frame: Frame) (panel: Panel) =
        let size = Markup.fontSize frame
        let xRange, yRange = Panel.ranges panel

        let notes =
            [
                for label in panel.Labels ->
                    Annotation(
                        text = literal label.Text,
                        x = position panel.X (fst label.At),
                        y = position panel.Y (snd label.At),
                        xanchor = "left",
                        showarrow = false,
                        font = Font(color = label.Ink, size = size - 1.0)
                    )
            ]

        let drawn =
            Layout(
                width = float frame.Width,
                height = float frame.Height,
                font = Font(family = Markup.font, size = size, color = "#000"),
                margin = Margin(l = 20.0, r = 16.0, b = 20.0, t = if panel.Heading = "" then 10.0 else 36.0),
                paper_bgcolor = "rgba(0,0,0,0)",
                plot_bgcolor = "rgba(0,0,0,0)",
                hovermode = "closest",
                showlegend = List.exists _.InLegend panel.Series,
                annotations = notes
            )
            |> json

        drawn["title"] <-
            json
                {|
                    text = literal panel.Heading
                    font = {| size = size + 1.0 |}
                |}

        drawn["xaxis"] <- axis (panel.Y.Scale <> Scale.Hidden) frame.Width panel.X xRange
        drawn["yaxis"] <- axis true frame.Height panel.Y yRange
        drawn["legend"] <- legend panel.Legend

        // A panel without axes is there for its legend, which would otherwise scroll past half of its height.
        if panel.X.Scale = Scale.Hidden && panel.Y.Scale = Scale.Hidden then
            drawn["legend"]["maxheight"] <- json frame.Height

        drawn

    let private library =
        lazy
            use reader =
                new StreamReader(Assembly.GetExecutingAssembly().GetManifestResourceStream "plotly.js")

            reader.ReadToEnd().Replace("</script", "<\\/script")

    let page (figure: Figure) =
        let inScript (value: obj) =
            JsonConvert.SerializeObject(
                value,
                JsonSerializerSettings(StringEscapeHandling = StringEscapeHandling.EscapeHtml)
            )

        let width, height = Markup.size figure

        [
            $"<script>%s{library.Value}</script>"
            $"<div style=\"position:relative;width:%d{width}px;height:%d{height}px\">"
            for index, (frame, panel) in List.indexed figure.Panels do
                let traces = inScript (List.map (trace panel) panel.Series)
                $"<div id=\"panel%d{index + 1}\" style=\"position:absolute;left:%d{frame.Left}px;top:%d{frame.Top}px\"></div>"
                $"<script>Plotly.newPlot('panel%d{index + 1}',%s{traces},%s{inScript (layout frame panel)},{{displayModeBar:false}})</script>"
            $"</div><p>%s{Markup.escape figure.Caption}</p>"
            "<p><small>Point at a curve for its values. Drag to zoom, and double-click to go back.</small></p>"
        ]
        |> String.concat "\n"
        |> Markup.page figure.Title
