// dotnet fsi build.fsx [-t TARGET] [--option value ...]. docs/development.md describes the targets.
#r "nuget: System.Reactive, 5.0.0"
#r "nuget: Fake.Core.Target, 5.20.3"
#load "scripts/Arguments.fsx"

open System
open System.IO
open Fake.Core
open Fake.Core.TargetOperators

let path (relative: string) : string =
    Path.GetFullPath(Path.Combine(__SOURCE_DIRECTORY__, relative))

Arguments.only ("target" :: Arguments.all)

/// Exit code 2 is a mistake in the user's input, which the program has explained; it is passed on without a stack trace.
let dotnetIn (folder: string) (arguments: string list) : unit =
    let start =
        Diagnostics.ProcessStartInfo("dotnet", arguments, WorkingDirectory = folder)

    use child = Diagnostics.Process.Start start
    child.WaitForExit()

    if child.ExitCode <> 0 then
        eprintfn "failed: dotnet %s" (String.concat " " arguments)
        exit child.ExitCode

let dotnet (arguments: string list) : unit = dotnetIn __SOURCE_DIRECTORY__ arguments

/// Runs a script in the user's folder, with those of the user's options that it takes.
let script (file: string) (accepted: string list) : unit =
    let given =
        [
            for name, value in Arguments.given do
                if List.contains name accepted then
                    yield! [ "--" + name; value ]
        ]

    dotnetIn Environment.CurrentDirectory ([ "fsi"; "--warnaserror"; path file; "--" ] @ given)

let scriptsIn (folder: string) (search: SearchOption) : string list =
    Directory.GetFiles(path folder, "*.fsx", search) |> Array.sort |> List.ofArray

/// Loads every check into one process, since each start of fsi costs seconds, and calls a function of the suite.
let suite (entry: string) : unit =
    let files =
        [
            for file in scriptsIn "verification" SearchOption.TopDirectoryOnly ->
                $"\"../verification/%s{Path.GetFileName file}\""
        ]

    File.WriteAllLines(path "out/suite.fsx", [ "#load " + String.concat " " files; $"Suite.%s{entry} ()" ])
    script "out/suite.fsx" ("out" :: Arguments.verification)

let remove (folder: string) : unit =
    if Directory.Exists folder then
        Directory.Delete(folder, true)

let build (project: string) : unit =
    dotnet [ "build"; project; "-c"; "Release"; "--verbosity"; "quiet" ]

let projects = [ "src/SelfishDna"; "src/SelfishDna.FSharp"; "src/SelfishDna.Cli" ]

let library () : unit =
    build "src/SelfishDna.FSharp"
    let target = Directory.CreateDirectory(path "out/lib").FullName

    // Replaced, not overwritten, so that a script that is running keeps the old files.
    for file in Directory.GetFiles(path "src/SelfishDna.FSharp/bin/Release/net10.0") do
        File.Delete(Path.Combine(target, Path.GetFileName file))
        File.Copy(file, Path.Combine(target, Path.GetFileName file))

let test () : unit =
    build "tests/SelfishDna.Tests"

    dotnet
        [
            "tests/SelfishDna.Tests/bin/Release/net10.0/SelfishDna.Tests.dll"
            "--no-spinner"
            "--junit-summary"
            path "out/tests.xml"
        ]

let fuzz () : unit =
    build "tests/SelfishDna.Tests"

    if isNull (Environment.GetEnvironmentVariable "SELFISHDNA_FUZZ") then
        Environment.SetEnvironmentVariable("SELFISHDNA_FUZZ", "5000")

    dotnet
        [
            "tests/SelfishDna.Tests/bin/Release/net10.0/SelfishDna.Tests.dll"
            "--no-spinner"
            "--filter"
            "damaged files"
        ]

