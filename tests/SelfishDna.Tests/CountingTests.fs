module CountingTests

// Pointers, to call the sort.
#nowarn "9"

open System
open System.Runtime.Intrinsics
open Expecto
open FsCheck.FSharp
open Microsoft.FSharp.NativeInterop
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
            2,
            Gen.elements
                [
                    28
                    29
                    30
                    31
                    32
                    33
                    36
                    38
                    39
                    40
                    50
                    63
                    64
                    65
                    127
                    128
                    129
                    255
                    256
                    257
                ]
            1, Gen.choose (1, 300)
        ]
    |> fun k -> Gen.oneof [ genList 1 1 k; genList 2 5 k ]

let genSettings kernel =
    gen {
        let! canonical = Gen.elements [ false; true ]
        let! threads = Gen.elements [ 1; 1; 2; 5 ]

        let! passSize =
            Gen.elements [ Nullable(); Nullable(); Nullable 2000L; Nullable 150L ]

        let! width =
            Gen.elements [ Nullable(); Nullable 1; Nullable 3; Nullable 6; Nullable 7 ]

        let! carry = Gen.elements [ Nullable false; Nullable true ]
        let! positionBits = Gen.elements [ 19; 28; 33; 40 ]

        return
            CountSettings(
                Canonical = canonical,
                Threads = threads,
                Kernel = kernel,
                Carry = carry,
                PassSize = passSize,
                BucketWidth = width,
                MinPositionBits = positionBits
            )
    }

/// The induced counter, with batches and passes so small that these inputs take every path of a large one.
let genInduced kernel =
    gen {
        let k =
            Gen.frequency [ 2, Gen.choose (1, 22); 3, Gen.choose (8, 127); 1, Gen.constant 127 ]

        let! ks = Gen.oneof [ genList 1 1 k; genList 2 6 k ]
        let! sequences = genSequences
        let! settings = genSettings kernel
        let! batch = Gen.elements [ Nullable(); Nullable 1; Nullable 7 ]
        let! excerpts = Gen.elements [ 0; 0; 2; 9; 300 ]

        return
            sequences,
            ks,
            CountSettings(
                Induce = true,
                Canonical = settings.Canonical,
                Threads = settings.Threads,
                Kernel = kernel,
                PassSize = settings.PassSize,
                MinPositionBits = settings.MinPositionBits,
                SeedBatch = batch,
                Excerpts = excerpts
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

let jellyfish strand =
    Spectrum.read (inRepository $"tests/reference/chr20.alu.%s{strand}.tsv.gz")

/// Few or many different values, the extremes among them, in any order or sorted.
let genItems =
    gen {
        let any =
            Gen.map2
                (fun high low -> (int64 high <<< 34) + int64 low)
                (Gen.choose (0, (1 <<< 30) - 1))
                (Gen.choose (0, 9))

        let! values =
            Gen.frequency [ 9, any; 1, Gen.elements [ Int64.MinValue; Int64.MaxValue; 0L; -1L ] ]
            |> genList 1 200

        let! length = Gen.oneof [ Gen.choose (0, 70); Gen.choose (0, 1500) ]
        let! arrange = Gen.elements [ id; Array.sort; Array.sortDescending ]
        return! Gen.arrayOfLength length (Gen.elements values) |> Gen.map arrange
    }

/// The items around those sorted belong to other threads, and must stay as they are.
let sortsInPlace kernel (items: int64[]) =
    let guard = Array.create 64 42L
    let all = Array.concat [ guard; items; guard ]
    use first = fixed &all[guard.Length]
    let start = NativePtr.ofNativeInt<uint64>(NativePtr.toNativeInt first)

    match kernel with
    | Kernel.Avx512 -> ItemSort<Avx512Kernel, Vector512<int64>>.Sort(start, items.Length, 0UL)
    | Kernel.Avx2 -> ItemSort<Avx2Kernel, Vector256<int64>>.Sort(start, items.Length, 0UL)
    | _ -> ItemSort<PortableKernel, Vector128<int64>>.Sort(start, items.Length, 0UL)

    equal (Array.concat [ guard; Array.sort items; guard ]) all

[<Tests>]
let tests =
    testList
        "counting"
        [
            for kernel in Enum.GetValues<Kernel>() do
                // A kernel that this processor cannot run is reported as skipped.
                (if Kernels.CanRun kernel then testList else ptestList)
                    $"the kernel %A{kernel}"
                    [
                        property
                            "counts as a dictionary does"
                            200
                            (Gen.zip3 genSequences genKs (genSettings kernel))
                            agrees
                        property "induces what a dictionary counts" 300 (genInduced kernel) agrees
                        property "sorts as Array.sort does" 300 genItems (sortsInPlace kernel)
                        for strand, canonical in [ "forward", false; "canonical", true ] do
                            test $"gives Jellyfish's spectra for the Alus of chr20, %s{strand}" {
                                let expected = jellyfish strand

                                for carry in [ false; true ] do
                                    Spectrum.countWith
                                        (CountSettings(
                                            Canonical = canonical,
                                            Kernel = kernel,
                                            Induce = false,
                                            Carry = carry
                                        ))
                                        (expected |> List.map _.K)
                                        alus.Value
                                    |> equal expected

                                for excerpts in [ 0; 5000 ] do
                                    Spectrum.countWith
                                        (CountSettings(Canonical = canonical, Kernel = kernel, Excerpts = excerpts))
                                        (expected |> List.map _.K)
                                        alus.Value
                                    |> equal expected

                                // The widest bucket, after which an item holds just the rest of a 40-mer.
                                Spectrum.countWith
                                    (CountSettings(
                                        Canonical = canonical,
                                        Kernel = kernel,
                                        Induce = false,
                                        BucketWidth = 8
                                    ))
                                    [ 40 ]
                                    alus.Value
                                |> equal (List.filter (fun (s: Spectrum) -> s.K = 40) expected)
                            }
                    ]
            property "both ways to pack a word equal the plain one" 100 (genText "ACGT" 32 32) (fun letters ->
                let codes = [| for letter in letters -> byte ("ACGT".IndexOf letter) |]
                let plain = Array.fold (fun word code -> word <<< 2 ||| uint64 code) 0UL codes

                (Nucleotides.PackCodes(Vector256.Create<byte> codes),
                 Nucleotides.PackPortably(Vector256.Create<byte> codes))
                |> equal (plain, plain))
            for strand, canonical in [ "forward", false; "canonical", true ] do
                test $"the Alus of chr20 give Jellyfish's spectrum in little memory, %s{strand}" {
                    let expected = jellyfish strand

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
