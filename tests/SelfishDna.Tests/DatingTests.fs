module DatingTests

open System
open Expecto
open FsCheck.FSharp
open SelfishDna.Alignment
open SelfishDna.Inference.Dating
open SelfishDna.Model
open SelfishDna.Sequences
open SelfishDna.Simulation
open Support

let private alu = Ancestor.AluSx.Letters

/// Copies of one sequence, all of one age.
let private star (name: string) (ancestor: string) copies age =
    SimulationSettings(
        History = History(copies, 1.0, 1e-6, age),
        Ancestor = Ancestor(name, ancestor),
        Mutation = MutationModel(1.0, 11.0, Kappa = 4.0, IndelRate = 0.1),
        Seed = int64 (Seq.sumBy int name)
    )
    |> Simulator.Run
    |> _.Records()
    |> Seq.map (fun copy -> SequenceRecord(name + copy.Name, copy.Letters))
    |> Array.ofSeq

let private withChanges (sites: int list) =
    alu
    |> String.mapi (fun site letter ->
        if List.contains site sites then
            "TAAA"["ACGT".IndexOf letter]
        else
            letter)

let private date (copies: SequenceRecord[]) =
    FamilyDating.Run(copies, DatingSettings(Threads = 1))

let private meanAge (prefix: string) (family: DatedFamily) =
    family.Copies
    |> Seq.filter (fun copy -> copy.Name.StartsWith(prefix, StringComparison.Ordinal))
    |> Seq.averageBy _.Age.Value

/// The plain twin of the comparison by bits.
let private outcomes (source: string) (start: int) (copy: string) =
    let at site =
        if site >= start && site < start + copy.Length then
            copy[site - start]
        else
            'N'

    let step own letter =
        if own = letter then
            0
        elif abs ("ACGT".IndexOf(own: char) - "ACGT".IndexOf(letter: char)) = 2 then
            1
        else
            2

    let counts = Array.zeroCreate Divergence.Outcomes

    let count outcome =
        counts[int outcome] <- counts[int outcome] + 1

    for site in 0 .. source.Length - 1 do
        if source[site .. site + 1] = "CG" then
            match String [| at site; at (site + 1) |] with
            | pair when pair.Contains 'N' -> ()
            | "CG" -> count Outcome.CpgIntact
            | "TG"
            | "CA" -> count Outcome.CpgDecayed
            | "TA" -> count Outcome.CpgDecayedTwice
            | _ -> count Outcome.CpgOther
        elif at site <> 'N' && source[max 0 (site - 1) .. site] <> "CG" then
            let same =
                if "CG".Contains source[site] then
                    Outcome.StrongSame
                else
                    Outcome.WeakSame

            count (enum<Outcome>(int same + step source[site] (at site)))

    counts

let private placed =
    gen {
        let! source = genText "ACGTCG" 150 200
        let! start = Gen.choose (0, 100)
        let! copy = genText "ACGTN" 1 (source.Length - start)
        return source, start, copy
    }

let private twoSources =
    lazy
        (Array.append
            (star "old" alu 300L 0.08)
            (star "young" (withChanges [ 21; 40; 72; 101; 160; 190; 222; 250 ]) 150L 0.02))

