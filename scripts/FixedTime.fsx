// Means over families grown for a fixed time, which is what the theory describes. Figure 8 and the checks share this.
#load "Options.fsx"

open MathNet.Numerics.Statistics
open SelfishDna.Model
open SelfishDna.Simulation

/// An ancestor with no repeats of its own, in which equal words in different windows play no part.
let randomAncestor (length: int) : Ancestor =
    Ancestor("random", (Seq.head (Simulator.RandomSequences([ length ], 1L))).Letters)

/// The abundances 1, 2 to 3, 4 to 7 and so on.
let octaves (count: int) : (int * int) list =
    [ for power in 0 .. count - 1 -> 1 <<< power, (2 <<< power) - 1 ]

/// Sizes at a fixed time scatter as widely as their mean, which is known. This takes from each family's (size, value) the
/// part that its size explains: the mean stays, and its error falls tenfold. The slope is that of the other families, so it adds no bias.
let steadied (meanSize: float) (families: (float * float)[]) : float[] =
    families
    |> Array.mapi (fun index (size, value) ->
        let sizes, values = Array.removeAt index families |> Array.unzip

        value
        - Statistics.Covariance(sizes, values) / sizes.Variance() * (size - meanSize))
