// Beyond the paper's figures: the paper's theory and the theory of sequences against simulated sequences.
#load "Inputs.fsx" "FixedTime.fsx"

open MathNet.Numerics.Statistics
open SelfishDna.FSharp
open SelfishDna.Model
open SelfishDna.Simulation
open SelfishDna.Spectra

let private history = History(5000L, 1.0, 0.043, 0.023)
let private ancestor = FixedTime.randomAncestor 150
let private ks, families, bins = [ 20; 40 ], 200, FixedTime.octaves 9

let private density (low: int, high: int) (spectrum: Spectrum) =
    spectrum.Between(int64 low, int64 high).Distinct / float (high - low + 1)

let private centres = [ for low, high in bins -> sqrt (float low * float high) ]

/// The spectra, and below them the ratios, for one way of mutating.
let private panels (spectraHeading, ratiosHeading) (mutation: MutationModel) =
    let simulate seed =
        Simulation.paper
        |> Simulation.withHistory history
        |> Simulation.withAncestor ancestor
        |> Simulation.withMutation mutation
        |> Simulation.withStopRule StopRule.FixedTime
        |> Simulation.withSeed (int64 seed + 1L)
        |> Simulation.withThreads 1
        |> Simulation.spectra ks

    let simulated = Array.Parallel.init families simulate
    let model = SequenceTheory.model mutation ancestor (SequenceTheory.burst history)
    let rate = mutation.EffectiveRate ancestor * 1.0<mu0>

    let spectra, ratios =
        List.unzip
            [
                for index, k in List.indexed ks do
                    let colour, name = Colour.cycle index, $"k = %d{k}"

                    let binned spectrum =
                        [ for bin in bins -> density bin spectrum ]

                    let ours = binned (SequenceTheory.spectrum 512 k model)

                    let papers =
                        binned (Theory.modelWith rate ancestor.Length k history |> Theory.exact 512)

                    let steadied bin =
                        Array.map
                            (fun (family: Spectrum list) -> family[index].Mass, density bin family[index])
                            simulated
                        |> FixedTime.steadied (model.MeanWindows k)

                    let values = List.map steadied bins
                    let means = List.map Array.average values

                    let over theory =
                        List.map2 (/) means theory |> List.zip centres

                    let errors =
                        [
                            for s, each, n in List.zip3 centres values ours do
                                let error = 2.0 * each.StandardDeviation() / sqrt (float families)
                                (s, (each.Mean() - error) / n), (s, (each.Mean() + error) / n)
                        ]

                    [
                        Series.circles $"simulated, %s{name}" colour (List.zip centres means)
                        Series.line $"sequences, %s{name}" colour (List.zip centres ours)
                        Series.dashes $"the paper's, %s{name}" colour (List.zip centres papers)
                    ],
                    [
                        Series.dots $"sequences, %s{name}" colour (over ours)
                        Series.segments $"errors, %s{name}" colour errors |> Series.unlisted
                        Series.dashes $"the paper's, %s{name}" colour (over papers)
                    ]
            ]

    let one =
        Series.line "agreement" Colour.grey [ 1.0, 1.0; List.last centres, 1.0 ]
        |> Series.unlisted

    [
        Panel.spectra (List.concat spectra)
        |> Panel.withHeading spectraHeading
        |> Panel.withLegend LegendPlace.BottomLeft
        Panel.create
            (Axis.log "abundance s")
            (Axis.log "simulation ÷ theory" |> Axis.between 0.2 4.0)
            (one :: List.concat ratios)
        |> Panel.withHeading ratiosHeading
        |> Panel.withLegend LegendPlace.BottomRight
    ]

let figure: Figure =
    Inputs.publish (fun () ->
        Log.step "simulating families of a fixed time" (fun () ->
            panels ("(a) a uniform rate", "(b) its ratios") (MutationModel.Uniform 1.8)
            @ panels ("(c) with CpGs", "(d) its ratios") MutationModel.Cpg)
        |> Figure.grid "figure8" 2 (520, 400)
        |> Figure.describe
            "Figure 8. A theory that lies on the sequences."
            ($"The mean spectrum of %d{families} simulated families (circles), the theory of sequences (lines and dots) and the exact solution of the paper's master equations (dashes), in octaves of s. "
             + $"Families grow for a fixed time to %s{Options.grouped (float history.Elements)} copies on average, with δ = 1, T₁ = %g{history.BurstDuration}/μ₀ and T₂ = %g{history.SilentDuration}/μ₀, from a random ancestor of %d{ancestor.Length} bases with %d{ancestor.CpgCount} CpGs. "
             + "(a, b) Every base mutates at 1.8 μ₀, where the theory of sequences is exact. (c, d) CpGs mutate at 6 μ₀ and other bases at μ₀; the paper's theory takes their mean. Bars are two standard errors."))
