module HistogramTests

open Expecto
open FsCheck.FSharp
open SelfishDna.Formats
open SelfishDna.FSharp
open SelfishDna.Spectra
open Support

let read path =
    withWarnings (fun warn -> [ for spectrum in SpectrumTable.Read(path, warn).Spectra -> rows spectrum ])

let expected = [ [ 1, 1234567.0; 2, 4321.0; 5, 1.0 ] ]

let forms =
    [
        "our table",
        [
            "# selfishdna spectrum table, format 1"
            "k\ts\tn"
            "21\t1\t1234567"
            "21\t2\t4321"
            "21\t5\t1"
        ]
        "Jellyfish", [ "1 1234567"; "2 4321"; "5 1" ]
        "KMC", [ "1\t1234567"; "2\t4321"; "3\t0"; "4\t0"; "5\t1" ]
        "CSV", [ "abundance,count"; "1,1234567"; "2,4321"; "5,1" ]
        "CSV with a title, quotes and thousands",
        [
            "2024 results,"
            ","
            "\"s\",\"n\""
            "\"1\",\"1,234,567\""
            "\"2\",\"4,321\""
            "\"5\",\"1\""
        ]
        "German CSV", [ "sep=;"; "Häufigkeit;Anzahl"; "1;1.234.567"; "2;4.321"; "5;1,00" ]
        "CSV the other way round, with a further column",
        [ "count,note,abundance"; "1.234567E+06,,1"; "4321,x,2"; "1,,5" ]
        "pandas", [ ",n,s"; "0,1234567.0,1"; "1,4321.0,2"; "2,1.0,5" ]
    ]

let genSpectra =
    let count =
        Gen.oneof
            [
                Gen.choose (1, 2_000_000_000) |> Gen.map float
                Gen.choose (-690, 60) |> Gen.map (float >> exp)
                Gen.choose (1, 999_999) |> Gen.map (fun n -> float n / 1000.0)
            ]

    Gen.zip (Gen.choose (1, 2_000_000_000)) count
    |> genList 1 10
    |> genList 1 3
    |> Gen.map (List.mapi spectrumOf)

[<Tests>]
let tests =
    testList
        "histograms"
        [
            for name, text in forms do
                test $"%s{name} reads the same however it is saved" {
                    for _, bytes in savedForms (lines text) do
                        fst (read (fileOfBytes bytes)) |> equal expected
                }
            test "one observation a line, with zeros left out" {
                let spectra, warnings = read (fileOf (lines [ "count"; "3"; "0"; "1"; "3" ]))
                equal [ [ 1, 1.0; 3, 2.0 ] ] spectra
                contains "zero" warnings
            }
            property "our table reads back exactly" 100 genSpectra (fun spectra ->
                let path = freshPath ()
                OutputFile.WriteText(path, SpectrumTable(spectra, [ "two\nlines" ], true).Write)
                let table = SpectrumTable.Read path

                (List.ofSeq table.Spectra, List.ofSeq table.Notes, table.Canonical)
                |> equal (spectra, [ "two lines" ], true))
            test "two spectra of one k cannot share a table" {
                refusesParameter "spectra" (fun () ->
                    Spectrum.save (freshPath ()) [] [ Spectrum(5, []); Spectrum(5, []) ])
            }
            test "an empty table reads back" {
                let path = freshPath ()
                Spectrum.save path [] [ Spectrum(5, []) ]
                Spectrum.read path |> equal []
            }
            test "Jellyfish's form is written" {
                let path = freshPath ()
                Spectrum.saveJellyfish path (spectrumOf 21 [ 1, 3e15; 20_000, 1.0 ])
                System.IO.File.ReadAllText path |> equal "1 3000000000000000\n20000 1\n"
            }
            test "the damage of the peers' defaults is recognised, and none is seen in a whole histogram" {
                let warnings text = snd (read (fileOf (lines text)))
                warnings [ "1 90"; "9000 1"; "10001 17" ] |> contains "Jellyfish pools"

                let kmc =
                    warnings [ for s in 2..255 -> $"%d{s}\t%d{if s = 255 then 900 else 100 / s}" ]

                for part in [ "saturate"; "-ci1"; "canonical" ] do
                    contains part kmc

                warnings [ "1 90"; "2 9"; "10001 1"; "20000 1" ] |> equal ""
            }
            for name, text, part in
                [
                    "a damaged row", [ "1 5"; "2 x" ], "line 2"
                    "a damaged first row", [ "1\tmany"; "2\t3" ], "line 1"
                    "a first row without its abundance", [ "s,n"; "n/a,5"; "2,3" ], "line 2"
                    "a spreadsheet error", [ "1,5"; "#DIV/0!,3" ], "line 2"
                    "swapped columns", [ "90 1"; "30 2"; "4 3" ], "second column rises"
                    "an empty column", [ "s,n"; "1,"; "2," ], "expected 2 columns"
                    "a negative count", [ "1,5"; "2,-3" ], "line 2"
                    "a fraction", [ "1 0.75"; "2 0.25" ], "whole number"
                    "an ambiguous number", [ "k;s;n"; "21;1;1.234" ], "may be a fraction or a number of thousands"
                    "an abundance twice", [ "1 5"; "1 6" ], "second row"
                    "unnamed columns", [ "1 2 3" ], "3 columns"
                    "a later format", [ "# selfishdna spectrum table, format 2"; "k\ts\tn" ], "Update"
                    "sequences", [ ">a"; "ACGT" ], "Count them first"
                    "prose", [ "no numbers here" ], "no rows"
                ] do
                test $"%s{name} is refused" { refusesInput part (fun () -> read (fileOf (lines text))) }
        ]
