// The theory of sequences against simulated sequences, and what it says of Eq. bumps.
#load "harness/Suite.fsx" "../scripts/FixedTime.fsx"

open MathNet.Numerics.Distributions
open SelfishDna.FSharp
open SelfishDna.Model
open SelfishDna.Simulation
open SelfishDna.Spectra
open SelfishDna.Theory
open Check

let private fixedTime history ancestor mutation =
    Simulation.paper
    |> Simulation.withHistory history
    |> Simulation.withAncestor ancestor
    |> Simulation.withMutation mutation
    |> Simulation.withStopRule StopRule.FixedTime

/// The mean of simulated families beside the theory, for each k in so many octaves of s.
let private compare
    context
    case
    (phases: Phase list)
    (settings: SimulationSettings)
    octavesByK
    (families: Spectrum list[])
    =
    let model =
        SequenceTheory.model settings.Mutation settings.Ancestor phases
        |> context.Subject.Sequences

    [
        for index, (k, octaves) in List.indexed octavesByK do
            let expected = SequenceTheory.spectrum (1 <<< octaves) k model

            for bin in FixedTime.octaves octaves ->
                families
                |> Array.map (fun spectra -> spectra[index].Mass, within bin spectra[index])
                |> FixedTime.steadied (float settings.History.Elements * float (settings.Ancestor.Length - k + 1))
                |> mean $"%s{case}k = %d{k}" (centre bin) (within bin expected)
    ]

let private burst context case count octavesByK (settings: SimulationSettings) =
    replicate context count (Simulation.spectra (List.map fst octavesByK)) settings
    |> compare context case (SequenceTheory.burst settings.History) settings octavesByK

let private uniform context =
    [
        for delta in [ 1.0; 0.05 ] do
            yield!
                MutationModel.Uniform 1.8
                |> fixedTime
                    (History(sized context 600L 3000L, delta, 0.04, 0.015))
                    (FixedTime.randomAncestor (sized context 100 300))
                |> burst
                    context
                    $"δ = %g{delta}, "
                    (sized context 500 2000)
                    (sized context [ 20, 6; 40, 5 ] [ 20, 8; 40, 7 ])
    ]

/// The simulator's waves have a given size. At δ = 1, a geometric size makes them the process that the theory describes.
let private waves context =
    let elements = sized context 400L 2000L
    let octavesByK = [ 20, 6; 40, 4 ]

    let settings =
        MutationModel.Uniform 1.8
        |> fixedTime (History(elements, 1.0, 0.04, 0.01)) (FixedTime.randomAncestor 100)
        |> Simulation.withWaves None [ 0.05< / mu0>, 0.04< / mu0>, 1.0; 0.025< / mu0>, 0.01< / mu0>, 3.0 ]

    let ofRandomSize (family: SimulationSettings) =
        let size =
            Geometric.Sample(System.Random(int (family.Seed % 1_000_000_000L)), 1.0 / float elements)

        family
        |> Simulation.withHistory (History(int64 size, 1.0, 0.04, 0.01))
        |> Simulation.spectra (List.map fst octavesByK)

    replicate context (sized context 500 2000) ofRandomSize settings
    |> compare context "" (SequenceTheory.waves elements 1.0 settings.Activity) settings octavesByK

/// The paper's rates, for 5,000 copies.
let private smallWithCpg ancestor context =
    fixedTime (History(5000L, 1.0, 0.043, 0.023)) ancestor MutationModel.Cpg
    |> burst context "" (sized context 200 1500) (sized context [ 20, 6; 40, 4 ] [ 20, 10; 40, 9; 60, 6 ])

/// One family at a time, as each takes a gigabyte or more.
let private fullSize ancestor (context: Context) =
    let settings = fixedTime History.paper ancestor MutationModel.Cpg
    let octavesByK = [ 20, 9; 40, 9; 60, 8 ]
    let spectra = Simulation.spectra (List.map fst octavesByK)

    [| context.Seed .. context.Seed + 29L |]
    |> Array.collect (fun seed -> replicate { context with Seed = seed } 1 spectra settings)
    |> compare context "" (SequenceTheory.burst settings.History) settings octavesByK

