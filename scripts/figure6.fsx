// Beyond the paper's figures: Eq. bumps smooths the bumpy spectrum of Figure 5(a).
#load "Inputs.fsx"

open SelfishDna.FSharp

let figure: Figure =
    Inputs.publish (fun () ->
        let bumpy =
            Inputs.uniform.Whole.Value |> List.find (fun spectrum -> spectrum.K = 15)

        // Multiplied by s², a power law near α = 2 is flat and the bumps stand out. Bins with few k-mers are noise.
        let draw index sites spectrum =
            [
                for s, n in Spectrum.logBins spectrum do
                    if n * s > 100.0 then
                        s, s * s * n
            ]
            |> Series.line (if sites = 1 then "1 site" else $"%d{sites} sites") (Colour.cycle (index + 5))
            |> Series.scale (0.1 ** float index)

        let panel heading fractions =
            [ 0; 1; 2; 4; 8 ]
            |> List.mapi (fun index sites -> Spectrum.appendRandomSites fractions sites bumpy |> draw index sites)
            |> Panel.create (Axis.log "abundance s") (Axis.log "s² n(s), shifted")
            |> Panel.withHeading heading
            |> Panel.withLegend LegendPlace.Below

        Figure.grid
            "figure6"
            3
            (345, 420)
            [
                panel "(a) 64%, 30%, 3%, 3%" [ 0.64; 0.30; 0.03; 0.03 ]
                panel "(b) 50%, 50%" [ 0.5; 0.5 ]
                panel "(c) 99%, 1%" [ 0.99; 0.01 ]
            ]
        |> Figure.describe
            "Figure 6. Random sites smooth a spectrum."
            ("The whole family of Figure 5(a) at k = 15, after Eq. bumps appends random sites with the given letter fractions to every k-mer. Each curve is a decade below the one before. "
             + "(a) Sites like the decayed CpGs of Alus flatten the bumps. (b) Two equally likely letters, the paper's example, halve every large abundance alike, and so move the bumps more than they flatten them. "
             + "(c) When one letter dominates, little changes."))
