module FigureTests

open System.IO
open System.Xml.Linq
open Expecto
open SelfishDna.FSharp
open Support

let drawn name xTitle points =
    Panel.create
        (Axis.log xTitle)
        (Axis.linear "y" |> Axis.between -1.5 9.0)
        [
            Series.line name Colour.blue points
            Series.circles "circles" Colour.red [ 1.0, 0.1; 0.0, 2.0; 30.0, nan ]
            Series.band "band" Colour.green [ 1.0, 0.0, 1.0; 10.0, 2.0, 3.0 ]
            Series.segments "segments" Colour.black [ ((2.0, 1.0), (3.0, 4.0)) ]
            |> Series.unlisted
        ]
    |> Panel.withLabel name Colour.grey (2.0, 7.0)
    |> List.singleton
    |> Figure.create "demo"
    |> Figure.describe name name

let points = [ 1.0, 0.5; 10.0, 4.25; 100.0, 8.0 ]
let figure = drawn "line" "x" points

let texts svg =
    [
        for element in XDocument.Parse(svg).Descendants() do
            if element.Name.LocalName = "text" then
                element.Value.Replace("\u2060", "")
    ]

[<Tests>]
let tests =
    testList
        "figures"
        [
            test "the SVG has titles, legend and ticks, in no locale" {
                let shown = texts (Figure.toSvg figure)

                for text in [ "x"; "y"; "line"; "band"; "10⁰"; "10²"; "8" ] do
                    Expect.contains shown text "shown"

                isTrue "unlisted" (not (List.contains "segments" shown))
                contains "1\tline\t10\t4.25\n" (Figure.toTsv figure)
            }
            test "users' text stays text everywhere" {
                let nasty = "=</script><b>a_{1}\t&\"\u0001"
                let figure = drawn nasty nasty points
                isTrue "SVG" (texts (Figure.toSvg figure) |> List.exists _.Contains("=</script><b>a_{1}"))

                for page in
                    [
                        Figure.toHtml figure
                        Report.toHtml
                            nasty
                            [
                                Report.text nasty
                                Block.Figure figure
                                Block.Paragraph [ Inline.Link(nasty, "javascript:x") ]
                            ]
                    ] do
                    isTrue "HTML" (not (page.Contains "<b>a_" || page.Contains "href=\"javascript:"))

                let table = (Figure.toTsv figure).Split '\n' |> Array.filter _.StartsWith("1\t")

                table
                |> Array.map (fun row -> row.Split('\t').Length)
                |> Array.distinct
                |> equal [| 4 |]

                contains "\t'=" table[0]
            }
            test "the page embeds plotly.js and gives titles as objects" {
                let page = Figure.toHtml figure

                for part in [ "plotly.js (basic"; "\"text\":\"x\"" ] do
                    contains part page

                isTrue "offline" (not (page.Contains "<script src"))
                equal page (Figure.toHtml figure)
            }
            test "a saved figure reads back" {
                let folder = freshPath ()
                Figure.save folder figure

                Figure.read (Path.Combine(folder, "demo.json"))
                |> Figure.toJson
                |> equal (Figure.toJson figure)

                refusesInput "not a saved figure" (fun () -> Figure.read (fileOf "{\"format\": 1}"))
            }
            test "regression passes rounding, and names a moved point or a renamed axis" {
                let baselines, pages = freshPath (), freshPath ()
                let check = Regression.check baselines pages
                contains "no baseline" (List.exactlyOne (check figure))
                Regression.accept baselines figure

                check (drawn "line" "x" (List.updateAt 1 (10.0, 4.25 + 1e-9) points))
                |> equal []

                check (drawn "line" "s" points)
                |> equal [ "demo: panel 1: x axis: the title changed from \"x\" to \"s\"" ]

                check (drawn "line" "x" (List.updateAt 1 (10.0, 4.251) points))
                |> equal [ "demo: panel 1: series 'line': point 2 moved from (10, 4.25) to (10, 4.251)" ]

                for part in [ ">Old<"; ">New<"; "new − old" ] do
                    contains part (File.ReadAllText(Path.Combine(pages, "demo.diff.html")))

                contains "number of points" (List.exactlyOne (check (drawn "line" "x" points[..1])))
            }
        ]
