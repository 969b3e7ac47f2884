/// The sequences and histograms of other tools, beyond those in tests/cases.
module PeerFileTests

open Expecto
open SelfishDna.Formats
open Support

let genBank =
    [
        "LOCUS       XX000001                  14 bp    DNA     linear   UNK 01-JAN-2000"
        "DEFINITION  An invented element."
        "VERSION     XX000001.2"
        "FEATURES             Location/Qualifiers"
        "     CDS             1..9"
        "                     /translation=\"MKV\""
        "ORIGIN"
        "        1 acgtacgtnn acgt"
        "//"
        "LOCUS       second 2 bp DNA"
        "ORIGIN      "
        "        1 tt"
        "//"
    ]

let embl =
    [
        "CC   A library."
        "XX"
        "ID   DF9900001; SV 1; linear; DNA; STD; UNC; 6 BP."
        "NM   AluQ"
        "CC        Type: SINE"
        "CC        SubType: Alu"
        "SQ   Sequence 6 BP;"
        "     acgtac       6"
        "//"
        "ID   MIRq     repbase;    DNA;    2 BP."
        "SQ   Sequence 2 BP;"
        "     tt       2"
        "//"
    ]

let stockholm =
    [
        "# STOCKHOLM 1.0"
        "#=GF ID fam-1"
        "a:1-6  AC.G"
        "#=GR a:1-6 PP 99.9"
        "b:1-5  A-TG"
        ""
        "a:1-6  TAC"
        "b:1-5  T~C"
        "//"
        "# STOCKHOLM 1.0"
        "c  GG"
        "//"
    ]

let sequenceFiles =
    [
        "GenBank", genBank, [ "XX000001.2", "acgtacgtnnacgt"; "second", "tt" ]
        "EMBL", embl, [ "AluQ#SINE/Alu", "acgtac"; "MIRq", "tt" ]
        "Stockholm", stockholm, [ "fam-1::a:1-6", "ACGTAC"; "fam-1::b:1-5", "ATGTC"; "c", "GG" ]
    ]

let histex title rows =
    [
        $"Histogram of %s{title} of family"
        "  Input: 1,234 40-mers"
        "     Freq:        Count   Cum. %"
    ]
    @ rows

/// Name, lines, k, whether the counts are canonical, and part of the warning.
let reports =
    [
        "Histex with a pooled row",
        histex "unique 40-mers" [ " >=     5:   1   0.1%"; "   2:   30   9.0%"; "   1:   900 100.0%" ],
        (40, true, "the row 5 pools all larger")
        "Histex of occurrences",
        histex "40-mer instances" [ "   5:   5   0.1%"; "   2:   60   9.0%"; "   1:   900 100.0%" ],
        (40, true, "")
        "ntCard's early form", [ "F1\t965"; "F0\t931"; "f1\t900"; "f2\t30"; "f5\t1" ], (0, true, "estimates")
        "ntCard's one table", [ "k\tf\tn"; "25\t1\t900"; "25\t2\t30"; "25\t5\t1" ], (25, true, "estimates")
        "KAT's early form", [ "# XLabel:K27 multiplicity"; "###"; "1 900"; "2 30"; "5 1" ], (27, false, "canonical")
        "meryl's statistics",
        [
            "Found 1 command tree."
            "Number of 21-mers that are:"
            "  unique   900  (exactly one instance)"
            "--------- ------------"
            "  1  900  0.96  0.93  1036.2"
            "  2   30  0.99  0.99  2072.5"
            "  5    1  1.00  1.00  5181.3"
        ],
        (21, false, "canonical")
    ]

let warnings text =
    snd (HistogramTests.read (fileOf (lines text)))

[<Tests>]
let tests =
    testList
        "peers' files"
        [
            for name, text, expected in sequenceFiles do
                test $"%s{name} is read, however it is saved" {
                    for _, bytes in savedForms (lines text) do
                        SequenceFileTests.read (fileOfBytes bytes) |> equal expected
                }

                test $"%s{name} that is cut within a record is refused" {
                    for last in 2 .. text.Length - 1 do
                        if text[last] <> "//" then
                            refusesInput "cut short" (fun () -> SequenceFileTests.read (fileOf (lines text[..last])))
                }
            test "a record without letters, and an alignment that has lost a row, are refused" {
                refusesInput "has no sequence" (fun () ->
                    SequenceFileTests.read (fileOf (lines [ genBank.Head; "CONTIG  join(A:1..14)"; "//" ])))

                refusesInput "differ in length" (fun () ->
                    SequenceFileTests.read (fileOf (lines (List.removeAt 7 stockholm))))
            }
            test "an ancestor's ambiguous letters become bases that they stand for, and make neither CpGs nor repeats" {
                let known = String.replicate 100 "AT"
                let path = fileOf (lines [ ">a"; known; "CRYGw"; String.replicate 150 "N" ])

                let ancestor, said =
                    withWarnings (fun warn -> SequenceFile.ReadAncestor(path, warn))

                Expect.isMatch ancestor.Letters $"^%s{known}CATG[AT]" "the codes' bases"
                isTrue "no CpG" (not (ancestor.Letters.Contains "CG"))
                ancestor.Letters[205..] |> Seq.windowed 15 |> Set |> Set.count |> equal 136
                contains "153 of the ancestor's 355 letters" said

                snd (withWarnings (fun warn -> SequenceFile.ReadLibrary(path, warn)))
                |> contains "ambiguous"

                refusesInput "unmasked" (fun () -> SequenceFile.ReadAncestor(fileOf ">a\nANNN\n"))
            }
            for name, text, (k, canonical, warning) in reports do
                test $"%s{name} is read, however it is saved, and again from our table" {
                    for _, bytes in savedForms (lines text) do
                        let table, said =
                            withWarnings (fun warn -> SpectrumTable.Read(fileOfBytes bytes, warn))

                        let saved = freshPath ()
                        OutputFile.WriteText(saved, table.Write)
                        contains warning said

                        for read in [ table; SpectrumTable.Read saved ] do
                            (List.ofSeq read.Spectra, read.Canonical)
                            |> equal ([ spectrumOf k [ 1, 900.0; 2, 30.0; 5, 1.0 ] ], canonical)
                }
            for options, text, part in
                [
                    "-h 10", [ "1 900"; "2 90"; "9 27"; "10 23"; "11 211" ], "--high 10 pools"
                    "-h 1000", [ "1 900"; "2 90"; "700 1"; "1001 1" ], "--high 1000 pools"
                    "-h 7", [ "1 900"; "2 90"; "7 9"; "8 50" ], "pool all larger"
                    "-l 5", [ "4 990"; "5 10"; "6 7" ], "--low"
                    "-i 2", [ "0 900"; "2 120"; "4 27" ], "steps of 2"
                    "-l 5 -i 3", [ "2 990"; "5 22"; "8 9"; "14 3" ], "steps of 3"
                ] do
                test $"jellyfish histo %s{options} is recognised" { warnings text |> contains part }
            test "the spectra of real Alus, which are whole, get no warning" {
                for spectrum in SpectrumTable.Read(inRepository "tests/reference/chr20.alu.forward.tsv.gz").Spectra do
                    if spectrum.K >= 10 then
                        warnings [ for s, n in rows spectrum -> $"%d{s} %d{int64 n}" ] |> equal ""
            }
        ]
