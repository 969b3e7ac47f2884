namespace SelfishDna.FSharp

open System
open System.Globalization
open System.IO
open Microsoft.FSharp.Reflection
open Newtonsoft.Json
open Newtonsoft.Json.Linq
open SelfishDna

/// A figure as data: TSV of its points for other programs, and JSON of all of it, which reads back.
module internal FigureData =
    let private format = 1

    let private cell = Formats.TableText.Cell

    let private number (value: float) =
        value.ToString("R", CultureInfo.InvariantCulture)

    let tsv (figure: Figure) =
        [
            $"# selfishdna figure data, format %d{format}"
            $"# %s{cell figure.Title}"
            for index, (_, panel) in List.indexed figure.Panels do
                $"# panel %d{index + 1}: x is %s{cell panel.X.Title}; y is %s{cell panel.Y.Title}"
            "panel\tseries\tx\ty"
            for index, (_, panel) in List.indexed figure.Panels do
                for series in panel.Series do
                    for x, y in series.Points do
                        String.concat "\t" [ string (index + 1); cell series.Name; number x; number y ]
            ""
        ]
        |> String.concat "\n"

    let private record (fields: (string * obj) list) =
        JObject([ for key, value in fields -> JProperty(key, value) ])

    /// Numbers on one line, so that a series is two lines of a diff.
    let private row (values: float list) =
        JRaw(JsonConvert.SerializeObject values)

    let private case (value: 'T) =
        (fst (FSharpValue.GetUnionFields(value, typeof<'T>))).Name

    let json (figure: Figure) =
        let axis (axis: Axis) =
            record
                [
                    "title", axis.Title
                    "scale", case axis.Scale
                    "range",
                    row
                        [
                            for low, high in Option.toList axis.Range do
                                yield! [ low; high ]
                        ]
                ]

        let series (series: Series) =
            record
                [
                    "name", series.Name
                    "mark", case series.Mark
                    "colour", series.Colour
                    "size", series.Size
                    "in_legend", series.InLegend
                    "x", row (List.map fst series.Points)
                    "y", row (List.map snd series.Points)
                ]

        let label (label: Label) =
            record
                [
                    "text", label.Text
                    "at", row [ fst label.At; snd label.At ]
                    "ink", label.Ink
                ]

        let panel (frame: Frame, panel: Panel) =
            record
                [
                    "frame", row (List.map float [ frame.Left; frame.Top; frame.Width; frame.Height ])
                    "heading", panel.Heading
                    "x", axis panel.X
                    "y", axis panel.Y
                    "legend", case panel.Legend
                    "labels", JArray(List.map label panel.Labels)
                    "series", JArray(List.map series panel.Series)
                ]

        let whole =
            record
                [
                    "format", format
                    "id", figure.Id
                    "title", figure.Title
                    "caption", figure.Caption
                    "panels", JArray(List.map panel figure.Panels)
                ]

        whole.ToString().Replace(Environment.NewLine, "\n") + "\n"

    let private field (key: string) (token: JToken) =
        match token with
        | :? JObject as fields when fields.ContainsKey key -> fields[key]
        | _ -> raise (JsonException $"'%s{key}' is missing")

    let private get<'T> key token = (field key token).ToObject<'T>()

    let private items key token = List.ofArray (get<JToken[]> key token)

    let private numbers key token = List.ofArray (get<float[]> key token)

    let private caseOf<'T> key token =
        match
            FSharpType.GetUnionCases typeof<'T>
            |> Array.tryFind (fun case -> case.Name = get<string> key token)
        with
        | Some case -> FSharpValue.MakeUnion(case, [||]) :?> 'T
        | None -> raise (JsonException $"'%s{key}' has an unknown value")

    let private panelOf token =
        let axis token : Axis =
            {
                Title = get "title" token
                Scale = caseOf "scale" token
                Range = numbers "range" token |> List.pairwise |> List.tryHead
            }

        let series token =
            {
                Name = get "name" token
                Mark = caseOf "mark" token
                Colour = get "colour" token
                Size = get "size" token
                InLegend = get "in_legend" token
                Points = List.zip (numbers "x" token) (numbers "y" token)
            }

        let label token =
            {
                Text = get "text" token
                At = numbers "at" token |> List.pairwise |> List.head
                Ink = get "ink" token
            }

        let edges = List.map int (numbers "frame" token)

        {
            Left = edges[0]
            Top = edges[1]
            Width = edges[2]
            Height = edges[3]
        },
        {
            Heading = get "heading" token
            X = axis (field "x" token)
            Y = axis (field "y" token)
            Series = List.map series (items "series" token)
            Labels = List.map label (items "labels" token)
            Legend = caseOf "legend" token
        }

    let read (path: string) =
        let refuse cause remedy =
            raise (InputException(path, Nullable(), cause, remedy))

        if not (File.Exists path) then
            refuse "there is no such file" "Save the figure first"

        try
            use reader =
                new JsonTextReader(File.OpenText path, DateParseHandling = DateParseHandling.None)

            let token = JToken.ReadFrom reader

            if get<int> "format" token > format then
                refuse "the figure is in a format that this version does not know" "Update SelfishDna"

            {
                Id = get "id" token
                Title = get "title" token
                Caption = get "caption" token
                Panels = List.map panelOf (items "panels" token)
            }
        with
        | :? JsonException
        | :? FormatException
        | :? ArgumentException as error ->
            refuse
                ("this is not a saved figure: "
                 + error.Message.ReplaceLineEndings(" ").TrimEnd '.')
                "Save it again"
