// The results of a run as HTML, JSON and JUnit XML.
#load "Judge.fsx"

open System.IO
open System.Text.Json
open System.Text.Json.Serialization
open System.Xml.Linq
open SelfishDna
open SelfishDna.Formats
open SelfishDna.FSharp
open Check
open Judge

/// The labelled equations of the paper, in its order.
let equations: string list =
    [
        "N"
        "dist"
        "alpha"
        "est1"
        "mu0"
        "est2"
        "SetParam"
        "SetParam1"
        "nk"
        "nk1"
        "NA"
        "SteadyState"
        "asymptot"
        "binom"
        "binom1"
        "bumps"
    ]

let private isCode (result: Result) = result.Check.Question.IsCode

let private shown (result: Result) =
    match result.Finding with
    | Holds when passed result -> Inline.Good(verdict result)
    | HoldsWithin when passed result -> Inline.Mixed(verdict result)
    | _ -> Inline.Bad(verdict result)

let private link (result: Result) =
    Inline.Link(result.Check.Name, "#" + result.Check.Name)

let private table (results: Result list) =
    Block.Table(
        [ "check"; "claim"; "verdict"; "measured" ],
        [
            for result in results ->
                [
                    link result
                    Inline.Text result.Check.Claim
                    shown result
                    Inline.Text(measured result)
                ]
        ]
    )

let private byEquation (results: Result list) =
    [
        for equation in equations do
            for result in results do
                if List.contains equation result.Check.Equations then
                    [
                        Inline.Text $"Eq. %s{equation}"
                        link result
                        Inline.Text(if isCode result then "our code" else "the paper")
                        shown result
                    ]
    ]

let private html (run: string) (results: Result list) (skipped: Check list) =
    let code, statements = List.partition isCode results
    let failed = List.filter (passed >> not) results

    let count finding =
        statements
        |> List.filter (fun result -> result.Finding = finding)
        |> List.length

    [
        Block.Paragraph
            [
                if failed.IsEmpty then
                    Inline.Good
                        $"All %d{code.Length} checks of our code passed, and no finding on the paper has changed. "
                else
                    Inline.Bad $"%d{failed.Length} of %d{results.Length} checks failed: "
                    yield! List.collect (fun result -> [ link result; Inline.Text " " ]) failed
                Inline.Text
                    $"Of %d{statements.Length} statements of the paper, %d{count Holds} hold, %d{count HoldsWithin} hold within a range and %d{count DoesNotHold} do not hold."
            ]
        Report.text
            $"%s{run}, SelfishDna %s{Product.Version}. Thresholds in standard errors are set so that a sound product fails at most %g{100.0 * falseAlarmRate}%% of runs; the other limits are fixed tolerances."
        if not skipped.IsEmpty then
            Report.text
                $"""Only the full tier (-t Verify --tier full) runs %s{skipped |> List.map _.Name |> String.concat ", "}."""
        Block.Heading("Does the paper's statement hold?", "paper")
        table statements
        Block.Heading("Is our code right?", "code")
        table code
        Block.Heading("By equation", "equations")
        Block.Table([ "equation"; "check"; "tests"; "verdict" ], byEquation results)
        for result in results do
            Block.Heading(result.Check.Name, result.Check.Name)
            Block.Paragraph [ Inline.Text(result.Check.Claim + " "); shown result ]

            Report.text
                $"Limits: %s{threshold result}. Measured: %s{measured result}. Seed %d{result.Seed}; verification/%s{result.Subject}.fsx."

            Block.Figure(figure result)
    ]

let private json (run: string) (results: Result list) =
    let check (result: Result) =
        {|
            name = result.Check.Name
            subject = result.Subject
            question = if isCode result then "code" else "paper"
            claim = result.Check.Claim
            equations = result.Check.Equations
            statistic = statistic result.Check
            limits = [ fst result.Limits; snd result.Limits ]
            seed = result.Seed
            verdict = verdict result
            passed = passed result
            measured = measured result
            points =
                [
                    for point, value in result.Points ->
                        {|
                            case = point.Case
                            x = point.X
                            expected = point.Expected
                            observed = point.Observed
                            statistic = value
                        |}
                ]
        |}

    JsonSerializer.Serialize(
        {|
            format = 1
            version = Product.Version
            run = run
            checks = List.map check results
        |},
        JsonSerializerOptions(
            WriteIndented = true,
            NewLine = "\n",
            NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals
        )
    )

let private junit (results: Result list) =
    let element name (attributes: (string * obj) list) (children: XElement list) =
        XElement(XName.Get name, [ for key, value in attributes -> XAttribute(XName.Get key, value) ], children)

    let case (result: Result) =
        element
            "testcase"
            [
                "classname", result.Subject
                "name", result.Check.Name
                "time", result.Seconds
            ]
            [
                if not (passed result) then
                    element
                        "failure"
                        [
                            ("message", $"%s{verdict result}; %s{measured result}; allowed %s{threshold result}")
                        ]
                        []
            ]

    let failures = results |> List.filter (passed >> not) |> List.length

    element
        "testsuites"
        []
        [
            element
                "testsuite"
                [ "name", "verification"; "tests", results.Length; "failures", failures ]
                (List.map case results)
        ]
    |> string

let save (folder: string) (run: string) (results: Result list) (skipped: Check list) : unit =
    let write name (text: string) =
        OutputFile.WriteText(Path.Combine(folder, name), fun output -> output.WriteLine text)

    Report.save (Path.Combine(folder, "report.html")) "Verification report" (html run results skipped)
    write "report.json" (json run results)
    write "junit.xml" (junit results)
    printfn "wrote %s" (Path.Combine(folder, "report.html"))
