// Figure 5 (DistCpG): a uniform mutation rate makes bumps, and CpGs smooth them.
#load "Inputs.fsx"

open SelfishDna.FSharp
open SelfishDna.Spectra

let private ks = [ 10..5..30 ]

let private draw style source (spectra: Spectrum list) k =
    spectra
    |> List.filter (fun spectrum -> spectrum.K = k)
    |> Spectrum.medianLogBins
    |> style $"%s{source}, k = %d{k}" (Colour.cycle (k / 5 - 1))
    |> Series.scale (10.0 ** (0.7 * float (30 - k)))
    |> Series.unlisted

let private panel heading (simulated: Inputs.Simulated) =
    let sample =
        List.map (draw Series.line "simulated sample" (List.concat simulated.Samples.Value)) ks

    let thin name colour points =
        { Series.line name colour points with
            Size = 0.8
        }

    let whole = List.map (draw thin "whole family" simulated.Whole.Value) ks
    let last = 4.0 * float Inputs.history.Value.Elements

    Panel.create
        (Axis.log "abundance s" |> Axis.between 0.3 last)
        (Axis.log "n(s), shifted for each k" |> Axis.between 1e-5 1e21)
        [
            yield! whole
            yield! sample
            yield! List.map (draw Series.circles "data" Inputs.observed.Value) ks
            Series.circles $"%s{Inputs.family} of %s{Inputs.origin}" Colour.black []
            Series.line "simulated sample" Colour.black []
            thin "whole family" Colour.black []
        ]
    |> Panel.withHeading heading
    |> List.foldBack
        (fun (k, line: Series) -> Panel.withLabel $"%d{k}" line.Colour (0.4, snd line.Points.Head))
        (List.zip ks sample)

let figure: Figure =
    Inputs.publish (fun () ->
        Figure.grid
            "figure5"
            2
            (520, 700)
            [
                panel $"(a) uniform rate, %.3g{float Inputs.mutationRate} μ₀" Inputs.uniform
                panel "(b) μ₀, and 6 μ₀ at CpGs" Inputs.withCpg
            ]
        |> Figure.describe
            "Figure 5. Why CpGs matter."
            ($"Spectra for k from 10 to 30, shifted apart. Circles: %s{Inputs.describeData ()}. Thick lines: %s{Inputs.describeSamples ()}. "
             + "Thin lines: one whole family. (a) With the same mutation rate at every base the spectra have bumps. (b) With fast CpGs at the same mean rate they are smoother; this is a part of Figure 2."
             + Inputs.standIn))
