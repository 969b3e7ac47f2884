// The two simplifications of the analytic model, and the claim that δ does not matter.
#load "harness/Suite.fsx"

open SelfishDna.FSharp
open SelfishDna.Model
open SelfishDna.Simulation
open SelfishDna.Spectra
open Check

/// The paper's growth rate at any δ. Families are not rescaled, so that they differ only in what is tested.
let private family context delta =
    Simulation.paper
    |> Simulation.withHistory (
        History.ofGrowthRate
            Paper.History.Elements
            delta
            (History.growthRate History.paper)
            (History.silentDuration History.paper)
    )
    |> Simulation.withStopRule StopRule.FixedCount
    |> Simulation.withSample (sized context 50_000 776_710)

let private recurrence context =
    let ks = [ 15..15 .. sized context 90 120 ]

    let both settings =
        List.zip (Simulation.newKmerSpectra ks settings) (Simulation.spectra ks settings)

    let repeated (spectrum: Spectrum) = spectrum.Mass - spectrum[1L]

    let pairs =
        family context 1.0
        |> Simulation.withUniformRate 1.8<mu0>
        |> replicate context 1 both
        |> Array.head

    [
        for assumed, real in pairs ->
            point "sequences against new k-mers" (float real.K) (repeated assumed) (repeated real)
    ]

/// An abundance of 15 in the quick tier's sample is one of about 230 in the whole family.
let private bins context =
    [ 2, 2; 3, 5; 6, 15 ] @ sized context [] [ 16, 50; 51, 230 ]

let private typical bin (families: Spectrum list[]) =
    median [ for spectra in families -> within bin spectra.Head ]

let private oneType context =
    [
        for delta in [ 1.0; 0.8; 0.5; 0.2; 0.1; 0.05 ] do
            let settings = family context delta |> Simulation.withUniformRate 1.8<mu0>
            let families = replicate context 6 (Simulation.newKmerSpectra [ 30 ]) settings

            let exact =
                Theory.model 30 settings.History
                |> Theory.withSample (int64 settings.SampleSize.Value)
                |> Theory.exact 230

            for low, high in bins context ->
                point $"s = %d{low} to %d{high}" delta (within (low, high) exact) (typical (low, high) families)
    ]

let private anyDelta context =
    let simulate delta =
        family context delta |> replicate context 6 (Simulation.spectra [ 40 ])

    let reference = simulate 1.0

    [
        for delta in [ 0.5; 0.2; 0.1; 0.05 ] do
            let families = simulate delta

            for low, high in bins context ->
                point $"s = %d{low} to %d{high}" delta (typical (low, high) reference) (typical (low, high) families)
    ]

Suite.define
    __SOURCE_FILE__
    [
        {
            Name = "assumption-1"
            Claim =
                "For k ≥ 30, every mutation may be taken to make a new k-mer. Tested on one family, with and without the assumption."
            Equations = [ "nk1" ]
            Question = Statement(DoesNotHold, Some("k ≥ 30", fun point -> point.X >= 30.0))
            Statistic = Ratio(0.8, 1.25)
            From = Quick
            Axes = Axis.linear "k", Axis.log "windows whose k-mer is repeated"
            Measure = recurrence
        }
        {
            Name = "assumption-2"
            Claim =
                "A family of active and silent elements has the spectrum of one in which all duplicate at δγ. Tested at k = 30."
            Equations = [ "nk"; "NA" ]
            Question = holdsFor "δ ≥ 0.8" (fun point -> point.X >= 0.8)
            Statistic = Ratio(0.8, 1.25)
            From = Quick
            Axes = Axis.log "δ", Axis.log "k-mers in the bin"
            Measure = oneType
        }
        {
            Name = "delta-is-immaterial"
            Claim =
                "At a fixed δγ, the spectrum does not depend on δ as long as it is 5% or more. Tested on sequences at k = 40, against δ = 1."
            Equations = [ "SetParam" ]
            Question = holdsFor "δ ≥ 0.5" (fun point -> point.X >= 0.5)
            Statistic = Ratio(0.8, 1.25)
            From = Quick
            Axes = Axis.log "δ", Axis.log "k-mers in the bin"
            Measure = anyDelta
        }
    ]
