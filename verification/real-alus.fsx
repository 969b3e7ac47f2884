// The paper's claims about real Alus, on those of human chr20 as a sample of the family.
#load "harness/Suite.fsx"

open SelfishDna.FSharp
open SelfishDna.Inference
open SelfishDna.Model
open SelfishDna.Spectra
open Check

let private observed =
    lazy
        (Sequences.read (Options.data "chr20.alu.fa.gz")
         |> Sequences.exclude "AluY*"
         |> Sequences.pack
         |> Spectrum.countAll Paper.KValues)

let private spectra context =
    let ks = [ 10; 20; 30; 40; 50; 60; 75; 90 ]
    let copies = int (Estimators.elements Paper.Length observed.Value)

    let families =
        Simulation.paper
        |> Simulation.withSample copies
        |> replicate context (sized context 61 301) (Simulation.spectra ks)

    [
        for index, k in List.indexed ks do
            let real = observed.Value |> List.find (fun spectrum -> spectrum.K = k)

            for low, high in [ 2, 2; 3, 5; 6, 15; 16, 100 ] do
                if within (low, high) real >= 50.0 then
                    // One is added to both, since the typical family may have no k-mer in a bin.
                    point
                        $"s = %d{low} to %d{high}"
                        (float k)
                        (1.0 + median [ for family in families -> within (low, high) family[index] ])
                        (1.0 + within (low, high) real)
    ]

let private silence context run =
    let settings =
        FitSettings(Method = FitMethod.Paper, Elements = Paper.History.Elements, Seed = context.Seed + run)

    (Estimators.fitSpectra settings observed.Value).SilentDuration.Value

let private tailOfGenome (_: Context) =
    let saved name =
        Spectrum.read (Options.data name) |> List.exactlyOne

    let above s (spectrum: Spectrum) =
        spectrum.Between(s, spectrum.MaxAbundance).Mass

    [
        for s in [ 3L; 10L; 30L; 100L; 300L ] ->
            point "Alus masked" (float s) (above s (saved "chr20.k40.tsv")) (above s (saved "chr20.masked.k40.tsv"))
    ]

Suite.define
    __SOURCE_FILE__
    [
        {
            Name = "real-spectra"
            Claim =
                "The parameters of Eq. SetParam1 reproduce the real spectra, here to a factor of 2. Expected is the median simulated family."
            Equations = [ "SetParam1"; "est2" ]
            Question = holdsFor "k ≤ 50" (fun point -> point.X <= 50.0)
            Statistic = Ratio(0.5, 2.0)
            From = Quick
            Axes = Axis.linear "k", Axis.log "k-mers in the bin"
            Measure = spectra
        }
        {
            Name = "real-exponents"
            Claim = "Eq. alpha, with its one parameter, fits the real exponents."
            Equations = [ "alpha" ]
            Question = holdsFor "k from 25 to 75" (fun point -> point.X >= 25.0 && point.X <= 75.0)
            Statistic = Relative 0.05
            From = Quick
            Axes = Axis.linear "k", Axis.linear "Hill's α"
            Measure =
                fun _ ->
                    let ratio = Estimators.muOverDeltaGamma observed.Value

                    [
                        for k, alpha in Estimators.exponents observed.Value do
                            if k >= 20.0 then
                                point "chr20" k (TailExponent.At(k, ratio)) alpha
                    ]
        }
        {
            Name = "real-ratio"
            Claim = "The paper's procedure gives μ/(δγ) = 0.0091, here to 20% since one chromosome is used."
            Equations = [ "est1" ]
            Question = holds
            Statistic = Relative 0.2
            From = Quick
            Axes = Axis.linear "chromosome", Axis.linear "μ/(δγ)"
            Measure =
                fun _ ->
                    [
                        point "chr20" 20.0 Paper.MuOverDeltaGamma (Estimators.muOverDeltaGamma observed.Value)
                    ]
        }
        {
            Name = "real-silence"
            Claim =
                "Matching simulations gives T₂ = 0.023, here to 15%. Observed is the median of five runs of the paper's procedure on chr20, which differ by more than its ± 0.001."
            Equations = [ "est2" ]
            Question = holds
            Statistic = Relative 0.15
            From = Full
            Axes = Axis.linear "chromosome", Axis.linear "T₂"
            Measure =
                fun context ->
                    [
                        point
                            "chr20"
                            20.0
                            Paper.History.SilentDuration
                            (median (List.map (silence context) [ 1L .. 5L ]))
                    ]
        }
        {
            Name = "repeats-make-the-tail"
            Claim =
                "Repeats dominate the genome's tail at k = 40. Tested as: masking the Alus alone removes half of it or more."
            Equations = []
            Question = holdsFor "s ≤ 100" (fun point -> point.X <= 100.0)
            Statistic = Ratio(0.0, 0.5)
            From = Quick
            Axes = Axis.log "abundance", Axis.log "windows at this abundance or above"
            Measure = tailOfGenome
        }
    ]
