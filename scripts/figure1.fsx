// Figure 1 (Zipf): the 40-mers of a genome and the words of a novel.
#load "Inputs.fsx"

open SelfishDna.FSharp

let figure: Figure =
    Inputs.publish (fun () ->
        let title, words = Inputs.words.Value

        let spectra =
            [
                for name, whole, masked in Option.toList Inputs.genomeSpectra.Value do
                    $"genome (%s{name})", Colour.black, whole
                    "masked genome", Colour.green, masked
                Inputs.family, Colour.blue, Sequences.pack Inputs.allCopies.Value |> Spectrum.count 40
                title, Colour.red, words
            ]

        let _, _, largest = List.head spectra

        let top, last =
            largest.Distinct,
            spectra
            |> List.map (fun (_, _, spectrum) -> float spectrum.MaxAbundance)
            |> List.max

        let abundances =
            [
                for name, colour, spectrum in spectra do
                    Series.line name colour (Spectrum.logBins spectrum)
                Series.slope "slope −2" 2.0 (2.0, 0.1 * top) last
            ]
            |> Panel.create
                (Axis.log "abundance s" |> Axis.between 0.8 (8.0 * last))
                (Axis.log "number of 40-mers or words n(s)"
                 |> Axis.between (1.0 / last) (1e3 * top))
            |> Panel.withLegend LegendPlace.BottomLeft

        let ranks =
            [
                for name, colour, spectrum in spectra do
                    Series.line name colour (Spectrum.ranks spectrum) |> Series.unlisted
                Series.slope "slope −1" 1.0 (10.0, 3.0 * last) (30.0 * last)
            ]
            |> Panel.create (Axis.log "rank") (Axis.log "abundance s")

        Figure.grid "figure1" 1 (700, 560) [ abundances ]
        |> Figure.withInset
            {
                Left = 370
                Top = 14
                Width = 310
                Height = 215
            }
            ranks
        |> Figure.describe
            "Figure 1. Abundances of 40-mers and of words."
            ($"n(s) is the number of different 40-mers that occur s times, in log bins: in the genome, in the genome with its annotated repeats masked, and in all its %s{Inputs.family} copies. "
             + $"The words of %s{title} are counted likewise. The dashed line is a power law with α = 2. In a random sequence as long, no 40-mer would occur twice. "
             + "Inset: the same as Zipf's plot of abundance against rank, with a power law of exponent 1."
             + (if Inputs.standIn = "" then
                    ""
                else
                    Inputs.standIn + " Only its Alus are masked, not its other repeats.")))
