// The size of a family, against the genealogies that the simulator grows.
#load "harness/Suite.fsx"

open SelfishDna.FSharp
open SelfishDna.Model
open SelfishDna.Simulation
open Check

let private history delta = History(200L, delta, 0.03, 0.0)

/// For each δ, the size of each family at a quarter, a half and the whole of the burst.
let private sizes =
    shared (fun context ->
        let sizeAt (genealogy: Genealogy) share =
            genealogy.Elements
            |> Seq.sumBy (fun element -> if element.Birth <= share * 0.03 then 1.0 else 0.0)

        [
            for delta in [ 1.0; 0.5; 0.1 ] ->
                delta,
                Simulation.paper
                |> Simulation.withHistory (history delta)
                |> Simulation.withStopRule StopRule.FixedTime
                |> replicate context (sized context 10_000 100_000) (fun settings ->
                    List.map (sizeAt (Simulator.Grow settings)) [ 0.25; 0.5; 1.0 ])
        ])

/// E[z^N] solves G′ = γG(δG + (1 − δ)z − 1) with G(0) = z. For δ = 1 it is that of a geometric distribution.
let private generating (history: History) z =
    let rate = history.DuplicationRate * (1.0 - (1.0 - history.ActiveFraction) * z)
    let quiet = exp (-rate * history.BurstDuration)
    z * quiet / (1.0 - z * history.GrowthRate * (1.0 - quiet) / rate)

Suite.define
    __SOURCE_FILE__
    [
        {
            Name = "mean-size"
            Claim = "Simulated families grow on average as Eqs. N and NA say, for any δ."
            Equations = [ "N"; "NA" ]
            Question = Code
            Statistic = StandardErrors
            From = Quick
            Axes = Axis.linear "time", Axis.log "elements"
            Measure =
                fun context ->
                    [
                        for delta, families in sizes context do
                            for index, time in List.indexed [ 0.0075; 0.015; 0.03 ] ->
                                mean
                                    $"δ = %g{delta}"
                                    time
                                    ((history delta).ElementsAt time)
                                    (Array.map (List.item index) families)
                    ]
        }
        {
            Name = "size-distribution"
            Claim =
                "The size N has the distribution of the two-type branching process, compared through E[(1 − x/200)^N]."
            Equations = [ "N" ]
            Question = Code
            Statistic = StandardErrors
            From = Quick
            Axes = Axis.log "x", Axis.linear "E[(1 − x/200)^N]"
            Measure =
                fun context ->
                    [
                        for delta, families in sizes context do
                            for x in [ 0.3; 1.0; 3.0; 10.0; 30.0 ] ->
                                let z = 1.0 - x / 200.0

                                mean
                                    $"δ = %g{delta}"
                                    x
                                    (generating (history delta) z)
                                    [| for family in families -> z ** List.last family |]
                    ]
        }
        {
            Name = "burst-length"
            Claim =
                "At a fixed rate, the mean time to reach N elements is the harmonic sum (1 + 1/2 + … + 1/(N − 1))/γ."
            Equations = [ "N" ]
            Question = Code
            Statistic = StandardErrors
            From = Quick
            Axes = Axis.log "elements", Axis.linear "length of the burst"
            Measure =
                fun context ->
                    [
                        for elements in [ 10L; 100L; 1000L ] ->
                            let history = History.ofGrowthRate elements 1.0 200.0<mu0> 0.0< / mu0>

                            Simulation.paper
                            |> Simulation.withHistory history
                            |> Simulation.withStopRule StopRule.FixedCount
                            |> replicate context (sized context 4_000 40_000) (fun settings ->
                                Simulator.Grow(settings).BurstDuration)
                            |> mean
                                "δ = 1"
                                (float elements)
                                (List.sum [ for size in 1L .. elements - 1L -> 1.0 / (200.0 * float size) ])
                    ]
        }
    ]
