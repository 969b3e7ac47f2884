/// Measuring the mutation, and fitting with it.
module MeasuredFitTests

open System
open System.IO
open System.Text.Json.Nodes
open Expecto
open MathNet.Numerics.Statistics
open SelfishDna.Alignment
open SelfishDna.FSharp
open SelfishDna.Inference
open SelfishDna.Model
open SelfishDna.Sequences
open SelfishDna.Simulation
open Support

let real = RealMutationTests.real

let randomLetters length seed =
    (Seq.head (Simulator.RandomSequences([ length ], seed))).Letters

let other = Ancestor("other", randomLetters 250 7L)

let family ancestor mutation copies =
    SimulationSettings(
        History = History(5000L, 1.0, 0.05, 0.03),
        Ancestor = ancestor,
        Mutation = mutation,
        SampleSize = (copies: int)
    )
    |> Simulation.run
    |> _.Records()
    |> List.ofSeq

let settings () =
    FitSettings(Elements = 5000L, Simulations = 200)

/// Pieces of 120 bases or more between unrelated ends, every other one on the reverse strand.
let shattered (copies: SequenceRecord list) =
    copies
    |> List.mapi (fun i copy ->
        let length = min copy.Length (120 + i * 37 % 150)
        let piece = copy.Letters.Substring(i * 53 % (copy.Length - length + 1), length)

        let letters =
            randomLetters 30 (int64 (2 * i + 100))
            + piece
            + randomLetters 30 (int64 (2 * i + 101))

        SequenceRecord(copy.Name, (if i % 2 = 0 then letters else reverseComplement letters)))

let saved copies =
    let path = freshPath ()
    Sequences.save path copies
    path

let within4 name truth (value: float) (error: float) =
    isTrue
        $"%s{name}: %g{value} +/- %g{error} against %g{truth}"
        (abs (value - truth) < 4.0 * error && error < 0.2 * truth)

