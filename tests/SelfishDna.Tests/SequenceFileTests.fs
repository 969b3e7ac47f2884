module SequenceFileTests

open System
open System.IO
open System.Text.RegularExpressions
open Expecto
open FsCheck.FSharp
open SelfishDna.Formats
open SelfishDna.FSharp
open SelfishDna.Sequences
open Support

let read path =
    [ for record in SequenceFile.Read path -> record.Name, record.Letters ]

let fasta width (records: (string * string) list) =
    lines
        [
            for name, letters in records do
                yield ">" + name + " a description"
                yield! Seq.chunkBySize width letters |> Seq.map String
        ]

/// Qualities start with the characters that begin headers.
let fastq width (records: (string * string) list) =
    let wrap (text: string) =
        Seq.chunkBySize width text |> Seq.map String

    lines
        [
            for name, letters in records do
                yield "@" + name
                yield! wrap letters
                yield "+"
                yield! wrap (String.init letters.Length (fun i -> string ("@>+"[i % 3])))
        ]

let twoBit bigEndian version (records: (string * string) list) =
    let ordered (bytes: byte[]) =
        if bigEndian then Array.rev bytes else bytes

    let word (value: int) = ordered (BitConverter.GetBytes value)

    let blocks pattern (letters: string) =
        let found = List.ofSeq (Regex.Matches(letters, pattern))

        Array.concat (
            word found.Length :: [ for block in found -> word block.Index ]
            @ [ for block in found -> word block.Length ]
        )

    let body (_, letters: string) =
        let code i =
            if i < letters.Length then
                max 0 ("TCAG".IndexOf(Char.ToUpperInvariant letters[i]))
            else
                0

        let packed =
            [|
                for i in 0..4 .. letters.Length - 1 ->
                    byte (code i * 64 + code (i + 1) * 16 + code (i + 2) * 4 + code (i + 3))
            |]

        Array.concat
            [
                word letters.Length
                blocks "[Nn]+" letters
                blocks "[a-z]+" letters
                word 0
                packed
            ]

    let bodies = List.map body records

    let first =
        16
        + List.sumBy (fun (name: string, _) -> 1 + name.Length + 4 * (1 + version)) records

    let offset (at: int) =
        if version = 1 then
            ordered (BitConverter.GetBytes(int64 at))
        else
            word at

    let index =
        Seq.map2
            (fun (name: string, _) at -> Array.concat [ [| byte name.Length |]; utf8 name; offset at ])
            records
            (List.scan (fun at (b: byte[]) -> at + b.Length) first bodies)

    Array.concat
        [
            word 0x1A412743
            word version
            word records.Length
            word 0
            yield! index
            yield! bodies
        ]

/// A gzip member with bgzip's extra field.
let bgzipBlock (bytes: byte[]) =
    let plain = gzip bytes

    Array.concat
        [
            [| 0x1Fuy; 0x8Buy; 8uy; 4uy |]
            plain[4..9]
            [| 6uy; 0uy; 66uy; 67uy; 2uy; 0uy |]
            BitConverter.GetBytes(uint16 (plain.Length + 7))
            plain[10..]
        ]

let genRecords =
    Gen.zip (genText "abcXYZ019_.|" 1 8) (Gen.oneof [ genText "ACGTacgtNn" 0 200; genText "Nnac" 0 20 ])
    |> genList 1 6

/// Lines of any length and ending, most of which can be joined without a closer look.
let genLines =
    let line =
        Gen.frequency
            [
                8, genText "ACGTacgtNn" 1 100
                1, genText "ACGTRy " 0 70
                1, Gen.elements [ ""; ";ACGT"; ">ACGT" ]
            ]

    Gen.zip line (Gen.elements [ "\n"; "\n"; "\r\n"; "\r" ]) |> genList 1 30

let two = [ "a", "ACGTACCGGT"; "b", "nnACGTRY" ]

