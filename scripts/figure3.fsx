// Figure 3 (alphavsk): the tail exponent against k, and the fit of Eq. alpha.
#load "Inputs.fsx"

open MathNet.Numerics.Statistics
open SelfishDna.FSharp
open SelfishDna.Model
open SelfishDna.Spectra

let private exponents (spectra: Spectrum list) =
    Estimators.exponents spectra |> List.filter (fun (k, _) -> k >= 20.0)

let private curve ratio =
    [
        for k in 20.0 .. 90.0 do
            if k * ratio < 0.95 then
                k, TailExponent.At(k, ratio)
    ]

let figure: Figure =
    Inputs.publish (fun () ->
        let ratio = Estimators.muOverDeltaGamma Inputs.observed.Value
        let observed = exponents Inputs.observed.Value

        let simulated =
            Inputs.withCpg.Samples.Value
            |> List.concat
            |> exponents
            |> List.groupBy fst
            |> List.map (fun (k, points) -> k, Statistics.Median(List.map snd points))

        let top = 1.0 + (observed |> List.map snd |> List.max)
        let height share = 1.5 + share * (top - 1.5)

        [
            Series.circles $"%s{Inputs.family} of %s{Inputs.origin}" Colour.black observed
            Series.line "fit for k = 35 to 75" Colour.red (curve ratio)
            Series.dashes $"the paper's fit, %g{Paper.MuOverDeltaGamma}" Colour.grey (curve Paper.MuOverDeltaGamma)
            Series.dots "simulation" Colour.blue simulated
        ]
        |> Panel.create
            (Axis.linear "k-mer length k" |> Axis.between 15.0 95.0)
            (Axis.linear "tail exponent α" |> Axis.between 1.5 top)
        |> Panel.withLegend LegendPlace.BottomRight
        |> Panel.withLabel "α = 1 + 1 / (1 − k μ/(δγ))" Colour.black (19.0, height 0.93)
        |> Panel.withLabel $"μ/(δγ) = %.4f{ratio}" Colour.red (19.0, height 0.86)
        |> List.singleton
        |> Figure.create "figure3"
        |> Figure.describe
            "Figure 3. The tail exponent grows with k."
            ($"Circles: Hill's estimate at s ≥ 3 for %s{Inputs.describeData ()}. The line is Eq. alpha fitted by Levenberg-Marquardt, with the equation and its estimate at the upper left. "
             + "Dashes: the paper's estimate for the whole genome. Dots: the median for the simulated samples of Figure 2."
             + Inputs.standIn))