let lint () : unit =
    dotnet [ "tool"; "restore" ]

    // dotnet format sees the F# library only through its compiled output.
    build "SelfishDna.sln"
    Environment.SetEnvironmentVariable("Configuration", "Release")
    dotnet [ "format"; "SelfishDna.sln"; "--verify-no-changes"; "--no-restore" ]

    dotnet
        [
            "fantomas"
            "--check"
            "build.fsx"
            "src"
            "tests"
            "scripts"
            "verification"
        ]

    for files in
        [
            "src/SelfishDna.FSharp/SelfishDna.FSharp.fsproj"
            "tests/SelfishDna.Tests/SelfishDna.Tests.fsproj"
            "build.fsx"
            "scripts/**/*.fsx"
            "verification/**/*.fsx"
        ] do
        dotnet [ "fsharplint"; "lint"; files ]

let pack () : unit =
    remove (path "out/packages")

    for project in projects do
        dotnet
            [
                "pack"
                project
                "-c"
                "Release"
                "--verbosity"
                "quiet"
                "-o"
                path "out/packages"
            ]

let clean () : unit =
    remove (path "out")

    for project, folder in List.allPairs ("tests/SelfishDna.Tests" :: projects) [ "bin"; "obj" ] do
        remove (path $"%s{project}/%s{folder}")

/// Each target with what it needs first, and its work.
let targets: (string * string list * (unit -> unit)) list =
    [
        "Build", [], library
        "Tool",
        [],
        fun () ->
            dotnet
                [
                    "publish"
                    "src/SelfishDna.Cli"
                    "-c"
                    "Release"
                    "--verbosity"
                    "quiet"
                    "-o"
                    path "out/tool"
                ]
        "Figures", [ "Build" ], fun () -> script "scripts/report.fsx" ("out" :: Arguments.figures)
        "Verify", [ "Build" ], fun () -> suite "verify"
        "Default", [ "Figures"; "Verify" ], ignore
        "Test", [], test
        "Fuzz", [], fuzz
        "Faults", [ "Build" ], fun () -> suite "catchFaults"
        "Regress", [ "Figures" ], fun () -> script "verification/figures/regress.fsx" ("out" :: Arguments.baselines)
        "AcceptFigures",
        [ "Figures" ],
        fun () -> script "verification/figures/accept.fsx" ("out" :: Arguments.baselines)
        "BrowserTest",
        [ "Figures"; "Verify" ],
        fun () ->
            script "verification/figures/browser.fsx" [ "out" ]
            script "verification/figures/survey.fsx" [ "out" ]
        "Lint", [ "Build" ], lint
        "Pack", [], pack
        "TryPackages", [ "Build" ], fun () -> script "scripts/try-packages.fsx" []
        "Ci", [ "Lint"; "Regress"; "BrowserTest"; "Faults"; "TryPackages" ], ignore
        "Benchmark", [ "Build"; "Tool" ], fun () -> script "scripts/benchmark/peers.fsx" Arguments.peers
        "BenchmarkScale", [ "BenchmarkSurvey" ], fun () -> script "scripts/benchmark/scale.fsx" Arguments.benchmark
        "BenchmarkSurvey",
        [ "Build"; "Tool" ],
        fun () -> script "scripts/benchmark/survey.fsx" Arguments.surveyBenchmark
        "BenchmarkDating", [ "Build"; "Tool" ], fun () -> script "scripts/benchmark/dating.fsx" Arguments.benchmark
        "BenchmarkAnnotations",
        [ "Build"; "Tool" ],
        fun () -> script "scripts/benchmark/annotations.fsx" Arguments.benchmark
        "Data", [ "Build" ], fun () -> script "scripts/remake-data.fsx" Arguments.data
        "Clean", [], clean
    ]

let chosen = defaultArg (Arguments.text "target") "Default"

let names = [ for name, _, _ in targets -> name ]

if
    not (
        names
        |> List.exists (fun name -> name.Equals(chosen, StringComparison.OrdinalIgnoreCase))
    )
then
    Arguments.refuse $"""there is no target '%s{chosen}'. The targets are %s{String.Join(", ", names)}."""

Context.FakeExecutionContext.Create false "build.fsx" []
|> Context.RuntimeContext.Fake
|> Context.setExecutionContext

for name, _, work in targets do
    Target.create name (ignore >> work)

for name, needs, _ in targets do
    for need in needs do
        need ==> name |> ignore

"Figures" ?=> "Verify" |> ignore
Target.runOrDefault chosen
