/// Fuzzing: every reader gets mutations of our samples. SELFISHDNA_FUZZ sets how many each sample gets, and so the seed.
module DamageTests

open System
open System.IO
open System.Text
open System.Threading.Tasks
open Expecto
open SelfishDna
open SelfishDna.Formats
open SelfishDna.FSharp
open Support

let rounds =
    match Int32.TryParse(Environment.GetEnvironmentVariable "SELFISHDNA_FUZZ") with
    | true, count -> count
    | _ -> 100

/// No sample has more than a few KB, so only a hang, or trust in a number that the file declares, comes near these.
let mostTime, mostBytes = TimeSpan.FromSeconds 60.0, 128L <<< 20

/// Text that means something to a reader.
let signs =
    [|
        yield! [ for sign in "\n\r\t \">@-#,;%=/()*.:{[" -> string sign ]
        yield! "e99 -1 0 1 NA C // Parent=1 null 2147483648 99999999999999999 1e999 \uFEFF".Split ' '
    |]

/// One cut, overwrite, insertion, deletion or repetition, of bytes, a word or a line.
let mutate (random: Random) (bytes: byte[]) =
    let pick (items: 'T[]) = items[random.Next items.Length]
    let at = random.Next(bytes.Length + 1)
    let before, after = bytes[.. at - 1], bytes[at..]

    let added =
        if random.Next 3 = 0 then
            [| byte (random.Next 256) |]
        else
            utf8 (pick signs)

    let changeOne (pattern: string) (change: string[] -> string -> string) =
        let parts = RegularExpressions.Regex.Split(Encoding.Latin1.GetString bytes, pattern)
        let place = random.Next parts.Length
        Encoding.Latin1.GetBytes(String.Concat(Array.updateAt place (change parts parts[place]) parts))

    match random.Next 10 with
    | 0 -> before
    | 1 -> Array.concat [ before; added; after ]
    | 2 -> Array.append before after[3..]
    | 3 -> Array.append bytes after
    | 4 -> changeOne @"([\s,;=]+)" (fun _ _ -> pick signs)
    | 5 -> changeOne @"([\s,;=]+)" (fun words _ -> pick words)
    | 6 -> changeOne @"(?<=\n)" (fun others _ -> pick others)
    | 7 -> changeOne @"(?<=\n)" (fun _ _ -> "")
    | _ -> Array.concat [ before; added; after[added.Length ..] ]

/// The first mutation that a reader meets with anything but a result or an input error of one line, and what happened.
let firstFault (original: byte[]) (read: string -> unit) =
    let random, path = Random(rounds + original.Length), freshPath ()

    let fault () =
        let before = GC.GetAllocatedBytesForCurrentThread()

        try
            try
                read path
            with :? InputException as error when not (error.Message.Contains '\n') ->
                ()

            match GC.GetAllocatedBytesForCurrentThread() - before with
            | used when used > mostBytes -> Some $"It took %d{used} bytes"
            | _ -> None
        with error ->
            Some(string error)

    seq { 1..rounds }
    |> Seq.tryPick (fun _ ->
        let bytes =
            List.fold (fun bytes _ -> mutate random bytes) original [ 0 .. random.Next 3 ]

        File.WriteAllBytes(path, bytes)
        let reading = Task.Factory.StartNew(fault, TaskCreationOptions.LongRunning)

        (if reading.Wait mostTime then
             reading.Result
         else
             Some "It hangs")
        |> Option.map (fun cause -> $"%s{cause}. The input, in base 64: %s{Convert.ToBase64String bytes}"))

let survives name original read =
    test $"damaged %s{name} gives a result or an input error" { firstFault original read |> Option.iter failtest }

let records =
    [ "a", "ACGTNNacgtACGTACGTTTGACCAGTNacgatcgatGGGATTACA"; "b", "nnACGTAC" ]

let sequences path = Masking(path).Pack() |> ignore
let histogram path = SpectrumTable.Read path |> ignore

let annotation genome path =
    Masking(genome, path).Pack() |> ignore
    Extraction.Run(genome, path, RepeatSelection()) |> ignore

    Extraction.Run(genome, path, RepeatSelection(Families = [ "Alu"; "A*" ], JoinFragments = true))
    |> ignore

/// The inputs of tests/cases, with their readers.
let cases =
    [
        for folder in CaseTests.folders do
            let genome = Path.Combine(folder, "genome.fa")

            for file in Array.sort (Directory.GetFiles folder) do
                if file <> genome && not (file.EndsWith ".json") && FileInfo(file).Length < 4000L then
                    $"%s{Path.GetFileName folder}/%s{Path.GetFileName file}",
                    File.ReadAllBytes file,
                    if File.Exists genome then
                        annotation genome
                    elif Path.GetFileName(file).StartsWith "family" then
                        histogram
                    else
                        sequences
    ]

[<Tests>]
let tests =
    testList
        "damaged files"
        [
            for name, bytes in
                [
                    "FASTA", utf8 (SequenceFileTests.fasta 20 records)
                    "UTF-16", Encoding.Unicode.GetBytes(SequenceFileTests.fasta 20 records)
                    "FASTQ", utf8 (SequenceFileTests.fastq 20 records)
                    "2bit", SequenceFileTests.twoBit false 0 records
                    "long 2bit", SequenceFileTests.twoBit true 1 records
                    for name, text, _ in PeerFileTests.sequenceFiles do
                        name, utf8 (lines text)
                    yield! ArchiveTests.archives
                ] do
                survives name bytes sequences
            for name, _, header, row in AnnotationTests.layouts do
                let text = AnnotationTests.write (header, row) AnnotationTests.repeats
                survives name (utf8 text) (annotation AnnotationTests.genome)
            for name, rows, _ in LayoutTests.layouts do
                survives name (utf8 (LayoutTests.table rows)) (annotation AnnotationTests.genome)
            for name, text in ("observations", [ "5"; "17"; "5" ]) :: HistogramTests.forms do
                survives name (utf8 (lines text)) histogram
            for name, text, _ in PeerFileTests.reports do
                survives name (utf8 (lines text)) histogram
            for name, bytes, read in cases do
                survives name bytes read
            test "a careless reader is caught" {
                let careless path =
                    File.ReadAllText(path).Split ' ' |> Array.iter (int >> ignore)

                let greedy _ =
                    Array.zeroCreate<byte>(2 * int mostBytes) |> ignore

                firstFault (utf8 "1 2") careless |> Option.get |> contains "Exception"
                firstFault (utf8 "1 2") greedy |> Option.get |> contains "It took"
            }
            let checkpoint = ArchiveTests.sample "checkpoint.tsv"
            let key = Encoding.UTF8.GetString(checkpoint).Split('\n').[1].Split('\t')[0]

            for name, bytes in [ "checkpoint", checkpoint; "compressed checkpoint", gzip checkpoint ] do
                survives name bytes (fun path -> Inference.Checkpoint(path, key).Read 162 |> ignore)

            survives "ancestor" (utf8 ">a\nACGTNRYacgtn\n") (SequenceFile.ReadAncestor >> ignore)
            survives "text" (utf8 "It is a truth, élan.\n") (TextFile.ReadLines >> Seq.iter ignore)
            survives "figure" (ArchiveTests.sample "figure.json") (Figure.read >> ignore)
        ]
