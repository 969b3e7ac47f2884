// The fit under the paper's mutation, on families that it has not seen: coverage of its intervals, its error, and its model check.
#load "harness/Suite.fsx"

open System
open SelfishDna.FSharp
open SelfishDna.Inference
open SelfishDna.Model
open SelfishDna.Simulation
open Check

/// Name, ancestor, family size and copies observed.
let private designs =
    [
        "20,000 Alus", lazy Ancestor.AluSx, Paper.History.Elements, 20_000
        "2,000 Alus", lazy Ancestor.AluSx, Paper.History.Elements, 2_000
        "300 L1s", lazy (Sequences.readAncestor (Options.data "L1.fa")), 100_000L, 300
    ]

/// 300 families for each design, with ages from 0.02 to 0.25 and T2/T1 from 0.1 to 2, both spread evenly in the logarithm.
let private trials =
    shared (fun context ->
        [
            for name, ancestor, elements, copies in designs ->
                let fitter =
                    Fitter(
                        FitSettings(
                            Ancestor = ancestor.Value,
                            Mutation = MutationModel.Cpg,
                            Elements = elements,
                            Seed = context.Seed
                        )
                    )

                let random = Random(int (context.Seed % 1_000_000_000L) + copies)

                let between low high =
                    low * (high / low) ** random.NextDouble()

                let trial _ =
                    let age, share = between 0.02 0.25, between 0.1 2.0
                    let truth = History(elements, 1.0, age / (1.0 + share), age * share / (1.0 + share))

                    let family =
                        Simulation.paper
                        |> Simulation.withHistory truth
                        |> Simulation.withAncestor ancestor.Value
                        |> Simulation.withSample copies
                        |> Simulation.withSeed (random.NextInt64())
                        |> context.Subject.Simulate
                        |> Simulation.run

                    truth, fitter.Fit(family.Records())

                name, float copies, Log.step $"fitting 300 families of %s{name}" (fun () -> List.init 300 trial)
        ])

let private share (test: 'T -> bool) (items: 'T list) =
    List.averageBy (fun item -> if test item then 1.0 else 0.0) items

let private coverage context =
    [
        for name, copies, fits in trials context do
            point
                $"T₁, %s{name}"
                copies
                0.95
                (fits |> share (fun (truth, fit) -> fit.BurstDuration.Covers truth.BurstDuration))

            point
                $"T₂, %s{name}"
                copies
                0.95
                (fits
                 |> share (fun (truth, fit) -> fit.SilentDuration.Covers truth.SilentDuration))
    ]

/// The median relative error of μ/(δγ), over the families for which there is an estimate.
let private error (estimate: HistoryFit -> float option) context =
    [
        for name, copies, fits in trials context ->
            let errors =
                fits
                |> List.choose (fun (truth, fit) ->
                    estimate fit
                    |> Option.map (fun value -> abs (value * truth.GrowthRate / fit.MutationRate - 1.0)))

            point $"%s{name}, %d{errors.Length} estimates" copies 0.1 (median errors)
    ]

let private byThePaper (fit: HistoryFit) =
    try
        Some(Estimators.muOverDeltaGamma (List.ofSeq fit.Spectra))
    with :? SelfishDna.InputException ->
        None

/// The fits of data that no single burst made.
let private fitsOfMisfits context (settings: FitSettings) =
    let copies = sized context 600 5000
    let fitter = Fitter settings

    let family seed age =
        Simulation.paper
        |> Simulation.withHistory (History(10_000L, 1.0, 0.75 * age, 0.25 * age))
        |> Simulation.withSample (copies / 2)
        |> Simulation.withSeed (context.Seed + seed)
        |> Simulation.run
        |> _.Records()

    [
        for case, records in
            [
                "random sequence", Simulator.RandomSequences(List.replicate copies 300, context.Seed)
                "ages 0.02 and 0.2 mixed", Seq.append (family 1L 0.02) (family 2L 0.2)
            ] -> case, copies, fitter.Fit records
    ]

/// How far their spectra lie from the paper's model, against the model check's limit.
let private misfits context =
    let settings =
        FitSettings(Elements = 20_000L, Seed = context.Seed, Mutation = MutationModel.Cpg)

    [
        for case, copies, fit in fitsOfMisfits context settings ->
            let distance =
                if fit.Verdict = FitVerdict.DoesNotFit then
                    fit.Check.Distance
                else
                    min fit.Check.Distance (0.99 * fit.Check.Limit)

            point case (float copies) fit.Check.Limit distance
    ]

/// With the mutation measured, any of the three checks may reject them.
let private measuredMisfits context =
    [
        for case, copies, fit in fitsOfMisfits context (FitSettings(Elements = 20_000L, Seed = context.Seed)) ->
            point case (float copies) 1.0 (if fit.Verdict = FitVerdict.DoesNotFit then 1.0 else 0.0)
    ]

let private onTrials name claim question statistic title measure =
    {
        Name = name
        Claim = claim
        Equations = []
        Question = question
        Statistic = statistic
        From = Full
        Axes = Axis.log "copies", Axis.linear title
        Measure = measure
    }

Suite.define
    __SOURCE_FILE__
    [
        {
            Name = "misfits-flagged"
            Claim = "Random sequence, and a mixture of two families of very different ages, are flagged as not fitting."
            Equations = []
            Question = Code
            Statistic = Ratio(1.0, 1000.0)
            From = Quick
            Axes = Axis.linear "copies", Axis.log "distance from the model"
            Measure = misfits
        }
        {
            Name = "misfits-flagged-measured"
            Claim = "Random sequence, and that mixture, are also flagged when the fit measures their mutation."
            Equations = []
            Question = Code
            Statistic = Absolute 0.5
            From = Quick
            Axes = Axis.linear "copies", Axis.linear "1 if flagged"
            Measure = measuredMisfits
        }
        onTrials
            "coverage"
            "The 95% intervals of T₁ and T₂ cover 90% to 99% of the truths."
            Code
            (Value(0.9, 0.99))
            "share covered"
            coverage
        onTrials
            "fit-error"
            "The fit by simulation has a median error of μ/(δγ) under 10%."
            Code
            (Value(0.0, 0.1))
            "median relative error"
            (error (fun fit -> Some fit.MuOverDeltaGamma.Value))
        onTrials
            "paper-fit-error"
            "The paper's estimator, on the same families, has a median error of μ/(δγ) under 10%."
            doesNotHold
            (Value(0.0, 0.1))
            "median relative error"
            (error byThePaper)
        onTrials
            "false-misfits"
            "The model check rejects few families that the model made."
            Code
            (Value(0.0, 0.03))
            "share rejected"
            (fun context ->
                [
                    for name, copies, fits in trials context ->
                        point
                            name
                            copies
                            (1.0 / 300.0)
                            (fits |> share (fun (_, fit) -> fit.Verdict = FitVerdict.DoesNotFit))
                ])
    ]