[<Tests>]
let tests =
    testList
        "sequence files"
        [
            for format, text in [ "FASTA", fasta 5 two; "FASTQ", fastq 100 two ] do
                for form, bytes in savedForms text do
                    test $"%s{format} saved as %s{form}" { read (fileOfBytes bytes) |> equal two }
            property
                "FASTA, FASTQ and 2bit read back"
                100
                (Gen.zip genRecords (Gen.choose (1, 90)))
                (fun (records, width) ->
                    let written = freshPath () + ".gz"
                    Sequences.save written [ for name, letters in records -> SequenceRecord(name, letters) ]

                    let twoBits =
                        [
                            for bigEndian, version in List.allPairs [ false; true ] [ 0; 1 ] ->
                                fileOfBytes (twoBit bigEndian version records)
                        ]

                    for path in
                        [ written; fileOf (fasta width records); fileOf (fastq width records) ]
                        @ twoBits do
                        read path |> equal records

                        Sequences.readPacked path
                        |> Spectrum.count 4
                        |> equal (CountingTests.plainCount false 4 (List.map snd records)))
            property "FASTA reads as it does line by line, and an error names its line" 300 genLines (fun rows ->
                let text = ">a\n" + String.concat "" [ for line, ending in rows -> line + ending ]
                let split = Regex.Split(text, "\r\n|\r|\n")

                let expected =
                    split
                    |> Seq.filter (fun line -> not (line.StartsWith ';'))
                    |> Seq.map (fun line -> if line.StartsWith '>' then ">" else line.Replace(" ", ""))
                    |> String.concat ""

                read (fileOf text)
                |> List.map (fun (_, letters) -> ">" + letters)
                |> String.concat ""
                |> equal expected

                refusesInput $"line %d{split.Length}: '!'" (fun () -> read (fileOf (text + "AC!" + String('A', 40)))))
            test "lines and blocks longer than the buffers" {
                let long =
                    [
                        "long", String.replicate 30_000 "ACGTtgcaN" + String('n', 200_000) + "ACGT"
                        "next", "GG"
                    ]

                for bytes in
                    [
                        utf8 (fasta 1_000_000 long)
                        utf8 ((fasta 61 long).Replace("\n", "\r\n"))
                        gzip (utf8 (fastq 1_000_000 long))
                        twoBit false 0 long
                    ] do
                    isTrue "same" (read (fileOfBytes bytes) = long)
            }
            test "windows cross line ends, comments and spaces" {
                (Sequences.readPacked (fileOf ";note\n>a\nACG TA\n;note\nCCGGT\n")
                 |> Spectrum.count 5)
                    .Mass
                |> equal 6.0
            }
            test "files joined with their byte-order marks" {
                fileOf "\uFEFF>a\nAC\n\uFEFF>b\nGT\n" |> read |> equal [ "a", "AC"; "b", "GT" ]
            }
            test "U is T and gaps are removed, each with a warning" {
                let records, warnings =
                    withWarnings (fun warn ->
                        [
                            for record in SequenceFile.Read(fileOf ">a\nAC-GU\nu..A\n", warn) -> record.Letters
                        ])

                equal [ "ACGTtA" ] records
                contains "line 2: U is read as T" warnings
                contains "gaps" warnings
            }
            test "all gzip members are read, also past an empty one" {
                let parts = [ utf8 ">a\nAC"; [||]; utf8 "GT\n>b\nTT\n" ]

                for bytes in
                    [
                        Array.concat (List.map gzip parts)
                        Array.concat (List.map bgzipBlock (parts @ [ [||] ]))
                    ] do
                    read (fileOfBytes bytes) |> equal [ "a", "ACGT"; "b", "TT" ]
            }
            test "gzip cut anywhere is an error, and so is bgzip cut between blocks" {
                let whole = gzip (utf8 (fasta 60 [ "a", SelfishDna.Model.Ancestor.AluSx.Letters ]))

                for length in 2 .. whole.Length - 1 do
                    refusesInput "cut short" (fun () -> read (fileOfBytes whole[.. length - 1]))

                refusesInput "cut short" (fun () -> read (fileOfBytes (bgzipBlock (utf8 ">a\nACGT\n"))))
            }
            for name, bytes, part in
                [
                    "protein", utf8 ">p\nACGT\nMKVLEEF\n", "line 3: 'L' is not a nucleotide, so this looks like protein"
                    "an error page", utf8 "\n<!DOCTYPE html><html>404</html>", "HTML"
                    "an empty file", [||], "empty"
                    "an empty gzip file", gzip [||], "empty"
                    "a bare sequence", utf8 "ACGT\n", "line 1: expected a FASTA header"
                    "files joined without a newline", utf8 ">a\nACGT>b\nAC\n", "middle of a line"
                    "a zip archive", utf8 "PK\003\004rest", "zip"
                    "a short quality", utf8 "@a\nACGT\n+\nII\n", "quality"
                    "a FASTQ record without its end", utf8 "@a\nACGT\n", "'+'"
                    "an endless name", utf8 (">" + String('x', 10_001) + "\nA\n"), "longer than 10000"
                    "an endless header", utf8 (">a " + String('x', 1 <<< 21)), "line 1: the line is longer"
                    "2bit with absurd counts",
                    Array.append (twoBit false 0 two).[..7] (Array.create 20 255uy),
                    "declares 4294967295 records"
                    "2bit cut short", (twoBit true 1 two).[..60], "cut short"
                ] do
                test $"%s{name} is refused" { refusesInput part (fun () -> read (fileOfBytes bytes)) }
            test "a missing file and a folder are refused" {
                refusesInput "no such file" (fun () -> read (freshPath ()))
                refusesInput "folder" (fun () -> read scratch)
            }
            test "a failed write leaves the old file and nothing else" {
                let folder = Directory.CreateDirectory(freshPath ()).FullName
                let path = Path.Combine(folder, "out.fa")
                File.WriteAllText(path, "old")
                refusesInput "protein" (fun () -> Sequences.save path (Sequences.read (fileOf ">a\nACGT\n>b\nEEE\n")))
                (File.ReadAllText path, Directory.GetFiles folder) |> equal ("old", [| path |])
            }
        ]
