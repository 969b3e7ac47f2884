module DamageTests

open System.IO
open System.Threading.Tasks
open Expecto
open FsCheck.FSharp
open SelfishDna
open SelfishDna.Formats
open Support

/// Cuts, overwrites, insertions, deletions and repetitions, with bytes that mean something to a reader.
let genDamaged (original: byte[]) =
    let noise =
        Gen.oneof
            [
                Gen.choose (0, 255) |> Gen.map (fun value -> [| byte value |])
                Gen.elements
                    [
                        "\n"
                        "\r"
                        "\t"
                        " "
                        "\""
                        ">"
                        "@"
                        "-"
                        "#"
                        ","
                        ";"
                        "%"
                        "e99"
                        "99999999999999999"
                    ]
                |> Gen.map utf8
            ]

    let damage (bytes: byte[]) (at, kind, added) =
        let at = at % (bytes.Length + 1)
        let before, after = bytes[.. at - 1], bytes[at..]

        match kind with
        | 0 -> before
        | 1 -> Array.concat [ before; added; after ]
        | 2 -> Array.append before after[3..]
        | 3 -> Array.append bytes after
        | _ -> Array.concat [ before; added; after[Array.length added ..] ]

    Gen.zip3 (Gen.choose (0, 100_000)) (Gen.choose (0, 6)) noise
    |> genList 1 3
    |> Gen.map (List.fold damage original)

let survives name original (read: string -> unit) =
    property $"damaged %s{name} gives a result or an input error" 300 (genDamaged original) (fun bytes ->
        let path = fileOfBytes bytes

        let reading =
            Task.Factory.StartNew(
                (fun () ->
                    try
                        read path
                    with :? InputException ->
                        ()),
                TaskCreationOptions.LongRunning
            )

        isTrue "ends" (reading.Wait 60_000)
        File.Delete path)

let records =
    [ "a", "ACGTNNacgtACGTACGTTTGACCAGTNacgatcgatGGGATTACA"; "b", "nnACGTAC" ]

[<Tests>]
let tests =
    testList
        "damaged files"
        [
            for name, bytes in
                [
                    "FASTA", utf8 (SequenceFileTests.fasta 20 records)
                    "UTF-16", System.Text.Encoding.Unicode.GetBytes(SequenceFileTests.fasta 20 records)
                    "FASTQ", utf8 (SequenceFileTests.fastq 20 records)
                    "2bit", SequenceFileTests.twoBit false 0 records
                    "long 2bit", SequenceFileTests.twoBit true 1 records
                    "gzip", gzip (utf8 (SequenceFileTests.fasta 20 records))
                ] do
                survives name bytes (fun path -> Masking(path).Pack() |> ignore)
            for name, _, header, row in AnnotationTests.layouts do
                survives name (utf8 (AnnotationTests.write (header, row) AnnotationTests.repeats)) (fun path ->
                    Extraction.Run(AnnotationTests.genome, path, AnnotationTests.alus) |> ignore)
            for name, text in ("observations", [ "5"; "17"; "5" ]) :: HistogramTests.forms do
                survives name (utf8 (lines text)) (fun path -> SpectrumTable.Read path |> ignore)
            survives "text" (utf8 "It is a truth, élan.\n") (fun path -> TextFile.ReadLines path |> Seq.iter ignore)
            let packed = gzip (utf8 (SequenceFileTests.fasta 20 records))

            property
                "damaged gzip is never misread"
                300
                (Gen.zip (Gen.choose (2, packed.Length - 1)) (Gen.choose (1, 255)))
                (fun (at, flip) ->
                    try
                        SequenceFileTests.read (fileOfBytes (Array.updateAt at (packed[at] ^^^ byte flip) packed))
                        |> equal records
                    with :? InputException ->
                        ())
        ]