[<Tests>]
let tests =
    testList
        "measured fits"
        [
            test "the rates of fragments on both strands are found within 4 standard errors" {
                let measured =
                    (Estimators.mutation Ancestor.AluSx (shattered (family Ancestor.AluSx real 1500))).Value

                within4 "kappa" 4.0 measured.Model.Kappa measured.KappaError
                within4 "CpG rate" 11.0 measured.Model.ExtraCpgRate measured.CpgRateError.Value
                within4 "GC ratio" 1.8 measured.Model.GcRatio measured.GcRatioError
                within4 "indel rate" 0.1 measured.Model.IndelRate measured.IndelRateError
            }
            test "no CpG excess and no indels are found where there are none" {
                let model =
                    (Estimators.mutation other (family other (MutationModel.Uniform 1.0) 1000)).Value.Model

                isTrue $"%A{model}" (model.ExtraCpgRate < 0.5 && model.IndelRate < 0.005)
            }
            test "transversions that a third of the copies inherit do not pull kappa down with them" {
                let plain = family other (MutationModel(1.0, 0.0, Kappa = 4.0)) 900

                let inherited =
                    plain
                    |> List.mapi (fun i copy ->
                        copy.Letters
                        |> String.mapi (fun site letter ->
                            if i % 3 = 0 && site % 25 = 12 then
                                "CATG"["ACGT".IndexOf letter]
                            else
                                letter)
                        |> fun letters -> SequenceRecord(copy.Name, letters))

                // Counted in every copy, they would add a half to the transversions.
                let kappa copies =
                    (Estimators.mutation other copies).Value.Model.Kappa

                close 0.15 (kappa plain) (kappa inherited)
            }
            test "identical copies, or none, show no mutation, and an ancestor without CpGs no CpG rate" {
                let differing = other.Letters.Remove(100, 1).Insert(100, "N").Replace("ACG", "TCG")

                Estimators.mutation other (List.replicate 100 (SequenceRecord("a", differing)))
                |> equal None

                Estimators.mutation other [] |> equal None
                let without = Ancestor("none", other.Letters.Replace("CG", "CA"))

                (Estimators.mutation without (family without real 200)).Value.CpgRateError.HasValue
                |> equal false
            }
            test "a sample's genealogy has the same distribution as that of a whole family's sample" {
                for delta in [ 1.0; 0.1; 0.01 ] do
                    let history = History(300L, delta, 1.0, 0.0)

                    // The length of the tree, and the time that pairs of copies have in common.
                    let shape (genealogy: Genealogy) =
                        let elements = Array.ofSeq genealogy.Elements
                        let last = elements |> Array.map (fun e -> if e.IsSampled then 1.0 else e.Birth)
                        let clade = elements |> Array.map (fun e -> if e.IsSampled then 1.0 else 0.0)
                        let mutable shared = 0.0

                        for i in elements.Length - 1 .. -1 .. 1 do
                            let parent = elements[i].Parent
                            shared <- shared + elements[i].Birth * clade[i] * clade[parent]
                            last[parent] <- max last[parent] elements[i].Birth
                            clade[parent] <- clade[parent] + clade[i]

                        clade[0] |> equal 12.0
                        [ Array.sum last - Array.sumBy (fun (e: Element) -> e.Birth) elements; shared ]

                    let moments grow =
                        [ for seed in 1L .. 4000L -> shape (grow seed) ]
                        |> List.transpose
                        |> List.map (fun values -> List.average values, Statistics.Variance values / 4000.0)

                    let fast = moments (fun seed -> SampledBurst.Grow(history, 12, seed))

                    let plain =
                        moments (fun seed ->
                            Simulator.Grow(SimulationSettings(History = history, SampleSize = 12, Seed = -seed)))

                    for (a, va), (b, vb) in List.zip fast plain do
                        isTrue $"delta %g{delta}: %g{a} against %g{b}" (abs (a - b) < 4.5 * sqrt (va + vb))
            }
            test "fragments on both strands are fitted against their own consensus, and strangers are counted" {
                let strangers = Simulator.RandomSequences(List.replicate 20 200, 99L) |> List.ofSeq

                let fit =
                    Estimators.fit (settings ()) (shattered (family other real 400) @ strangers)

                (fit.Verdict, fit.AncestorOrigin, fit.MutationSource, fit.CopiesUnaligned)
                |> equal (FitVerdict.Fits, AncestorOrigin.Derived, MutationSource.Measured, 20)

                FitTests.near 0.05 fit.BurstDuration
                FitTests.near 0.03 fit.SilentDuration
            }
            test "a cut copy keeps the ancestor's core, whatever its strand, tail and flanks" {
                let layout, core = AlignedLayout Ancestor.AluSx, Ancestor.AluSx.Letters[..281]
                layout.Core.Letters |> equal core
                let body = "T" + core[1..].Remove(200, 3).Insert(50, "TT")
                let whole = randomLetters 40 1L + body + String('A', 31) + randomLetters 40 2L

                for letters in [ whole; reverseComplement whole ] do
                    let copy = SequenceRecord("copy", letters)
                    let aligned = Aligner(Codes.Of Ancestor.AluSx.Letters).Align([| copy |], 1)
                    let struct (piece, onCore) = layout.Cut(copy, aligned[0]).Value
                    let start = onCore.Start
                    (piece.Letters, onCore.End) |> equal (body[start..], 282)
                    Codes.Letters onCore.Bases[..29] |> equal core[start .. start + 29]
                    isTrue $"starts at %d{start}" (start >= 5 && start <= 12)
            }
            test "spectra say what was assumed, and those of fragments get no intervals" {
                let fit copies =
                    Sequences.pack copies
                    |> Spectrum.countAll Paper.KValues
                    |> Estimators.fitSpectra (settings ())

                let copies = family Ancestor.AluSx real 300
                let whole = fit copies
                contains "kappa 1 to 6" (String.concat " " whole.Notes)
                FitTests.near 0.03 whole.SilentDuration

                let pieces =
                    fit [ for copy in copies -> SequenceRecord(copy.Name, copy.Letters[..150]) ]

                (pieces.Verdict = FitVerdict.Fits, pieces.Age.Low.HasValue)
                |> equal (false, false)

                refusesParameter "mutation" (fun () ->
                    Estimators.fitSpectra (FitSettings(MeasureMutation = true)) (List.ofSeq whole.Spectra))
            }
            test "copies whose divergences spread more than a burst's are a misfit, and a burst's are not" {
                let misfit copies =
                    // The place of T1 = 0.05 and T2 = 0.03.
                    SpreadCheck.Misfit(ObservedCopies.Of(Array.ofList copies, settings ()), [| Place(17.8, 3.3) |])

                let young =
                    SimulationSettings(History = History(5000L, 1.0, 0.02, 0.01), Mutation = real, SampleSize = 150)
                    |> Simulation.run
                    |> _.Records()

                let old = family Ancestor.AluSx real 150
                misfit old |> equal null
                misfit (old @ List.ofSeq young) |> contains "beyond chance"
            }
            test "two waves from many sources are a misfit by their nearest relatives, and a few duplicates are not" {
                let misfit place copies =
                    SpreadCheck.Misfit(ObservedCopies.Of(Array.ofSeq copies, settings ()), [| place |])

                let waves =
                    SimulationSettings(
                        History = History(5000L, 0.05, 1.0, 0.0),
                        Activity = Activity [ Wave(0.12, 0.09); Wave(0.04, 0.02) ],
                        Mutation = real,
                        SampleSize = 800
                    )

                // The place of T1 = 0.12 and T2 = 0.03.
                (Simulation.run waves).Records()
                |> misfit (Place(20.3, 1.9))
                |> contains "nearest relatives"

                let burst = family Ancestor.AluSx real 800
                misfit (Place(17.8, 3.3)) (burst @ List.take 12 burst) |> equal null
            }
            test "each piece's nearest neighbour is that of a comparison site by site" {
                let ancestor, random = Codes.Of Ancestor.AluSx.Letters, Random 1
                let simple = SimpleSequence.Mark ancestor

                let pieces =
                    List.init 60 (fun _ ->
                        let start = random.Next 280

                        ancestor[start .. start + random.Next 300]
                        |> Array.map (fun code -> if random.Next 5 = 0 then byte (random.Next 6) else code)
                        |> fun bases -> AlignedCopy.Piece(start, bases))

                let sites (piece: AlignedCopy) =
                    set
                        [
                            for site in 0 .. ancestor.Length - 1 do
                                let inCpg = Codes.IsCpgAt(ancestor, site) || Codes.IsCpgAt(ancestor, site - 1)

                                if piece[site] < AlignedCopy.Unknown && not (simple[site] || inCpg) then
                                    site
                        ]

                let nearest i (piece: AlignedCopy) =
                    List.min
                        [
                            infinity
                            for other in List.removeAt i pieces do
                                let shared = Set.intersect (sites piece) (sites other)

                                if shared.Count >= max Neighbours.FewestSites ((sites piece).Count / 2) then
                                    shared
                                    |> Seq.averageBy (fun site -> if piece[site] = other[site] then 0.0 else 1.0)
                        ]

                let expected = List.mapi nearest pieces
                isTrue "some have none" (List.contains infinity expected && List.min expected < 1.0)
                Neighbours.Distances(ancestor, pieces) |> List.ofArray |> equal expected
            }
            test "copies that do not resemble the given ancestor are refused" {
                refusesInput "do not resemble" (fun () ->
                    Estimators.fit (FitSettings(Ancestor = Ancestor.AluSx)) (family other real 100))
            }
            test "the tool writes a derived ancestor, and goes on from a compressed checkpoint that was cut short" {
                let copies, checkpoint = saved (family other real 100), freshPath () + ".gz"

                let run threads =
                    let result = freshPath ()

                    ToolTests.words $"fit --json --simulations 200 --threads %d{threads}"
                    @ [ copies; "--checkpoint"; checkpoint; "-o"; result + ".json" ]
                    |> ToolTests.output [||]
                    |> ignore

                    File.ReadAllText(result + ".json"), Sequences.readAncestor (result + ".consensus.fa")

                let json, ancestor = run 2
                let fit = JsonNode.Parse json
                fit["ancestor_sequence"].GetValue<string>() |> equal ancestor.Letters
                close 0.3 4.0 (fit["mutation"].["kappa"].GetValue<float>())
                fit["other_delta"].["delta"].GetValue<float>() |> equal 0.05
                let bytes = File.ReadAllBytes checkpoint
                File.WriteAllBytes(checkpoint, bytes[.. bytes.Length * 3 / 4])
                fst (run 1) |> equal json

                let simulations () =
                    use reader =
                        new StreamReader(
                            new Compression.GZipStream(File.OpenRead checkpoint, Compression.CompressionMode.Decompress)
                        )

                    reader.ReadToEnd().Split '\n' |> Array.filter (fun line -> line.EndsWith "end")

                let kept = simulations ()
                (kept.Length > 200, Array.distinct kept) |> equal (true, kept)
            }
            test "a sample that is scouted on a part of itself is fitted alike at any thread count" {
                let copies = family Ancestor.AluSx real 2000

                let fit threads =
                    Estimators.fit (FitSettings(Elements = 5000L, Simulations = 200, Threads = threads)) copies

                let one, two = fit 1, fit 2

                two.Verdict |> equal FitVerdict.Fits
                FitTests.near 0.05 two.BurstDuration
                FitTests.near 0.03 two.SilentDuration

                (one.BurstDuration, one.SilentDuration)
                |> equal (two.BurstDuration, two.SilentDuration)
            }
            test "the paper's mutation finds the slots of a released checkpoint" {
                let released = File.ReadAllLines(inRepository "tests/samples/checkpoint.tsv")
                let checkpoint = fileOf (String.concat "\n" released)

                let fit =
                    FitTests.family 0.05 0.02
                    |> Estimators.fit (
                        FitSettings(
                            Elements = 2000L,
                            Simulations = 200,
                            Mutation = MutationModel.Cpg,
                            Checkpoint = checkpoint
                        )
                    )

                fit.IgnoredCheckpoint |> equal false
            }
        ]
