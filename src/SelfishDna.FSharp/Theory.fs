namespace SelfishDna.FSharp

open SelfishDna.Model
open SelfishDna.Spectra
open SelfishDna.Theory

/// The spectra that the analytic model expects, for s from 1 to a largest abundance.
[<RequireQualifiedAccess>]
module Theory =
    /// The k-mers of a family with the paper's μ and L.
    let model (k: int) (history: History) : KmerModel = KmerModel(history, k)

    /// The k-mers of a family with any μ and L.
    let modelWith (mutationRate: float<mu0>) (length: int) (k: int) (history: History) : KmerModel =
        KmerModel(history, k, float mutationRate, length)

    /// The same when only so many of the family's copies are observed.
    let withSample (copies: int64) (model: KmerModel) : KmerModel =
        let fraction = float copies / float model.History.Elements
        KmerModel(model.History, model.K, model.MutationRate, model.Length, SampledFraction = fraction)

    /// The exact solution for a burst of finite length.
    let exact (maxAbundance: int) (model: KmerModel) : Spectrum =
        ExpectedSpectrum.Of(model, maxAbundance, TheoryMethod.Exact)

    /// Eqs. nk and nk1 integrated in time, then thinned exactly.
    let ode (maxAbundance: int) (model: KmerModel) : Spectrum =
        ExpectedSpectrum.Of(model, maxAbundance, TheoryMethod.Ode)

    /// The exact steady state of exponential growth.
    let steady (maxAbundance: int) (model: KmerModel) : Spectrum =
        ExpectedSpectrum.Of(model, maxAbundance, TheoryMethod.Steady)

    /// The exact burst, thinned by the saddle point.
    let saddle (maxAbundance: int) (model: KmerModel) : Spectrum =
        ExpectedSpectrum.Of(model, maxAbundance, TheoryMethod.Saddle)

    /// Eq. dist as printed.
    let paper (maxAbundance: int) (model: KmerModel) : Spectrum =
        ExpectedSpectrum.Of(model, maxAbundance, TheoryMethod.Paper)

    /// Eq. dist with the prefactor of the steady state's true tail.
    let corrected (maxAbundance: int) (model: KmerModel) : Spectrum =
        ExpectedSpectrum.Of(model, maxAbundance, TheoryMethod.Corrected)
