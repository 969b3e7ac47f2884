/// The folders of tests/cases: invented files in other tools' layouts, each with a command and its right result in case.json.
module CaseTests

open System
open System.IO
open System.Text.RegularExpressions
open Expecto
open Newtonsoft.Json.Linq
open Support

let folders = Directory.GetDirectories(inRepository "tests/cases") |> Array.sort

let private check (folder: string) =
    let case = JObject.Parse(File.ReadAllText(Path.Combine(folder, "case.json")))

    let texts (key: string) =
        if case.ContainsKey key then
            List.ofArray (case[key].ToObject<string[]>())
        else
            []

    let located word =
        let path = Path.Combine(folder, word)
        if File.Exists path then path else word

    let code, output, errors = ToolTests.runWith [||] (List.map located (texts "args"))
    Expect.equal code (case["exit"].ToObject<int>()) errors

    if case.ContainsKey "sequences" then
        [
            for record in output.Split('>', StringSplitOptions.RemoveEmptyEntries) ->
                String.Concat(record.Split('\n')[1..]).ToUpperInvariant()
        ]
        |> List.sort
        |> equal (texts "sequences" |> List.map _.ToUpperInvariant() |> List.sort)

    if case.ContainsKey "rows" then
        [
            for line in (ToolTests.body output).Tail -> Array.map int64 (line.Split '\t')
        ]
        |> equal (List.ofArray (case["rows"].ToObject<int64[][]>()))

    for part in texts "stdout_has" do
        contains part output

    for pattern in texts "stderr_has" do
        isTrue
            $"/%s{pattern}/ in %s{errors}"
            (Regex.IsMatch(errors.Replace(folder, ""), pattern, RegexOptions.IgnoreCase))

[<Tests>]
let tests =
    testList "cases" [ for folder in folders -> test (Path.GetFileName folder) { check folder } ]
