// Beyond the paper's figures: the family's history, from the age of each copy.
#load "Inputs.fsx"

open SelfishDna.FSharp
open SelfishDna.Inference.Dating

/// Where other species split from the human branch, in 1/μ0, from the substitutions in orthologous Alus of the ENCODE regions.
let private splits = [ "baboon", 0.026; "marmoset", 0.045 ]

/// Makes room above the bars of both panels, so that they keep one scale.
let private withHeadroom (panel: Panel) =
    { panel with
        Y = panel.Y |> Axis.between 0.0 (1.15 * snd panel.Y.Range.Value)
    }

let private withSplits (panel: Panel) =
    let top = snd panel.Y.Range.Value

    let mark (panel: Panel) (index, (species, time)) =
        let height = top * (0.97 - 0.055 * float index)

        let line =
            Series.dashes $"split from %s{species}" Colour.red [ time, 0.0; time, height + 0.015 * top ]

        { panel with
            Series = panel.Series @ [ Series.unlisted line ]
        }
        |> Panel.withLabel line.Name Colour.red (time + 0.002, height)

    List.indexed splits |> List.fold mark panel

let private draw (family: DatedFamily) =
    let landscape = DatingFigures.landscape family
    let conclusion = (DatingSummary.Conclusion family).Replace("mu0", "μ₀")

    let panels =
        match landscape.Panels with
        | (left, dated) :: (right, kimura) :: key when Inputs.isExample ->
            (left, withSplits (withHeadroom dated)) :: (right, withHeadroom kimura) :: key
        | panels -> panels

    { landscape with
        Id = "figure9"
        Panels = panels
    }
    |> Figure.describe
        $"Figure 9. The history of the %s{Inputs.family} copies of %s{Inputs.origin}."
        ($"%s{conclusion} %s{landscape.Caption}"
         + if Inputs.isExample then
               " The dashed lines are where two species split from the human branch, measured on orthologous Alus; the dating does not use them."
           else
               "")

/// None for a family that cannot be dated.
let figure: Figure option =
    Inputs.dated.Value
    |> Option.map (fun family -> Inputs.publish (fun () -> draw family))
