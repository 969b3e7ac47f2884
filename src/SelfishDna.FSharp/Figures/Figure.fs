namespace SelfishDna.FSharp

open System.IO
open SelfishDna
open SelfishDna.Formats

/// Laying out, rendering and saving figures.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module Figure =
    /// Panels of one size, in rows of so many columns.
    let grid (id: string) (columns: int) (width: int, height: int) (panels: Panel list) : Figure =
        let frame index =
            {
                Left = index % columns * width
                Top = index / columns * height
                Width = width
                Height = height
            }

        {
            Id = id
            Title = id
            Caption = ""
            Panels = List.mapi (fun index panel -> frame index, panel) panels
        }

    /// One panel, or several two abreast.
    let create (id: string) (panels: Panel list) : Figure =
        grid id 2 (if panels.Length = 1 then 640, 460 else 500, 400) panels

    /// Sets the title and the caption.
    let describe (title: string) (caption: string) (figure: Figure) : Figure =
        { figure with
            Title = title
            Caption = caption
        }

    /// Draws a further panel over the others.
    let withInset (frame: Frame) (panel: Panel) (figure: Figure) : Figure =
        { figure with
            Panels = figure.Panels @ [ frame, panel ]
        }

    /// Adds one legend for these series under all the panels, for series too many to list inside one.
    let withKey (series: Series list) (figure: Figure) : Figure =
        let width, height = Markup.size figure
        let longest = series |> List.fold (fun most entry -> max most entry.Name.Length) 0
        let perRow = max 1 ((width - 40) / (40 + 7 * longest))

        // A thick line makes a swatch, where an area would be drawn as a wedge.
        let swatch (entry: Series) =
            if entry.Mark = Mark.Area && Markup.opacity entry.Colour = 255uy then
                { Series.line entry.Name entry.Colour[..6] [] with
                    Size = 10.0
                }
            else
                { entry with
                    Points = []
                    InLegend = true
                }

        List.map swatch series
        |> Panel.create Axis.hidden Axis.hidden
        |> Panel.withLegend LegendPlace.Below
        |> fun key ->
            withInset
                {
                    Left = 0
                    Top = height
                    Width = width
                    Height = 36 + 19 * ((series.Length - 1) / perRow + 1)
                }
                key
                figure

    /// Vector graphics with editable text, for a journal.
    let toSvg (figure: Figure) : string =
        "<?xml version=\"1.0\" encoding=\"utf-8\"?>\n"
        + Svg.element "panel" figure
        + "\n"

    /// An interactive page that works offline.
    let toHtml (figure: Figure) : string = Plotly.page figure

    /// Every point, with its panel and series.
    let toTsv (figure: Figure) : string = FigureData.tsv figure

    /// The whole figure, as Figure.read takes it.
    let toJson (figure: Figure) : string = FigureData.json figure

    /// Reads the JSON of a saved figure.
    let read (path: string) : Figure = FigureData.read path

    let internal extensions = [ ".svg"; ".html"; ".tsv"; ".json" ]

    let internal path (folder: string) (extension: string) (figure: Figure) =
        if figure.Id = "" || figure.Id.IndexOfAny [| '/'; '\\'; '\000' |] >= 0 then
            raise (ParameterException("id", $"must be a file name without a folder, not '%s{figure.Id}'."))

        Path.Combine(folder, figure.Id + extension)

    let internal write (path: string) (text: string) =
        OutputFile.WriteText(path, fun output -> output.Write text)

    /// Writes the figure into a folder as .svg, .html, .tsv and .json, named by its id.
    let save (folder: string) (figure: Figure) : unit =
        [ toSvg figure; toHtml figure; toTsv figure; toJson figure ]
        |> List.iter2 (fun extension -> write (path folder extension figure)) extensions
