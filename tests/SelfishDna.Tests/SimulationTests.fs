module SimulationTests

open System.IO
open System.Text.RegularExpressions
open Expecto
open FsCheck.FSharp
open SelfishDna.Formats
open SelfishDna.FSharp
open SelfishDna.Model
open SelfishDna.Simulation
open SelfishDna.Spectra
open Support

let copies settings =
    [
        for record in (Simulation.run settings).Records() -> record.Name, record.Letters
    ]

let small =
    Simulation.paper |> Simulation.withHistory (History(3000L, 0.5, 0.05, 0.02))

let genSettings =
    gen {
        let! elements = Gen.choose (1, 60)
        let! delta = Gen.elements [ 1.0; 0.3; 0.01 ]
        let! letters = genText "ACGCGT" 12 70

        let! rule =
            Gen.elements [ StopRule.Rescaled; StopRule.FixedCount; StopRule.FixedTime ]

        let! sample = Gen.choose (1, elements)
        let! seed = Gen.choose (0, 1_000_000)

        return
            SimulationSettings(
                History = History(elements, delta, 0.1, 0.05),
                Ancestor = Ancestor("a", letters),
                StopRule = rule,
                SampleSize = sample,
                Seed = seed
            )
    }

/// For each sampled copy, the substitutions on its way from the root, oldest first.
let ancestries settings =
    let elements, changes =
        Simulator.Grow(settings).Elements, Simulator.Substitutions settings

    let path index =
        (index, infinity)
        |> List.unfold (fun (index, until) ->
            if index < 0 then
                None
            else
                Some(
                    [
                        for change in changes do
                            if change.Element = index && change.Time < until then
                                change
                    ],
                    (elements[index].Parent, elements[index].Birth)
                ))
        |> List.rev
        |> List.concat

    [
        for index in 0 .. elements.Count - 1 do
            if elements[index].IsSampled then
                path index
    ]

[<Tests>]
let tests =
    testList
        "simulation"
        [
            test "a seed gives the same copies at any thread count, and another seed others" {
                copies (Simulation.withThreads 7 small)
                |> equal (copies (Simulation.withThreads 1 small))

                Expect.notEqual (copies (Simulation.withSeed 2L small)) (copies small) "another seed"
            }
            test "a sample is a part of the whole family" {
                let sample = copies (Simulation.withSample 100 small)
                equal 100 (List.distinct sample).Length
                isTrue "subset" (Set.isSubset (set sample) (set (copies small)))
            }
            test "each stop rule fixes what it says" {
                let grow rule =
                    [
                        for seed in 1L .. 5L ->
                            small
                            |> Simulation.withStopRule rule
                            |> Simulation.withSeed seed
                            |> Simulator.Grow
                    ]

                let variety rule =
                    (List.distinctBy (fun (g: Genealogy) -> g.FamilySize) (grow rule)).Length,
                    (List.distinctBy (fun (g: Genealogy) -> g.BurstDuration) (grow rule)).Length

                List.map variety [ StopRule.Rescaled; StopRule.FixedCount; StopRule.FixedTime ]
                |> equal [ 1, 1; 1, 5; 5, 1 ]

                close 1e-12 0.05 (Simulator.Grow(small).Elements |> Seq.map _.Birth |> Seq.max)
            }
            property "only active elements have children, born after them" 100 genSettings (fun settings ->
                let elements = Simulator.Grow(settings).Elements

                for element in Seq.tail elements do
                    isTrue
                        "parent"
                        (elements[element.Parent].IsActive
                         && elements[element.Parent].Birth <= element.Birth))
            property
                "the copies are the ancestor with the substitutions of their lineages"
                100
                genSettings
                (fun settings ->
                    let replay changes =
                        let letters = settings.Ancestor.Letters.ToCharArray()

                        for change: Substitution in changes do
                            equal letters[change.Site] change.From
                            letters[change.Site] <- change.To

                        System.String letters

                    List.map snd (copies settings) |> equal (List.map replay (ancestries settings)))
            property
                "with every mutation new, a k-mer is its window and the mutations in it"
                100
                (Gen.zip genSettings (Gen.choose (1, 12)))
                (fun (settings, k) ->
                    let kmers =
                        [
                            for changes in ancestries settings do
                                for start in 0 .. settings.Ancestor.Length - k ->
                                    start,
                                    [
                                        for change in changes do
                                            if change.Site >= start && change.Site < start + k then
                                                change.Time
                                    ]
                        ]

                    Simulation.newKmerSpectra [ k ] settings
                    |> equal
                        [
                            Spectrum.OfAbundances(k, [ for _, count in List.countBy id kmers -> int64 count ])
                        ])
            property "packing a family equals packing its text" 50 genSettings (fun settings ->
                Simulation.spectra [ 3; 12 ] settings
                |> equal (copies settings |> List.map snd |> pack |> Spectrum.countAll [ 3; 12 ]))
            property
                "the Newick tree is binary, names the copies, and has every tip at the family's age"
                100
                genSettings
                (fun settings ->
                    let genealogy = Simulator.Grow settings
                    use text = new StringWriter()
                    Newick.Write(text, genealogy)
                    let tips = ResizeArray()
                    let lengthOf (token: string) = float (token.Split(':')[1])

                    // Read from the end, a clade's length comes before its members.
                    let step (depths: float list) (token: string) =
                        match token[0] with
                        | '(' -> depths.Tail
                        | ')' -> depths.Head + lengthOf token :: depths
                        | _ ->
                            close 1e-8 genealogy.Age (depths.Head + lengthOf token)
                            tips.Add(token.Split(':')[0])
                            depths

                    [
                        for token in Regex.Matches(string text, @"\(|[^(,;\n][^(),;]*") -> token.Value
                    ]
                    |> List.rev
                    |> List.fold step [ 0.0 ]
                    |> equal [ 0.0 ]

                    set tips |> equal (set (List.map fst (copies settings)))
                    (string text).Split('(').Length |> equal tips.Count)
            test "a master element's deep tree is written" {
                use text = new StringWriter()
                Newick.Write(text, Simulator.Grow(Simulation.withHistory (History(100_000L, 1e-9, 0.05, 0.0)) small))
                (string text).Split(',').Length |> equal 100_000
            }
            test "without mutation every copy is the ancestor" {
                small
                |> Simulation.withUniformRate 0.0<mu0>
                |> copies
                |> List.map snd
                |> List.distinct
                |> equal [ Ancestor.AluSx.Letters ]
            }
            test "what is too large is refused at once" {
                refusesParameter "elements" (fun () ->
                    Simulation.run (Simulation.withHistory (History(10_000_000_000L, 1.0, 0.05, 0.0)) small))

                refusesParameter "sample" (fun () -> Simulation.run (Simulation.withSample 3001 small))
                refusesParameter "k" (fun () -> Simulation.spectra [ 301 ] small)
            }
        ]
