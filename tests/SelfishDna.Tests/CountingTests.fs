module CountingTests

open System
open System.Runtime.Intrinsics
open Expecto
open FsCheck.FSharp
open SelfishDna.Counting
open SelfishDna.FSharp
open SelfishDna.Sequences
open SelfishDna.Spectra
open Support

/// The counter's plain twin: a dictionary of strings.
let plainCount canonical k (sequences: string list) =
    let kmers =
        seq {
            for letters in List.map (fun (text: string) -> text.ToUpperInvariant()) sequences do
                for start in 0 .. letters.Length - k do
                    let kmer = letters.Substring(start, k)

                    if Seq.forall (fun (letter: char) -> "ACGT".Contains letter) kmer then
                        if canonical then
                            min kmer (reverseComplement kmer)
                        else
                            kmer
        }

    Spectrum.OfAbundances(k, [ for _, count in Seq.countBy id kmers -> int64 count ])

/// Stretches of one element on either strand, with palindromes, tandem repeats, poly-A, N and lower case between them.
let genSequences =
    gen {
        let! element = genText "ACGT" 20 300

        let stretch =
            Gen.zip (Gen.choose (0, 10)) (Gen.choose (0, 300))
            |> Gen.map (fun (start, length) -> element[start .. start + length])

        let piece =
            Gen.frequency
                [
                    5, stretch
                    2, Gen.map reverseComplement stretch
                    1, stretch |> Gen.map (fun half -> half + reverseComplement half)
                    1, Gen.map2 String.replicate (Gen.choose (1, 150)) (Gen.elements [ "A"; "AT"; "CG"; "T"; "ACGTT" ])
                    3, genText "ACGTacgtNR" 0 6
                ]

        return! genList 0 4 piece |> Gen.map (String.concat "") |> genList 0 25
    }

let genKs =
    Gen.frequency
        [
            3, Gen.choose (1, 34)
            2, Gen.elements [ 28; 29; 30; 31; 32; 33; 50; 63; 64; 65; 127; 128; 129; 255; 256; 257 ]
            1, Gen.choose (1, 300)
        ]
    |> fun k -> Gen.oneof [ genList 1 1 k; genList 2 5 k ]

let genSettings intrinsics =
    gen {
        let! canonical = Gen.elements [ false; true ]
        let! threads = Gen.elements [ 1; 1; 2; 5 ]

        let! passSize =
            Gen.elements [ Nullable(); Nullable(); Nullable 2000L; Nullable 150L ]

        let! width =
            Gen.elements [ Nullable(); Nullable 1; Nullable 3; Nullable 6; Nullable 7 ]

        let! positionBits = Gen.elements [ 19; 28; 33; 40 ]

        return
            CountSettings(
                Canonical = canonical,
                Threads = threads,
                Intrinsics = intrinsics,
                PassSize = passSize,
                BucketWidth = width,
                MinPositionBits = positionBits
            )
    }

let agrees (sequences, ks, settings: CountSettings) =
    Spectrum.countWith settings ks (pack sequences)
    |> List.map rows
    |> equal
        [
            for k in List.sort (List.distinct ks) -> rows (plainCount settings.Canonical k sequences)
        ]

let alus =
    lazy (Sequences.readPacked (inRepository "verification/data/chr20.alu.fa.gz"))

[<Tests>]
let tests =
    testList
        "counting"
        [
            property
                "the portable counter equals a dictionary"
                200
                (Gen.zip3 genSequences genKs (genSettings false))
                agrees
            property
                "the vectorised counter equals a dictionary"
                300
                (Gen.zip3 genSequences genKs (genSettings true))
                agrees
            property "both ways to pack a word equal the plain one" 100 (genText "ACGT" 32 32) (fun letters ->
                let codes = [| for letter in letters -> byte ("ACGT".IndexOf letter) |]
                let plain = Array.fold (fun word code -> word <<< 2 ||| uint64 code) 0UL codes

                (Nucleotides.PackCodes(Vector256.Create<byte> codes),
                 Nucleotides.PackPortably(Vector256.Create<byte> codes))
                |> equal (plain, plain))
            for strand, canonical in [ "forward", false; "canonical", true ] do
                test $"the Alus of chr20 give Jellyfish's spectra, %s{strand}" {
                    let expected =
                        Spectrum.read (inRepository $"tests/reference/chr20.alu.%s{strand}.tsv.gz")

                    for intrinsics in [ true; false ] do
                        Spectrum.countWith
                            (CountSettings(Canonical = canonical, Intrinsics = intrinsics))
                            (expected |> List.map _.K)
                            alus.Value
                        |> equal expected

                    Spectrum.countWith
                        (CountSettings(Canonical = canonical, MaxMemory = (110L <<< 20)))
                        [ 40 ]
                        alus.Value
                    |> equal (List.filter (fun (s: Spectrum) -> s.K = 40) expected)
                }
            test "the committed spectrum of chr20 is Jellyfish's" {
                Spectrum.read (inRepository "verification/data/chr20.k40.tsv")
                |> equal (Spectrum.read (inRepository "tests/reference/chr20.genome.k40.tsv"))
            }
            test "other letters and the ends of records break the window" {
                let sequences = pack [ "ACGTacgtNACGRACGNACG"; "TAC" ]
                rows (Spectrum.count 3 sequences) |> equal [ 1, 1.0; 2, 2.0; 5, 1.0 ]

                Spectrum.countWith (CountSettings(Canonical = true)) [ 3 ] sequences
                |> List.map rows
                |> equal [ [ 3, 1.0; 7, 1.0 ] ]
            }
            test "s has no ceiling" {
                pack [ String('G', 20_004) ]
                |> Spectrum.count 5
                |> rows
                |> equal [ 20_000, 1.0 ]
            }
            test "every k of a record has its windows" {
                pack [ SelfishDna.Model.Ancestor.AluSx.Letters[..99] ]
                |> Spectrum.countAll [ 1..101 ]
                |> List.map _.Mass
                |> equal [ for k in 1..101 -> float (101 - k) ]
            }
            test "a long tandem repeat is the same at any thread count" {
                for threads in [ 1; 2; 16 ] do
                    pack [ String.replicate 70_000 "ACGTT" ]
                    |> Spectrum.countWith (CountSettings(Threads = threads)) [ 5; 40 ]
                    |> List.map rows
                    |> equal [ [ 69_999, 4.0; 70_000, 1.0 ]; [ 69_992, 4.0; 69_993, 1.0 ] ]
            }
            test "impossible requests are named" {
                refusesParameter "k" (fun () -> Spectrum.count 0 (pack [ "A" ]))
                refusesParameter "k" (fun () -> Spectrum.count 10_001 (pack [ "A" ]))

                refusesParameter "max-memory" (fun () ->
                    Spectrum.countWith (CountSettings(MaxMemory = 1000L)) [ 5 ] (pack [ "A" ]))
            }
            test "words ignore case and punctuation, and Gutenberg's frame" {
                fileOf "It's the THE, the_end; it’s 42 élan"
                |> Spectrum.words
                |> rows
                |> equal [ 1, 2.0; 2, 1.0; 3, 1.0 ]

                let framed =
                    lines
                        [
                            "licence"
                            "*** START OF THE PROJECT GUTENBERG EBOOK ***"
                            "a a"
                            "*** END OF THE PROJECT GUTENBERG EBOOK ***"
                            "more"
                        ]

                SelfishDna.Formats.TextFile.ReadLines(fileOf framed)
                |> List.ofSeq
                |> equal [ "a a" ]
            }
        ]
