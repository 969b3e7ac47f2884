module ModelTests

open Expecto
open SelfishDna.FSharp
open SelfishDna.Model
open SelfishDna.Spectra
open Support

[<Tests>]
let model =
    testList
        "model"
        [
            test "Eq. N gives the paper's growth rate, and back" {
                close 1e-4 196.56 Paper.History.GrowthRate
                let history = History(5000L, 0.1, 0.05, 0.01)
                close 1e-12 5000.0 (history.ElementsAt 0.05)
                close 1e-12 5000.0 (history.ElementsAt 0.06)
                close 1e-12 0.05 (History.FromGrowthRate(5000L, 0.1, history.GrowthRate, 0.0).BurstDuration)
            }
            test "Eq. mu0 gives 1.8 for AluSx, which is the example's" {
                close 1e-12 1.8 (MutationModel.Cpg.EffectiveRate Ancestor.AluSx)

                Sequences.readAncestor (inRepository "verification/data/AluSx.fa")
                |> equal Ancestor.AluSx
            }
            test "Eq. alpha" { close 1e-4 2.5723 (TailExponent.At(40.0, 0.0091)) }
            test "times in years" {
                let rate = History.ratePerYear 80e6<yr> History.paper
                close 1e-12 1.15e-9 (float rate)
                close 1e-12 20e6 (float (History.toYears rate (History.silentDuration History.paper)))
            }
            test "impossible parameters are named" {
                for delta in [ 0.0; 1.5; -1.0; nan ] do
                    refusesParameter "delta" (fun () -> History(10L, delta, 0.1, 0.1))

                refusesParameter "elements" (fun () -> History(0L, 1.0, 0.1, 0.1))
                refusesParameter "t1" (fun () -> History(10L, 1.0, 0.0, 0.1))
                refusesParameter "t2" (fun () -> History(10L, 1.0, 0.1, infinity))
                refusesParameter "k" (fun () -> Theory.model 301 History.paper)
                refusesParameter "k" (fun () -> Theory.model 120 History.paper |> Theory.paper 10)
                refusesParameter "ancestor" (fun () -> Ancestor("x", "ACNT"))
            }
        ]

[<Tests>]
let spectra =
    testList
        "spectra"
        [
            test "rows are sorted, merged and without zeros" {
                let spectrum = spectrumOf 3 [ 5, 1.0; 2, 0.0; 1, 2.0; 5, 2.0 ]
                rows spectrum |> equal [ 1, 2.0; 5, 3.0 ]
                (spectrum.Distinct, spectrum.Mass, spectrum[2L]) |> equal (5.0, 17.0, 0.0)
            }
            test "log bins are single up to 7, then tile the abundances with a ratio of 1.1885" {
                let bins = LogBins.Of(spectrumOf 1 [ for s in 1..100_000 -> s, 1.0 ]) |> List.ofSeq

                [ for bin in bins[..6] -> bin.First, bin.Last ]
                |> equal [ for s in 1L .. 7L -> s, s ]

                isTrue "tiling" (bins |> List.pairwise |> List.forall (fun (a, b) -> b.First = a.Last + 1L))
                close 1e-3 1.1885 (bins[50].Centre / bins[49].Centre)

                (List.sumBy (fun (bin: Bin) -> bin.Count) bins, bins[30].Density)
                |> equal (100_000.0, 1.0)
            }
            test "the median counts a replicate that ends early as zero" {
                Spectrum.medianLogBins
                    [
                        spectrumOf 1 [ 1, 9.0; 3, 4.0 ]
                        spectrumOf 1 [ 1, 1.0 ]
                        spectrumOf 1 [ 1, 2.0; 2, 7.0; 3, 1.0 ]
                    ]
                |> equal [ 1.0, 2.0; 3.0, 1.0 ]
            }
            test "ranks" {
                spectrumOf 0 [ 1, 3.0; 4, 2.0; 9, 1.0 ]
                |> Spectrum.ranks
                |> equal [ 1.0, 9.0; 2.0, 4.0; 3.0, 4.0; 4.0, 1.0; 6.0, 1.0 ]
            }
            test "bumpiness is near zero for a power law, and the size of a ripple on one" {
                let rippled size =
                    spectrumOf
                        1
                        [
                            for s in 1..20_000 -> s, float s ** -2.0 * 10.0 ** (size * sin (4.0 * log (float s)))
                        ]

                isTrue "smooth" (Spectrum.bumpiness 3L 10_000L (rippled 0.0) < 0.002)
                close 0.1 (0.2 / sqrt 2.0) (Spectrum.bumpiness 3L 10_000L (rippled 0.2))
            }
        ]
