// Beyond the paper's figures: the analytic theory against simulations.
#load "Inputs.fsx"

open SelfishDna.FSharp
open SelfishDna.Simulation
open SelfishDna.Spectra

let private ks = [ 20; 40; 60 ]
let private largest = 3000

let private binned (spectrum: Spectrum) =
    Spectrum.logBins spectrum
    |> List.filter (fun (s, n) -> n > 1e-4 && s > 1.0 && s < 0.8 * float largest)

let private model k = Theory.model k History.paper

let figure: Figure =
    Inputs.publish (fun () ->
        // The theory has a fixed rate of duplication, which rescaling the tree would blur.
        let settings =
            Simulation.paper
            |> Simulation.withStopRule StopRule.FixedCount
            |> Simulation.withUniformRate 1.8<mu0>

        let assumed =
            Log.step "simulating with every mutation new" (fun () -> Simulation.newKmerSpectra ks settings)

        let real =
            Log.step "simulating sequences" (fun () -> Simulation.spectra [ 40 ] settings)
            |> List.exactlyOne

        let spectra =
            Panel.spectra
                [
                    for index, simulated in List.indexed assumed do
                        let k, colour = simulated.K, Colour.cycle index
                        binned simulated |> Series.circles $"k = %d{k}" colour

                        model k
                        |> Theory.exact largest
                        |> binned
                        |> Series.line $"exact, k = %d{k}" colour
                        |> Series.unlisted

                        model k
                        |> Theory.paper largest
                        |> binned
                        |> Series.dashes $"Eq. dist, k = %d{k}" colour
                        |> Series.unlisted
                    Series.line "exact" Colour.black []
                    Series.dashes "Eq. dist" Colour.black []
                ]

        let exact = model 40 |> Theory.exact largest |> binned |> Map

        let ratio spectrum =
            [
                for s, n in binned spectrum do
                    if s < 500.0 then
                        s, n / exact[s]
            ]

        let ratios =
            Panel.create
                (Axis.log "abundance s")
                (Axis.linear "n(s) divided by the exact solution")
                [
                    Series.circles "every mutation new" Colour.blue (ratio assumed[1])
                    Series.dots "sequences" Colour.purple (ratio real)
                    Series.dashes "Eq. dist" Colour.black (model 40 |> Theory.paper largest |> ratio)
                    Series.line "Eq. dist, corrected" Colour.orange (model 40 |> Theory.corrected largest |> ratio)
                ]

        Figure.grid
            "figure7"
            2
            (520, 440)
            [
                spectra
                |> Panel.withHeading "(a) every mutation makes a new k-mer"
                |> Panel.withLegend LegendPlace.BottomLeft
                ratios |> Panel.withHeading "(b) k = 40" |> Panel.withLegend LegendPlace.Below
            ]
        |> Figure.describe
            "Figure 7. Theory against simulation."
            ("One family with the paper's parameters, a fixed duplication rate and a uniform mutation rate. "
             + "(a) Under the theory's assumption that every mutation makes a new k-mer, the simulation (circles) follows the exact solution; Eq. dist as printed lies below it. "
             + "(b) The same as ratios, with the corrected prefactor, and with simulated sequences, in which the same mutation can happen twice."))
