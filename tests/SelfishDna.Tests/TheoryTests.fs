module TheoryTests

open System.IO
open Expecto
open FsCheck.FSharp
open MathNet.Numerics
open SelfishDna.FSharp
open SelfishDna.Model
open SelfishDna.Spectra
open SelfishDna.Theory
open Support

let reference =
    File.ReadLines(inRepository "tests/reference/theory.tsv")
    |> Seq.skip 2
    |> Seq.map (fun line -> Array.map float (line.Split '\t'))
    |> Seq.groupBy (fun row -> KmerModel(History(int64 row[0], row[1], row[2], row[3]), int row[4]))
    |> List.ofSeq

/// Eq. binom term by term.
let plainThinning p (spectrum: Spectrum) s =
    rows spectrum
    |> List.filter (fun (j, _) -> j >= s)
    |> List.sumBy (fun (j, n) ->
        n
        * exp (
            SpecialFunctions.BinomialLn(j, s)
            + float s * log p
            + float (j - s) * log (1.0 - p)
        ))

let genSpectrum =
    Gen.oneof
        [
            Gen.choose (1, 900)
            |> Gen.map (fun last -> spectrumOf 5 [ for s in 1..last -> s, 1e6 / float s ** 2.3 ])
            Gen.zip (Gen.choose (1, 1500)) (Gen.choose (1, 50) |> Gen.map float)
            |> genList 1 120
            |> Gen.map (spectrumOf 5)
        ]

[<Tests>]
let tests =
    testList
        "theory"
        [
            test "the exact solution equals the reference to 1e-10" {
                for model, values in reference do
                    let exact = Theory.exact 10_000 model

                    for row in values do
                        close 1e-10 row[6] exact[int64 row[5]]
            }
            test "the integration equals the reference to 1e-4" {
                for model, values in reference do
                    let ode = Theory.ode 1000 model

                    for row in values do
                        if row[5] <= 1000.0 && row[6] > 1e-3 then
                            close 1e-4 row[6] ode[int64 row[5]]
            }
            test "the solution is continuous where mu k = delta gamma" {
                let history = History(1000L, 1.0, 0.05, 0.01)

                let at factor =
                    KmerModel(history, 64, factor * history.GrowthRate / 64.0, 300)

                for s in [ 1L; 5L; 30L ] do
                    close 1e-6 (Theory.exact 30 (at 1.00000001)).[s] (Theory.exact 30 (at 1.0)).[s]
                    close 1e-5 (Theory.ode 30 (at 1.0)).[s] (Theory.exact 30 (at 1.0)).[s]
            }
            test "one element, or no mutation, gives the trivial spectra" {
                close 1e-12 281.0 (History(1L, 1.0, 0.05, 0.02) |> Theory.model 20 |> Theory.exact 5).Mass

                close
                    1e-12
                    (281.0 / 50.0)
                    (History(50L, 1.0, 0.05, 0.02)
                     |> Theory.modelWith 0.0<mu0> 300 20
                     |> Theory.exact 5).[1L]
            }
            test "the steady state exceeds Eq. dist by known factors" {
                let history = History.ofGrowthRate 776_710L 1.0 (1.8<mu0> / 0.0091) 0.023< / mu0>

                for k, s, factor in [ 20, 3L, 1.0612; 40, 10L, 1.9491; 60, 100L, 6.4238; 75, 10_000L, 85.582 ] do
                    let model = Theory.model k history
                    close 1e-4 factor ((Theory.steady 10_000 model).[s] / (Theory.paper 10_000 model).[s])
            }
            test "sampling is one more thinning" {
                let model = History(500L, 1.0, 0.03, 0.01) |> Theory.model 40
                let thinned = Theory.exact 20_000 model |> Spectrum.sample 0.1

                for method in [ Theory.exact; Theory.ode ] do
                    for s in [ 1L; 2L; 10L ] do
                        close 1e-6 thinned[s] (method 10 (Theory.withSample 50L model)).[s]
            }
            test "the saddle point nears the exact solution" {
                let model = Theory.model 40 History.paper
                close 0.002 (Theory.exact 1000 model).[1000L] (Theory.saddle 1000 model).[1000L]
            }
            property
                "thinning equals the plain sum"
                60
                (Gen.zip genSpectrum (Gen.choose (1, 99)))
                (fun (spectrum, percent) ->
                    let p = float percent / 100.0
                    let thinned = Spectrum.sample p spectrum
                    close 1e-10 (p * spectrum.Mass) thinned.Mass

                    for s in [ 1; 2; 7; 40; 300; 800 ] do
                        let expected = plainThinning p spectrum s

                        if expected > 1e-100 then
                            close 1e-8 expected thinned[int64 s])
            test "thinning reaches a million, dense or sparse" {
                let dense =
                    Spectrum(1, Seq.init 1_000_000 (fun s -> SpectrumRow(int64 s + 1L, 1.0)))
                    |> Spectrum.sample 0.4

                for s in [ 1L; 1000L; 390_000L ] do
                    close 1e-9 2.5 dense[s]

                close 1e-9 1.2e9 (Spectrum(1, [ SpectrumRow(3_000_000_000L, 1.0) ]) |> Spectrum.sample 0.4).Mass
            }
            test "silence turns what it takes into singletons" {
                spectrumOf 5 [ 2, 8.0 ]
                |> Spectrum.mutate 0.5
                |> rows
                |> equal [ 1, 12.0; 2, 2.0 ]

                spectrumOf 5 [ 2, 8.0 ] |> Spectrum.mutate 0.0 |> rows |> equal [ 1, 16.0 ]
            }
            test "Eq. bumps keeps the mass and lengthens k" {
                let smoothed = spectrumOf 5 [ 2, 8.0 ] |> Spectrum.appendRandomSites [ 0.5; 0.5 ] 1
                (smoothed.K, rows smoothed) |> equal (6, [ 1, 8.0; 2, 4.0 ])

                close
                    1e-12
                    700.0
                    (spectrumOf 5 [ 100, 7.0 ] |> Spectrum.appendRandomSites [ 0.7; 0.2; 0.1; 0.0 ] 3).Mass

                refusesParameter "letter fractions" (fun () -> Spectrum.appendRandomSites [ 0.5; 0.6 ] 1 smoothed)
            }
        ]
