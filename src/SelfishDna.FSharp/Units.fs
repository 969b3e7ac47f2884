namespace SelfishDna.FSharp

/// μ0, the mutation rate of a base outside a CpG. Rates are in mu0, and times in 1/mu0.
[<Measure>]
type mu0

/// Years.
[<Measure>]
type yr
