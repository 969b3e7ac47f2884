namespace SelfishDna.FSharp

open SelfishDna.Inference

/// The figures of a fit.
[<RequireQualifiedAccess>]
module FitFigures =
    let private limits (estimate: Estimate) = estimate.Low.Value, estimate.High.Value

    /// A spectrum in the band of its k.
    let internal againstBands (bandName: string) (bands: seq<SpectrumBand>) (observed: SelfishDna.Spectra.Spectrum) =
        let points = Spectrum.logBins observed
        let least = 0.1 * List.fold (fun low (_, n) -> min low n) 1.0 points

        let simulated =
            [
                for band in bands do
                    if band.K = observed.K then
                        yield! band.Bins |> Seq.filter (fun (struct (_, count)) -> count.High.Value > least)
            ]

        Panel.spectra
            [
                if not simulated.IsEmpty then
                    Series.band
                        bandName
                        Colour.blue
                        [
                            for struct (s, count) in simulated -> let low, high = limits count in s, max least low, high
                        ]

                    Series.line "their median" Colour.blue [ for struct (s, count) in simulated -> s, count.Value ]
                Series.circles "observed" Colour.black points
            ]
        |> Panel.withHeading $"k = %d{observed.K}"

    /// The observed spectra of up to six k, each in the band of families simulated from the fit.
    let spectra (fit: HistoryFit) : Figure =
        let repeated =
            fit.Spectra
            |> Seq.filter (fun spectrum -> spectrum.K >= 10 && spectrum.MaxAbundance > 1L)
            |> List.ofSeq

        let candidates =
            if repeated.IsEmpty then
                List.ofSeq fit.Spectra
            else
                repeated

        List.splitInto 6 candidates
        |> List.map (List.head >> againstBands "95% of simulations" (fit.Bands()))
        |> Figure.create "fitted-spectra"
        |> Figure.describe
            "Spectra."
            $"The %d{fit.CopiesUsed} fitted copies in log bins, against equally large samples of families simulated from the fit."

    /// Hill's α(k), observed and simulated.
    let exponents (fit: HistoryFit) : Figure =
        let bands =
            [
                for band in fit.Bands() do
                    if band.K >= 15 && not (isNull band.Exponent) then
                        float band.K, band.Exponent
            ]

        [
            if not bands.IsEmpty then
                Series.band
                    "95% of simulations"
                    Colour.blue
                    [ for k, exponent in bands -> let low, high = limits exponent in k, low, high ]

                Series.line "their median" Colour.blue [ for k, exponent in bands -> k, exponent.Value ]
            fit.Spectra
            |> Seq.filter (fun spectrum -> spectrum.K >= 15)
            |> List.ofSeq
            |> Estimators.exponents
            |> Series.circles "observed" Colour.black
        ]
        |> Panel.create (Axis.linear "k-mer length k") (Axis.linear "tail exponent α")
        |> Panel.withLegend LegendPlace.TopLeft
        |> List.singleton
        |> Figure.create "exponents"
        |> Figure.describe
            "Tail exponents."
            "Hill's α at s ≥ 3, wherever there is a tail. The formula's bias is the same for data and simulations."

    /// The predictive check for each k; None if the fit has none.
    let check (fit: HistoryFit) : Figure option =
        Option.ofObj fit.Check
        |> Option.map (fun check ->
            let count = float check.SimulatedDistances.Count

            let together =
                Panel.create
                    (Axis.linear "share of the simulated families")
                    (Axis.log "distance from the fitted model")
                    [
                        Series.line
                            "simulations"
                            Colour.blue
                            (check.SimulatedDistances
                             |> Seq.mapi (fun rank distance -> float (rank + 1) / count, distance))
                        Series.dashes "observed" Colour.black [ 0.0, check.Distance; 1.0, check.Distance ]
                    ]

            let apart =
                Panel.create
                    (Axis.linear "k-mer length k")
                    (Axis.linear "distance from the fitted model")
                    [
                        Series.line
                            "95% of simulations lie below"
                            Colour.blue
                            [ for ofK in check.Spectra -> float ofK.K, ofK.Usual ]
                        Series.circles
                            "observed"
                            Colour.black
                            [ for ofK in check.Spectra -> float ofK.K, ofK.Distance ]
                    ]

            [
                Panel.withHeading "(a) all k together" together
                Panel.withHeading "(b) each k" apart
            ]
            |> List.map (Panel.withLegend LegendPlace.Below)
            |> Figure.create "model-check"
            |> Figure.describe
                "Model check."
                "The Mahalanobis distance of the spectra's summaries from those expected. (a) The model is rejected if the data lie beyond every simulation, or three times as far as 95% of them. (b) Where a misfit lies.")