/// One window with two CpGs. Eq. bumps makes each a site of three letters, drawn for each copy by itself.
let private againstBumps context =
    let ancestor = Ancestor("two CpGs", "ATTACGATAATTACGTATAT")
    let age = History.paper.Age
    let intact = exp (-2.0 * MutationModel.Cpg.ExtraCpgRate * age)
    let letters = [ intact; (1.0 - intact) / 2.0; (1.0 - intact) / 2.0 ]

    [
        for share in [ 0.01; 0.25; 0.75 ] do
            let phases =
                SequenceTheory.burst (History(20_000L, 1.0, share * age, (1.0 - share) * age))

            let sketched =
                SequenceTheory.uniform 1.0<mu0> ancestor.Length phases
                |> SequenceTheory.spectrum 16_000 ancestor.Length
                |> context.Subject.AppendRandomSites letters ancestor.CpgCount

            let derived =
                SequenceTheory.model MutationModel.Cpg ancestor phases
                |> SequenceTheory.spectrum 1024 ancestor.Length

            for low, high in [ 1, 3; 4, 15; 16, 63; 64, 255; 256, 1023 ] ->
                point $"s = %d{low} to %d{high}" share (within (low, high) sketched) (within (low, high) derived)
    ]

let private smoothing _ =
    let phases = SequenceTheory.burst History.paper

    let bumpiness k model =
        SequenceTheory.spectrum 10_000 k model |> Spectrum.bumpiness 3L 10_000L

    [
        for k in [ 15; 20; 25 ] ->
            point
                "AluSx"
                (float k)
                (SequenceTheory.uniform 1.8<mu0> Paper.Length phases |> bumpiness k)
                (SequenceTheory.model MutationModel.Cpg Ancestor.AluSx phases |> bumpiness k)
    ]

let private agrees name claim statistic from measure =
    {
        Name = name
        Claim = claim
        Equations = []
        Question = Code
        Statistic = statistic
        From = from
        Axes = Axis.log "abundance s", Axis.log "k-mers in the bin"
        Measure = measure
    }

Suite.define
    __SOURCE_FILE__
    [
        agrees
            "sequences-uniform"
            "At a uniform rate, the theory of sequences gives the mean of simulated sequences, at any δ."
            StandardErrors
            Quick
            uniform
        agrees "sequences-waves" "It does so too when copies come in two waves." StandardErrors Quick waves
        agrees
            "sequences-cpg"
            "With CpGs, it is within 7% for 5,000 copies of a random ancestor."
            (Relative 0.07)
            Quick
            (fun context -> smallWithCpg (FixedTime.randomAncestor (sized context 120 300)) context)
        agrees
            "sequences-cpg-full-size"
            "With CpGs, it is within 10% for the paper's history and a random ancestor."
            (Relative 0.1)
            Full
            (fullSize (FixedTime.randomAncestor 300))
        agrees
            "sequences-alu"
            "It is within 10% for 5,000 copies of AluSx, whose two halves and poly-A tail share words that the theory counts apart."
            (Relative 0.1)
            Full
            (smallWithCpg Ancestor.AluSx)
        agrees
            "sequences-alu-full-size"
            "It is within 10% for the paper's history and AluSx."
            (Relative 0.1)
            Full
            (fullSize Ancestor.AluSx)
        {
            Name = "bumps-against-theory"
            Claim =
                "CpGs act on the spectrum as the random sites of Eq. bumps do. Tested against the theory of sequences, for a window with two CpGs."
            Equations = [ "bumps" ]
            Question = doesNotHold
            Statistic = Ratio(0.8, 1.25)
            From = Quick
            Axes = Axis.log "the burst's share of the age", Axis.log "k-mers in the bin"
            Measure = againstBumps
        }
        {
            Name = "smoothing-derived"
            Claim = "CpGs smooth the spectrum. Tested on the theory of sequences, with no simulation."
            Equations = [ "bumps" ]
            Question = holds
            Statistic = Ratio(0.0, 0.75)
            From = Quick
            Axes = Axis.linear "k", Axis.linear "bumpiness"
            Measure = smoothing
        }
    ]
