// Figure 4 (Illustration): a small simulated family, with its active and silent branches and its mutations.
#load "Inputs.fsx"

open SelfishDna.FSharp
open SelfishDna.Model
open SelfishDna.Simulation

let figure: Figure =
    Inputs.publish (fun () ->
        let history =
            History.create 24L 0.4 (History.burstDuration History.paper) (History.silentDuration History.paper)

        let ancestor = Ancestor("the start of AluSx", Ancestor.AluSx.Letters[..39])

        let settings =
            Simulation.paper
            |> Simulation.withHistory history
            |> Simulation.withAncestor ancestor

        let elements = Simulator.Grow(settings).Elements |> Seq.indexed |> List.ofSeq
        let burst, age = history.BurstDuration, history.Age

        // An element is a row; a child's row follows its parent's, the youngest child nearest, so that no branches cross.
        let order =
            elements
            |> List.sortBy (fun (_, element) -> element.Number)
            |> List.tail
            |> List.fold
                (fun rows (index, element) -> List.insertAt (1 + List.findIndex ((=) element.Parent) rows) index rows)
                [ 0 ]

        let y index =
            -float(List.findIndex ((=) index) order)

        let branches active =
            [
                for index, element in elements do
                    if element.IsActive = active then
                        (element.Birth, y index), (burst, y index)

                        if element.Parent >= 0 then
                            (element.Birth, y element.Parent), (element.Birth, y index)

                    if not active then
                        (burst, y index), (age, y index)
            ]

        let spans =
            ((0.0, 1.5), (age, 1.5))
            :: [ for x in [ 0.0; burst; age ] -> (x, 1.1), (x, 1.9) ]

        [
            Series.segments "silent" Colour.grey (branches false)
            { Series.segments "active" Colour.black (branches true) with
                Size = 3.0
            }
            Series.dots
                "mutation"
                Colour.red
                [
                    for change in Simulator.Substitutions settings -> change.Time, y change.Element
                ]
            Series.segments "phases" Colour.black spans |> Series.unlisted
            Series.dashes "end of the burst" Colour.grey [ burst, 1.0; burst, -24.0 ]
            |> Series.unlisted
        ]
        |> Panel.create
            (Axis.linear "time, in 1/μ₀" |> Axis.between -0.002 0.094)
            (Axis.hidden |> Axis.between -24.0 3.5)
        |> Panel.withLegend LegendPlace.BottomLeft
        |> Panel.withLabel "burst, T₁" Colour.black (0.44 * burst, 2.5)
        |> Panel.withLabel "silence, T₂" Colour.black (burst + 0.3 * (age - burst), 2.5)
        |> List.singleton
        |> Figure.create "figure4"
        |> Figure.describe
            "Figure 4. The model."
            ($"One run of the simulator with %d{history.Elements} elements of %d{ancestor.Length} bases and δ = %g{history.ActiveFraction}. Each branch is one element. "
             + "During the burst the active elements (thick, black) duplicate and the silent ones (thin, grey) do not. After it none does. All mutate throughout (red)."))
