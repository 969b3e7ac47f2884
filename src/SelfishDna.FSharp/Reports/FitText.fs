namespace SelfishDna.FSharp

open System
open SelfishDna.Alignment
open SelfishDna.Inference

/// What a fit rests on, in words.
[<RequireQualifiedAccess>]
module FitText =
    /// The ancestor, and where it came from.
    let ancestor (fit: HistoryFit) : string =
        let origin =
            match fit.AncestorOrigin with
            | AncestorOrigin.Given -> "given"
            | AncestorOrigin.Derived -> "derived from the copies"
            | _ -> "the default"

        $"%s{fit.Settings.Ancestor.Name} (%d{fit.Settings.Ancestor.Length} bases, %s{origin})"

    /// The mutation, with standard errors if it was measured.
    let mutation (fit: HistoryFit) : string =
        let model = fit.Settings.Mutation

        match fit.MutationSource with
        | MutationSource.Measured ->
            let errors = fit.MeasuredMutation

            let cpg =
                match Option.ofNullable errors.CpgRateError with
                | Some error -> $"%.1f{model.ExtraCpgRate} +/- %.1f{error}"
                | None -> "unknown"

            String.Join(
                ", ",
                $"measured: kappa %.2f{model.Kappa} +/- %.2f{errors.KappaError}",
                $"CpG rate %s{cpg}",
                $"GC ratio %.2f{model.GcRatio} +/- %.2f{errors.GcRatioError}",
                $"indel rate %.3f{model.IndelRate} +/- %.3f{errors.IndelRateError}"
            )
        | MutationSource.Assumed ->
            String.Join(
                ", ",
                $"assumed: base rate %.4g{model.BaseRate}",
                $"kappa %g{model.Kappa}",
                $"CpG rate %g{model.ExtraCpgRate}",
                $"GC ratio %g{model.GcRatio}",
                $"indel rate %g{model.IndelRate}"
            )
        | _ -> "not measured"

    /// How far the answer moves with δ; None if the fit cannot say.
    let otherDelta (fit: HistoryFit) : string option =
        Option.ofObj (fit.AtOtherDelta())
        |> Option.map (fun other ->
            $"Delta is assumed, and the intervals leave that out. At delta = %g{other.ActiveFraction} a rough fit gives "
            + $"T1 = %.2g{other.BurstDuration}, T2 = %.2g{other.SilentDuration} and an age of %.2g{other.Age}.")

    /// All that the reader should know beside the estimates.
    let remarks (fit: HistoryFit) : string list =
        Option.toList (otherDelta fit) @ List.ofSeq fit.Notes
