// The ages of single copies: against simulated truth, the order of L1 subfamilies, and orthology.
#load "harness/Suite.fsx"

open System
open System.Collections.Concurrent
open System.IO
open MathNet.Numerics.Statistics
open SelfishDna.FSharp
open SelfishDna.Inference.Dating
open SelfishDna.Model
open SelfishDna.Simulation
open Check

type private Design =
    {
        Title: string
        Settings: int64 -> SimulationSettings
    }

type private Outcome =
    {
        TrueMean: float
        Mean: float
        Covered: float
        InBand: float
    }

let private mutation = MutationModel(1.0, 11.0, Kappa = 4.0, IndelRate = 0.1)

/// Three waves, roughly those of AluJ, AluS and AluY.
let private waves (title: string) (sources: float) (lifetime: float) =
    {
        Title = title
        Settings =
            fun copies ->
                SimulationSettings(
                    History = History(copies, sources, 0.1, 0.0),
                    Mutation = mutation,
                    Activity =
                        Activity([ Wave(0.11, 0.07, 3.0); Wave(0.065, 0.035, 5.5); Wave(0.03, 0.005, 1.5) ], lifetime)
                )
    }

let private oneSource = waves "one source" 1e-12 infinity

let private inWaves =
    [
        waves "waves with 0.4% sources" 0.004 0.02
        waves "waves with 5% sources" 0.05 0.02
    ]

let private burst =
    {
        Title = "the paper's burst"
        Settings = fun copies -> SimulationSettings(History = History(copies, 1.0, 0.069, 0.023), Mutation = mutation)
    }

let private designs = oneSource :: inWaves @ [ burst ]

let private measure (settings: SimulationSettings) =
    let family = Simulation.run settings
    let truths = [| for _, age in Simulation.ages family -> float age |]

    let dated =
        FamilyDating.Run(Array.ofSeq (family.Records()), DatingSettings(Threads = settings.Threads))

    let pairs =
        [
            for copy, truth in Seq.zip dated.Copies truths do
                if not (isNull copy.Age) then
                    copy.Age, truth
        ]

    let share (holds: bool list) =
        holds |> List.averageBy (fun yes -> if yes then 1.0 else 0.0)

    {
        TrueMean = List.averageBy snd pairs
        Mean = pairs |> List.averageBy (fun (age, _) -> age.Value)
        Covered = share [ for age, truth in pairs -> age.Covers truth ]
        InBand =
            share
                [
                    for bin in dated.Landscape do
                        let count =
                            truths |> Seq.filter (fun age -> age >= bin.From && age < bin.To) |> Seq.length

                        if count >= 20 then
                            bin.Copies.Covers(float count)
                ]
    }

/// Kept by what was simulated, so that a fault that leaves the simulation alone costs nothing.
let private known = ConcurrentDictionary<_, Outcome[]>()

let private outcomes (context: Context) (design: Design) =
    let settings = design.Settings(sized context 2000L 4000L)

    let key =
        design.Title, context.Tier, context.Seed, (context.Subject.Simulate settings).Mutation

    known.GetOrAdd(key, fun _ -> replicate context (sized context 2 10) measure settings)

let private byDesign
    (chosen: Design list)
    (expected: Outcome -> float)
    (observed: Outcome -> float)
    (context: Context)
    =
    [
        for design in chosen ->
            let all = outcomes context design
            let place = 1 + List.findIndex (fun other -> other.Title = design.Title) designs
            point design.Title (float place) (Array.averageBy expected all) (Array.averageBy observed all)
    ]

let private agesOf (files: string list) =
    let dated =
        FamilyDating.Run(
            [|
                for file in files do
                    yield! Sequences.read file
            |]
        )

    readOnlyDict
        [
            for copy in dated.Copies do
                if not (isNull copy.Age) then
                    copy.Name, copy.Age.Value
        ]

let private rowsOf (path: string) =
    [ for line in File.ReadLines path |> Seq.skip 1 -> line.Split '\t' ]

/// In million years, from Khan, Smit and Boissinot (2006).
let private l1Ages =
    Map
        [
            "L1HS", 3.1
            "L1PA2", 7.6
            "L1PA3", 12.5
            "L1PA4", 18.0
            "L1PA5", 20.4
            "L1PA6", 26.8
            "L1PA7", 31.4
            "L1PA8", 40.9
            "L1PA10", 46.4
            "L1PA11", 53.3
            "L1PA12", 60.0
            "L1PA13", 60.0
            "L1PA14", 60.0
            "L1PA15", 70.5
            "L1PA16", 79.7
            "L1PA17", 101.1
        ]