[<Tests>]
let tests =
    testList
        "dating"
        [
            property "outcomes counted by bits equal those counted by letters" 200 placed (fun (source, start, copy) ->
                let counts = Array.zeroCreate Divergence.Outcomes

                Source(Codes.Of source, 1.0, AgeGrid.Even())
                    .Compare(Sites(start, Codes.Of copy), SiteRates.Even source.Length, Span counts)
                |> ignore

                equal (outcomes source start copy) counts)

            test "the chances of all bases, and of all pairs at a CpG, sum to one" {
                for age in [ 0.001; 0.1; 0.5 ] do
                    let chances = Divergence.Initial.Chances age

                    let total first weights =
                        List.indexed weights
                        |> List.sumBy (fun (i, ways) -> ways * chances[int first + i])

                    for same in [ Outcome.WeakSame; Outcome.StrongSame; Outcome.NearCpgSame ] do
                        close 1e-12 1.0 (total same [ 1.0; 1.0; 2.0 ])

                    close 1e-12 1.0 (total Outcome.CpgIntact [ 1.0; 2.0; 1.0; 12.0 ])
            }

            test "one source gets no correction" {
                let family = date (star "a" alu 600L 0.06)
                equal 1 family.ResolvedSources
                close 0.04 0.06 family.MeanAge
                close 0.15 4.0 family.Kappa
                close 0.15 11.0 family.CpgRate
                isTrue family.CheckConclusion family.SpectraAgree
                equal "(source1:0);" family.Tree
            }

            test "what a subfamily inherited is not counted as age" {
                let family = date twoSources.Value

                equal
                    [ "source1", null, 300; "source2", "source1", 150 ]
                    [ for source in family.Sources -> source.Name, source.Parent, source.Copies ]

                equal (withChanges [ 21; 40; 72; 101; 160; 190; 222; 250 ]) family.Sources[1].Consensus
                close 0.06 0.08 (meanAge "old" family)
                close 0.1 0.02 (meanAge "young" family)
                close 1e-4 450.0 (family.Landscape |> Seq.sumBy _.Copies.Value)
                equal 450 (family.Landscape |> Seq.sumBy _.KimuraCopies)
            }

            test "a search that is full does not claim that nothing was missed" {
                let conclusion sources =
                    DatingCautions.OfBias(0.0, SourceSearch.IsFull(sources, alu.Length))

                conclusion 350 |> contains "no sign"
                conclusion 3300 |> contains "more sources than can be searched for"
            }
            test "the threads change nothing" {
                let summary threads =
                    let family = FamilyDating.Run(twoSources.Value, DatingSettings(Threads = threads))

                    List.ofSeq family.Copies,
                    [ for bin in family.Landscape -> bin.Copies ],
                    [ for spectrum in family.Spectra -> spectrum.Ratio ]

                equal (summary 1) (summary 3)
            }

            test "a copy that is given twice keeps its age" {
                let copies = star "a" alu 100L 0.06
                let twice = date (Array.append copies copies[..49])
                equal (List.ofSeq (date copies).Copies) (List.ofSeq twice.Copies |> List.take 100)
                equal twice.Copies[7] twice.Copies[107]
                contains "50 records repeat" (String.concat " " twice.Warnings)
            }

            test "twins may be as old as their common way, and are pointed out" {
                let copies = star "a" alu 300L 0.08

                let family =
                    date (
                        Array.append
                            copies
                            [|
                                for copy in copies[..19] -> SequenceRecord("twin" + copy.Name, copy.Letters)
                            |]
                    )

                Expect.isLessThan (meanAge "twin" family) 0.04 "one of each pair is young"

                Expect.isGreaterThan
                    (family.Copies |> Seq.skip 300 |> Seq.averageBy _.Age.High.Value)
                    0.06
                    "the other is old"

                contains "nearly identical to another" (String.concat " " family.Warnings)
            }

            test "copies that cannot be dated have a reason" {
                let odd =
                    [|
                        SequenceRecord("short", alu[..14])
                        Seq.head (Simulator.RandomSequences([ 300 ], 1L))
                    |]

                let family = date (Array.append odd (star "a" alu 50L 0.05))

                equal
                    [ UndatedReason.TooShort; UndatedReason.NotAligned ]
                    [ for copy in Seq.take 2 family.Copies -> copy.Reason.Value ]

                Expect.isNull family.Copies[0].Age "no age"
            }

            test "the check fails if a stretch of every copy has been kept from changing" {
                let ancestor = (Seq.head (Simulator.RandomSequences([ 300 ], 2L))).Letters

                let family =
                    date
                        [|
                            for copy in star "a" ancestor 300L 0.08 ->
                                SequenceRecord(copy.Name, ancestor[..99] + copy.Letters[100..])
                        |]

                Expect.isFalse family.SpectraAgree "the spectra differ"
                contains "do not agree" family.CheckConclusion
            }

            test "the Kimura distance counts a decayed CpG as a tenth of a transition" {
                let distance (copy: string) =
                    KimuraDistance.Of(Aligner(Codes.Of alu).Align([| SequenceRecord("", copy) |], 1)[0], Codes.Of alu)

                let changed site (letter: string) =
                    alu[.. site - 1] + letter + alu[site + 1 ..]

                close 1e-9 (-0.5 * log (1.0 - 2.0 / 300.0)) (distance (changed 18 "G"))
                close 1e-9 (-0.5 * log (1.0 - 0.2 / 300.0)) (distance (changed 19 "T"))
            }
        ]
