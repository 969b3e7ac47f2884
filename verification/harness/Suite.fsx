// Collects the checks of the loaded files and runs them. Options: --tier quick|full, --check NAMES, and --seed N or --seed FIRST:LAST.
#load "Outputs.fsx"

open System
open System.IO
open System.Security.Cryptography
open System.Text
open Check

let private subjects = ResizeArray<string * Check list>()

/// The checks that cannot run, each with the reason.
let private withoutData = ref Map.empty<string, string>

Options.only Arguments.verification

let private tier = if Options.text "tier" = Some "full" then Full else Quick

let private masterSeeds = Arguments.seeds (defaultArg (Options.text "seed") "1")

/// Each file has its own seeds, so that it gives the same results alone as in the suite.
let private seedOf (master: int64) (subject: string) =
    BitConverter.ToInt64(SHA256.HashData(Encoding.UTF8.GetBytes $"%d{master} %s{subject}"), 0)
    &&& 0xFFFFFFFFFFFFL

let private chosen () =
    let all =
        [
            for subject, checks in subjects do
                for check in checks -> subject, check
        ]

    let answersTo name (subject, check: Check) = name = subject || name = check.Name
    let names = defaultArg (Options.list "check") []

    for name in names do
        if not (List.exists (answersTo name) all) then
            Options.refuse
                $"""no check or file is called '%s{name}'. The files are %s{subjects |> Seq.map fst |> String.concat ", "}."""

    if
        all
        |> List.filter (fun (_, check) -> check.Statistic = StandardErrors)
        |> List.length
            >
            Judge.shares
    then
        failwith "there are more statistical checks than shares of the false-alarm rate: raise Judge.shares"

    all
    |> List.filter (fun entry -> names.IsEmpty || List.exists (fun name -> answersTo name entry) names)
    |> List.partition (fun (_, check) -> check.From <= tier && not (withoutData.Value.ContainsKey check.Name))

let private judge tested master (subject, check) =
    Judge.run
        subject
        {
            Tier = tier
            Seed = seedOf master subject
            Subject = tested
        }
        check

let private print (result: Judge.Result) =
    printfn "%-26s %5.1f s  %s. %s" result.Check.Name result.Seconds (Judge.verdict result) (Sentences.ofResult result)

let private runInto (folder: string) =
    let entries, notRun = chosen ()

    let absent, skipped =
        List.map snd notRun
        |> List.partition (fun check -> withoutData.Value.ContainsKey check.Name)

    let reasons = [ for check in absent -> check.Name, withoutData.Value[check.Name] ]

    for name, reason in reasons do
        printfn "%-26s skipped. %s" name reason

    if entries.IsEmpty && absent.IsEmpty then
        Options.refuse "these checks belong to the full tier: add --tier full."

    let failures master =
        let results =
            [
                for entry in entries do
                    let result = judge Subject.sound master entry in
                    print result
                    yield result
            ]

        Outputs.save (Options.output folder) $"%A{tier} tier, master seed %d{master}" results skipped reasons
        let failed = results |> List.filter (Judge.passed >> not) |> List.length
        printfn "master seed %d: %d of %d checks failed" master failed results.Length
        failed

    exit (min 1 (List.sumBy failures masterSeeds))

/// Declares the checks of a file, given as __SOURCE_FILE__, and runs them if that file is the script that was started.
let define (sourceFile: string) (checks: Check list) : unit =
    let subject = Path.GetFileNameWithoutExtension sourceFile
    subjects.Add((subject, checks))

    if
        Path.GetFileName(Environment.GetCommandLineArgs() |> Array.find _.EndsWith(".fsx")) =
            Path.GetFileName sourceFile
    then
        runInto $"verification/%s{subject}"

/// Marks a check whose data are not at hand. It is reported as skipped, with the reason.
let skip (reason: string) (check: Check) : Check =
    withoutData.Value <- withoutData.Value.Add(check.Name, reason)
    check

/// Runs every loaded check.
let verify () : unit =
    let tested =
        [
            for _, checks in subjects do
                for check in checks do
                    if check.From = Quick then
                        yield! check.Equations
        ]

    match List.except tested Outputs.equations with
    | [] ->
        runInto (
            if (Options.text "check").IsSome then
                "verification/chosen"
            else
                "verification"
        )
    | missing -> failwith $"no quick check covers the equations %A{missing}"

/// Shows that the checks of our code can fail: each injected fault must fail one that the sound product passes.
let catchFaults () : unit =
    let passes tested entry =
        Judge.passed (judge tested masterSeeds.Head entry)

    let entries =
        fst (chosen ())
        |> List.filter (fun (subject, check) -> check.Question.IsCode && passes Subject.sound (subject, check))

    let missed (fault: Subject.Subject) =
        match entries |> List.filter (passes fault >> not) with
        | [] ->
            printfn "MISSED: %s" fault.Title
            true
        | catchers ->
            printfn
                "caught: %s, by %s"
                fault.Title
                (catchers |> List.map (fun (_, check) -> check.Name) |> String.concat ", ")

            false

    exit (Subject.faults |> List.filter missed |> List.length |> min 1)