let private l1Order =
    lazy
        (let ages = agesOf [ Options.data "l1pa.fa.gz" ]

         let ours, theirs =
             List.unzip
                 [
                     for row in rowsOf (Options.data "l1pa.chr20.labels.tsv") do
                         if ages.ContainsKey row[0] && l1Ages.ContainsKey row[1] then
                             ages[row[0]], l1Ages[row[1]]
                 ]

         [
             point "L1PA on chr20" (float ours.Length) 1.0 (Correlation.Spearman(ours, theirs))
         ])

/// Where marmoset's lineage left ours, in 1/μ0: the divergence of orthologous Alus on the human branch, outside CpGs.
let private marmosetSplit = 0.045

let private orthologyFolder =
    Environment.GetEnvironmentVariable "SELFISHDNA_ORTHOLOGY"

/// The ages of the copies that marmoset has, and of those that it lacks.
let private byOrthology =
    lazy
        (let inFolder name = Path.Combine(orthologyFolder, name)
         let ages = agesOf [ inFolder "encode.alu.fa.gz"; Options.data "chr20.alu.fa.gz" ]

         let rows =
             Directory.GetFiles(orthologyFolder, "encode.*.labels.tsv")
             |> Seq.collect rowsOf
             |> List.ofSeq

         let called state =
             [
                 for row in rows do
                     if row[4] = state && ages.ContainsKey row[0] then
                         ages[row[0]]
             ]

         called "present", called "absent")

let private orthologyOrder (_: Context) =
    let present, absent = byOrthology.Value

    let older =
        List.allPairs present absent
        |> List.averageBy (fun (shared, lacking) -> float (1 + compare shared lacking) / 2.0)

    [ point "marmoset" (float (present.Length + absent.Length)) 1.0 older ]

/// The age below which lie as many copies as marmoset lacks.
let private orthologySplit (_: Context) =
    let present, absent = byOrthology.Value

    [
        point
            "marmoset"
            (float (present.Length + absent.Length))
            marmosetSplit
            (List.item absent.Length (List.sort (present @ absent)))
    ]

/// Of the AluJ and AluS with a call in the ENCODE regions ENm001 and ENm002, marmoset has 359 of 477 and baboon 576 of 591.
let private paperDates (_: Context) =
    let history = Paper.History

    [
        for species, split, shared in [ "marmoset", marmosetSplit, 359.0 / 477.0; "baboon", 0.026, 576.0 / 591.0 ] ->
            point species split shared (history.ElementsAt(history.Age - split) / float history.Elements)
    ]

let private check name claim statistic (x, y) measure =
    {
        Name = name
        Claim = claim
        Equations = []
        Question = Code
        Statistic = statistic
        From = Quick
        Axes = Axis.linear x, Axis.linear y
        Measure = measure
    }

let private needingOrthology =
    if String.IsNullOrEmpty orthologyFolder then
        Suite.skip "It needs the Alus with orthology, in the folder that SELFISHDNA_ORTHOLOGY names."
    else
        id

let private bias name (which: string) tolerance chosen =
    check
        name
        $"With κ = 4, CpGs and indels, the mean age of the copies is right to %g{100.0 * tolerance}%% %s{which}."
        (Relative tolerance)
        ("design", "mean age")
        (byDesign chosen _.TrueMean _.Mean)

Suite.define
    __SOURCE_FILE__
    [
        bias "age-bias" "for one source" 0.05 [ oneSource ]
        bias "age-bias-in-waves" "for waves from many sources" 0.1 inWaves
        bias "age-bias-in-a-burst" "when every copy is a source" 0.2 [ burst ]
        check
            "age-coverage"
            "The copies' 95% intervals cover 88% to 99% of their true ages."
            (Value(0.88, 0.99))
            ("design", "share covered")
            (byDesign designs (fun _ -> 0.95) _.Covered)
        check
            "landscape-band"
            "For waves, the landscape's band holds the true count in most bins of 20 copies or more."
            (Value(0.5, 1.0))
            ("design", "share of bins")
            (byDesign (oneSource :: inWaves) (fun _ -> 0.95) _.InBand)
        check
            "l1pa-order"
            "With no consensus given, L1PA copies are dated in the known order of their subfamilies."
            (Value(0.96, 1.0))
            ("copies", "rank correlation")
            (fun _ -> l1Order.Value)
        check
            "orthology-order"
            "Alus that marmoset shares are dated older than those that it lacks."
            (Value(0.9, 1.0))
            ("copies", "area under the ROC curve")
            orthologyOrder
        |> needingOrthology
        check
            "orthology-split"
            "The ages of Alus put the split from marmoset within 15% of where it lies."
            (Relative 0.15)
            ("copies", "age of the split")
            orthologySplit
        |> needingOrthology
        { check
              "paper-dates"
              "Eq. SetParam1 puts as many AluJ and AluS before a split as the other species shares, here to 20%."
              (Relative 0.2)
              ("age of the split", "share of copies")
              paperDates with
            Equations = [ "SetParam1" ]
            Question = doesNotHold
        }
    ]
