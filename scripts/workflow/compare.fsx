// The workflow's last step for surveys: a table, a figure and a page from the families.tsv whose paths standard input lists.
#load "../Options.fsx"

open System
open System.Globalization
open System.IO
open SelfishDna.Formats
open SelfishDna.FSharp

Options.only []

/// The families in the figure and on the page. The table has them all.
let private drawn, listed = 30, 500

/// A family in one genome. Its cells are passed on as the survey wrote them.
type private Row =
    {
        Sample: string
        Cells: Map<string, string>
    }

/// Paths end in sample/survey/families.tsv.
let private paths = List.ofArray (stdin.ReadToEnd().TrimEnd().Split '\n')

let private sampleOf (path: string) = FileInfo(path).Directory.Parent.Name

let private samples = List.map sampleOf paths

let private read (path: string) =
    // Only the lines above the header are comments: a family's name may start with #.
    match File.ReadLines path |> Seq.skipWhile _.StartsWith('#') |> List.ofSeq with
    | [] -> Options.refuse $"%s{path} is not a survey's table."
    | header :: lines ->
        [
            for line in lines ->
                {
                    Sample = sampleOf path
                    Cells = Map(Array.zip (header.Split '\t') (line.Split '\t'))
                }
        ]

let private number column row =
    match Double.TryParse(row.Cells[column], NumberStyles.Float, CultureInfo.InvariantCulture) with
    | true, value -> Some value
    | _ -> None

let private dated rows =
    List.filter (number "median_age" >> Option.isSome) rows

/// Families of one name, those that are dated in most genomes first, and then the largest.
let private families =
    List.collect read paths
    |> List.groupBy _.Cells["family"]
    |> List.sortBy (fun (name, rows) -> -(dated rows).Length, -List.sum(List.choose (number "bases") rows), name)

let private columns =
    "class copies bases median_age active_from active_until median_years spectra reason warnings".Split ' '
    |> List.ofArray

OutputFile.WriteText(
    Options.output "comparison.tsv",
    fun output ->
        output.WriteLine(String.concat "\t" ("family" :: "sample" :: columns))

        for name, rows in families do
            for row in rows do
                output.WriteLine(
                    String.concat "\t" (name :: row.Sample :: [ for column in columns -> row.Cells[column] ])
                )
)

/// A line for each family's name, and under it one for each genome in which it is dated.
let private lines =
    [
        for name, rows in List.truncate drawn families do
            if not (dated rows).IsEmpty then
                Choice1Of2 name
                yield! List.map Choice2Of2 (dated rows)
    ]
    |> List.mapi (fun index line -> -float index, line)

let private figure =
    let placed =
        [
            for y, line in lines do
                match line with
                | Choice2Of2 row -> y, row
                | Choice1Of2 _ -> ()
        ]

    let at column (y, row) = (number column row).Value, y

    let oldest =
        1.05
        * List.fold
            max
            0.01
            (List.map (at "active_from" >> fst) placed
             @ List.map (at "median_age" >> fst) placed)

    let label (y, line) =
        match line with
        | Choice1Of2 name -> Panel.withLabel name Colour.black (0.01 * oldest, y - 0.15)
        | Choice2Of2 _ -> id

    [
        for index, sample in List.indexed samples do
            let own = placed |> List.filter (fun (_, row) -> row.Sample = sample)

            Series.segments
                sample
                (Colour.cycle index)
                [ for row in own -> at "active_until" row, at "active_from" row ]
            |> Series.unlisted

            Series.dots sample (Colour.cycle index) (List.map (at "median_age") own)
    ]
    |> Panel.create
        (Axis.linear "age of the copies, in 1/μ₀" |> Axis.between 0.0 oldest)
        (Axis.hidden |> Axis.between -(float lines.Length) 1.0)
    |> Panel.withLegend LegendPlace.Below
    |> List.foldBack label lines
    |> List.singleton
    |> Figure.grid "comparison" 1 (680, 140 + 14 * lines.Length + 6 * samples.Length)
    |> Figure.describe
        "Ages of repeat families, by genome."
        "Dots are the median ages of the copies. Lines span the time in which a family was active, and are not error bars."

OutputFile.WriteText(Options.output "comparison.svg", fun output -> output.Write(Figure.toSvg figure))

let private cell (rows: Row list) sample =
    match rows |> List.tryFind (fun row -> row.Sample = sample) with
    | None -> Inline.Text "not annotated"
    | Some row ->
        let copies = $"""%s{Options.grouped (number "copies" row).Value} copies"""

        match number "median_age" row with
        | None -> Inline.Text $"not dated (%s{copies})"
        | Some age when row.Cells["spectra"] = "differ" -> Inline.Mixed $"%.3g{age} (%s{copies}; fails its check)"
        | Some age when row.Cells["warnings"] <> "NA" -> Inline.Mixed $"%.3g{age} (%s{copies}; see its warnings)"
        | Some age -> Inline.Text $"%.3g{age} (%s{copies})"

[
    Block.Paragraph
        [
            Inline.Text "The survey of each genome:"
            for sample in samples do
                Inline.Text " "
                Inline.Link(sample, $"%s{sample}/survey/index.html")
        ]
    Report.text (
        "Families are matched by name. Ages are substitutions per site on each genome's own lineage, "
        + "so one insertion reads older in a species that mutates faster."
    )
    Block.Figure figure
    Block.Heading("Median ages, in 1/μ₀", "ages")
    Block.Paragraph
        [
            Inline.Text $"These are %d{min listed families.Length} of %d{families.Length} families; all are in "
            Inline.Link("comparison.tsv", "comparison.tsv")
            Inline.Text "."
        ]
    Block.Table(
        "family" :: samples,
        [
            for name, rows in List.truncate listed families -> Inline.Text name :: List.map (cell rows) samples
        ]
    )
]
|> Report.save (Options.output "comparison.html") "Repeat families across genomes"
