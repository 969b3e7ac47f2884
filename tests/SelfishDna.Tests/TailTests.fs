module TailTests

open System
open Expecto
open SelfishDna.FSharp
open SelfishDna.Inference
open SelfishDna.Model
open SelfishDna.Spectra
open Support

let shaped density =
    spectrumOf 0 [ for s in 1..50_000 -> s, density (float s) ]

let drawn alpha count seed =
    Spectrum(0, TailBootstrap.Draw(spectrumOf 0 [ 1, count ], PowerLaw(alpha, 1L), Random seed))

let quickly = Estimators.tail (TailSettings(Bootstraps = 0))

[<Tests>]
let tests =
    testList
        "tails"
        [
            test "Hurwitz's zeta" {
                close 1e-12 (Math.PI ** 2.0 / 6.0) (PowerLaw.ScaledZeta(2.0, 1.0))
                close 1e-12 2.612375348685488 (PowerLaw.ScaledZeta(1.5, 1.0))

                for alpha, q in [ 4.0, 3.0; 7.5, 100.0; 300.0, 1000.0 ] do
                    close
                        1e-11
                        (Seq.sum (Seq.init 200_000 (fun n -> (1.0 + float n / q) ** -alpha)))
                        (PowerLaw.ScaledZeta(alpha, q))
            }
            test "the likelihood is exact where Hill's formula is not, and α has no ceiling" {
                for alpha, hill in [ 2.47, 2.419; 4.0, 3.670 ] do
                    let fit = quickly (shaped (fun s -> 1e9 * s ** -alpha))
                    close 1e-5 alpha fit.Exponent
                    close 2e-4 hill fit.HillExponent

                close 1e-5 40.0 (quickly (shaped (fun s -> 1e30 * s ** -40.0))).Exponent
            }
            test "the KS distance is the largest gap at any whole number" {
                let spectrum = spectrumOf 0 [ 3, 5.0; 4, 1.0; 30, 4.0 ]
                let fit = quickly spectrum
                let law = PowerLaw(fit.Exponent, 3L)

                close
                    1e-9
                    (List.max
                        [
                            for s in 3L .. 40L -> abs (spectrum.Between(s, 99L).Distinct / 10.0 - law.Survival(float s))
                        ])
                    fit.Distance
            }
            test "s_min is found where the power law begins" {
                let fit =
                    shaped (fun s -> 1e7 * (max s 12.0) ** -2.5)
                    |> Estimators.tail (TailSettings(MinAbundance = Nullable(), Bootstraps = 0))

                equal 12L fit.MinAbundance
            }
            test "drawn histograms follow the law, with the stated error" {
                let fits = [ for seed in 1..200 -> quickly (drawn 2.3 20_000.0 seed) ]
                let scores = [ for fit in fits -> (fit.Exponent - 2.3) / fit.StandardError ]
                isTrue $"mean %g{List.average scores}" (abs (List.average scores) < 4.0 / sqrt 200.0)
                close 0.2 1.0 (sqrt (List.averageBy (fun score -> score * score) scores))
            }
            test "the tests accept a power law and reject its rivals" {
                let tested spectrum =
                    Estimators.tail (TailSettings(Bootstraps = 99)) spectrum

                let law = tested (drawn 2.3 20_000.0 1)
                isTrue "accepted" (min law.PValue.Value (min law.Cutoff.PValue law.Lognormal.PValue) > 0.011)
                let cut = tested (shaped (fun s -> round (1e5 * s ** -1.5 * exp (-s / 50.0))))

                let lognormal =
                    tested (shaped (fun s -> round (1e4 / s * exp (-((log s - 1.0) ** 2.0) / 2.0))))

                (cut.PValue.Value, lognormal.PValue.Value) |> equal (0.01, 0.01)
                isTrue "cut-off" (cut.Cutoff.PValue < 1e-9 && cut.Cutoff.LogRatio < cut.Lognormal.LogRatio)

                isTrue
                    "lognormal"
                    (lognormal.Lognormal.PValue < 1e-9
                     && lognormal.Lognormal.LogRatio < lognormal.Cutoff.LogRatio)
            }
            test "the bootstrap is the same at any thread count" {
                let p threads =
                    (drawn 2.5 3000.0 4
                     |> Estimators.tail (TailSettings(MinAbundance = Nullable(), Bootstraps = 40, Threads = threads)))
                        .PValue

                equal (p 1) (p 5)
            }
            test "a tail that is far from any power law gets the p-value that drawing gives" {
                let twoHumps =
                    spectrumOf 0 [ for s in 1..60 -> s, (if s < 5 || s > 50 then 500.0 else 1.0) ]

                for from in [ Nullable 1L; Nullable 3L ] do
                    let settings = TailSettings(MinAbundance = from, Bootstraps = 20)
                    let fit = Estimators.tail settings twoHumps
                    isTrue "out of reach" (fit.Distance * sqrt fit.TailCount > 20.0)
                    let law = PowerLaw(fit.Exponent, fit.MinAbundance)
                    equal 0 (TailBootstrap.Farther(twoHumps, law, fit.Distance / 5.0, settings))
                    equal (1.0 / 21.0) fit.PValue.Value
            }
            test "too little data is an error" {
                for observations in [ [ 1L; 2L ]; [ 4L; 4L; 4L ]; List.replicate 50 4L; [] ] do
                    for from in [ Nullable(); Nullable 1L; Nullable 3L ] do
                        refusesInput "too little data" (fun () ->
                            Spectrum.OfAbundances(0, observations)
                            |> Estimators.tail (TailSettings(MinAbundance = from)))
            }
            test "Levenberg-Marquardt recovers Eq. alpha's parameter" {
                for ratio in [ 0.0005; 0.0091; 0.013 ] do
                    close
                        1e-6
                        ratio
                        (PaperEstimators.FitExponents
                            [ for k in Paper.FittedKValues -> struct (k, TailExponent.At(k, ratio)) ])
            }
            test "the paper's estimators on chr20" {
                let spectra =
                    Sequences.read (inRepository "verification/data/chr20.alu.fa.gz")
                    |> Sequences.exclude "AluY*"
                    |> Sequences.pack
                    |> Spectrum.countAll Paper.KValues

                close 1e-4 21_278.0 (Estimators.elements 300 spectra)
                close 0.01 0.0078 (Estimators.muOverDeltaGamma spectra)
                close 0.01 0.069 (Estimators.burst 1.8<mu0> 776_710L 1.0 0.0091).BurstDuration
            }
        ]
