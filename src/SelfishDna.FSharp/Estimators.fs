namespace SelfishDna.FSharp

open SelfishDna.Alignment
open SelfishDna.Formats
open SelfishDna.Inference
open SelfishDna.Model
open SelfishDna.Sequences
open SelfishDna.Spectra

/// From spectra and copies to estimates.
[<RequireQualifiedAccess>]
module Estimators =
    /// The paper's estimate of N for elements of a given length.
    let elements (length: int) (spectra: Spectrum list) : float =
        PaperEstimators.Elements(spectra, length)

    /// Hill's α at s ≥ 3; None if there is too little tail.
    let hill (spectrum: Spectrum) : float option =
        PaperEstimators.Exponents [ spectrum ]
        |> Seq.tryHead
        |> Option.map (fun (struct (_, exponent)) -> exponent)

    /// (k, Hill's α) for each spectrum that has a tail.
    let exponents (spectra: Spectrum list) : (float * float) list =
        [
            for struct (k, exponent) in PaperEstimators.Exponents spectra -> float k, exponent
        ]

    /// The paper's estimate of μ/(δγ): Eq. alpha fitted to Hill's α for k from 35 to 75.
    let muOverDeltaGamma (spectra: Spectrum list) : float =
        PaperEstimators.MuOverDeltaGamma spectra

    /// The history, with T2 = 0, that follows from μ/(δγ) for given μ, N and δ.
    let burst (mutationRate: float<mu0>) (elements: int64) (activeFraction: float) (muOverDeltaGamma: float) : History =
        PaperEstimators.Burst(muOverDeltaGamma, float mutationRate, elements, activeFraction)

    /// A power law fitted to the tail by maximum likelihood, with its tests.
    let tail (settings: TailSettings) (spectrum: Spectrum) : TailFit = TailFit.Of(spectrum, settings)

    /// κ, the CpG rate and the indels of copies, against their ancestor; None if they show too few changes.
    let mutation (ancestor: Ancestor) (copies: seq<SequenceRecord>) : MeasuredMutation option =
        Option.ofObj (MeasuredMutation.Of(Array.ofSeq copies, ancestor))

    /// The history of a family from its copies.
    let fit (settings: FitSettings) (copies: seq<SequenceRecord>) : HistoryFit = Fitter(settings).Fit copies

    /// The history of a family from the forward-strand spectra of its copies.
    let fitSpectra (settings: FitSettings) (spectra: Spectrum list) : HistoryFit =
        Fitter(settings).Fit(SpectrumTable(spectra, []))
