// The workflow's last step: one table and one figure from the fits whose paths standard input lists.
#load "../Options.fsx"

open System.IO
open System.Text.Json.Nodes
open SelfishDna.Formats
open SelfishDna.FSharp

Options.only []

/// Sample, family and fit, from paths that end in sample/family/fit.json.
let private fits =
    [
        for path in stdin.ReadToEnd().TrimEnd().Split '\n' ->
            let folder = FileInfo(path).Directory
            folder.Parent.Name, folder.Name, JsonNode.Parse(File.ReadAllText path)
    ]

let private find (keys: string list) (fit: JsonNode) =
    keys
    |> List.fold (fun node key -> node |> Option.bind (fun (parent: JsonNode) -> Option.ofObj parent[key])) (Some fit)

let private verdict fit = string (find [ "verdict" ] fit).Value

/// An interval is given only where it holds, and a value only where there were data enough.
let private number (keys: string list) (fit: JsonNode) =
    find keys fit
    |> Option.filter (fun _ ->
        verdict fit = "fits"
        || verdict fit = "does-not-fit" && List.last keys = "estimate")
    |> Option.map _.GetValue<float>()

let private columns =
    [
        for name, keys in
            [
                "t1", [ "t1" ]
                "t2", [ "t2" ]
                "age", [ "age" ]
                "age_years", [ "years"; "age" ]
            ] do
            for suffix, part in [ "", "estimate"; "_low", "low"; "_high", "high" ] -> name + suffix, keys @ [ part ]
    ]

OutputFile.WriteText(
    Options.output "ages.tsv",
    fun output ->
        output.WriteLine(String.concat "\t" ([ "sample"; "family"; "copies"; "verdict" ] @ List.map fst columns))

        for sample, family, fit in fits do
            let values =
                [
                    for _, keys in columns ->
                        number keys fit
                        |> Option.map (fun value -> $"%.4g{value}")
                        |> Option.defaultValue "NA"
                ]

            output.WriteLine(
                String.concat "\t" ([ sample; family; string (find [ "copies" ] fit).Value; verdict fit ] @ values)
            )
)

let private rows =
    [
        for index, (sample, family, fit) in List.indexed fits -> -float index, $"%s{sample} %s{family}", fit
    ]

let private points wanted =
    [
        for y, _, fit in rows do
            if verdict fit = wanted then
                (number [ "age"; "estimate" ] fit).Value, y
    ]

let private intervals =
    [
        for y, _, fit in rows do
            if verdict fit = "fits" then
                ((number [ "age"; "low" ] fit).Value, y), ((number [ "age"; "high" ] fit).Value, y)
    ]

let private oldest =
    List.map snd intervals @ points "does-not-fit"
    |> List.fold (fun most (age, _) -> max most age) 0.01

/// Names stand above their rows.
let private label (y, name, fit) =
    Panel.withLabel
        (if verdict fit = "too-few-data" then
             name + ": too few data"
         else
             name)
        Colour.black
        (0.015 * oldest, y + 0.35)

[
    Series.dots "estimate" Colour.blue (points "fits")
    Series.segments "95% interval" Colour.blue intervals
    Series.circles "nearest burst; the model does not fit" Colour.red (points "does-not-fit")
    Series.segments "rows" "#DDDDDD" [ for y, _, _ in rows -> (0.0, y), (1.1 * oldest, y) ]
    |> Series.unlisted
]
|> List.rev
|> Panel.create
    (Axis.linear "age T₁ + T₂, in 1/μ₀" |> Axis.between 0.0 (1.1 * oldest))
    (Axis.hidden |> Axis.between (0.5 - float rows.Length) 0.8)
|> Panel.withLegend LegendPlace.Below
|> List.foldBack label rows
|> List.singleton
|> Figure.grid "ages-figure" 1 (680, 120 + 34 * rows.Length)
|> Figure.describe "Ages of repeat families." "The time from each family's ancestor to today."
|> Figure.toSvg
|> fun svg -> OutputFile.WriteText(Options.output "ages.svg", fun output -> output.Write svg)
