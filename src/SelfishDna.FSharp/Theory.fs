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

    /// The exact mean for real sequences at a uniform rate, with neither of the paper's assumptions.
    let sequences (maxAbundance: int) (model: KmerModel) : Spectrum =
        ExpectedSpectrum.Of(model, maxAbundance, TheoryMethod.Sequences)

/// The mean spectra of real sequences, for any course of the duplication rate, with or without CpGs.
[<RequireQualifiedAccess>]
module SequenceTheory =
    /// A span of time with its γ and δ.
    let phase (duration: float</ mu0>) (duplicationRate: float<mu0>) (activeFraction: float) : Phase =
        Phase(float duration, float duplicationRate, activeFraction)

    /// The burst and the silence of a history.
    let burst (history: History) : Phase list = List.ofSeq (Phase.Of history)

    /// Phases in which N copies, of which a share δ are sources, come on average as the waves say.
    let waves (elements: int64) (activeFraction: float) (activity: Activity) : Phase list =
        List.ofSeq (Phase.Of(activity, elements, activeFraction))

    /// A family of elements of a length, whose bases all mutate at one rate. Its spectra are exact.
    let uniform (mutationRate: float<mu0>) (length: int) (phases: seq<Phase>) : SequenceModel =
        SequenceModel(phases, float mutationRate, length)

    /// A family from an ancestor, whose CpGs may mutate faster. Its spectra are then an approximation.
    let model (mutation: MutationModel) (ancestor: Ancestor) (phases: seq<Phase>) : SequenceModel =
        SequenceModel(phases, mutation, ancestor)

    /// The same when each copy is observed with a probability.
    let withSampledFraction (fraction: float) (model: SequenceModel) : SequenceModel =
        match model.Ancestor with
        | null -> SequenceModel(model.Phases, model.Mutation.BaseRate, model.Length, SampledFraction = fraction)
        | ancestor -> SequenceModel(model.Phases, model.Mutation, ancestor, SampledFraction = fraction)

    /// The mean spectrum at one k, for s from 1 to a largest abundance.
    let spectrum (maxAbundance: int) (k: int) (model: SequenceModel) : Spectrum =
        SequenceSpectrum.Of(model, k, maxAbundance)

    /// The same for several k.
    let spectra (maxAbundance: int) (ks: seq<int>) (model: SequenceModel) : Spectrum list =
        List.ofSeq (SequenceSpectrum.OfEach(model, ks, maxAbundance))
