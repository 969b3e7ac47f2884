// Eq. bumps, and the paper's account of why CpGs smooth the spectrum.
#load "harness/Suite.fsx"

open System
open SelfishDna.FSharp
open SelfishDna.Model
open SelfishDna.Sequences
open SelfishDna.Spectra
open Check

let private decayedCpg, halves, quarters =
    [ 0.64; 0.30; 0.03; 0.03 ], [ 0.5; 0.5 ], List.replicate 4 0.25

let private label (fractions: float list) =
    fractions |> List.map (fun share -> $"%.0f{100.0 * share}") |> String.concat "/"

/// Writes out every 12-mer of a small family, appends random letters to each, and counts.
let private reallyAppended context =
    let settings =
        Simulation.paper
        |> Simulation.withHistory (History(200L, 1.0, 0.1, 0.0))
        |> Simulation.withAncestor (Ancestor("short", Ancestor.AluSx.Letters[..29]))

    let kmers =
        [
            for copy in (replicate context 1 Simulation.run settings).[0].Records() do
                for start in 0..18 -> copy.Letters.Substring(start, 12)
        ]

    let count length words =
        words
        |> List.map (fun word -> SequenceRecord("", (word: string)))
        |> Sequences.pack
        |> Spectrum.count length

    [
        for fractions, sites in [ halves, 1; decayedCpg, 1; decayedCpg, 3 ] do
            let edges = List.scan (+) 0.0 fractions |> List.tail

            let letter (random: Random) =
                let draw = random.NextDouble() in
                "ACGT"[edges |> List.filter (fun edge -> edge <= draw) |> List.length |> min 3]

            let drawn =
                Array.Parallel.init (sized context 300 3000) (fun index ->
                    let random = Random(int (context.Seed % 1_000_000_000L) + index)

                    count
                        (12 + sites)
                        [
                            for kmer in kmers -> kmer + String(Array.init sites (fun _ -> letter random))
                        ])

            let expected = context.Subject.AppendRandomSites fractions sites (count 12 kmers)

            for bin in [ 1, 1; 2, 2; 3, 4; 5, 9 ] ->
                mean $"%s{label fractions}, %d{sites}" (centre bin) (within bin expected) (Array.map (within bin) drawn)
    ]

/// For pure power laws: what Eq. bumps makes of one, with its exponent and the letters.
let private powerLaws context =
    [
        for fractions in [ halves; quarters; decayedCpg ] do
            for alpha in [ 2.2; 2.6; 3.2 ] ->
                let law =
                    Spectrum(20, [ for s in 1L .. 100_000L -> SpectrumRow(s, float s ** -alpha) ])

                fractions, alpha, context.Subject.AppendRandomSites fractions 1 law
    ]

let private ks = [ 10..5..30 ]

/// The fixed rate makes families alike, so that a few are enough.
let private family =
    Simulation.paper
    |> Simulation.withStopRule SelfishDna.Simulation.StopRule.FixedCount

let private uniformAgainstCpg context =
    let bumpiness settings =
        let families =
            settings
            |> Simulation.withSample (sized context 100_000 776_710)
            |> replicate context 4 (Simulation.spectra ks)

        [
            for spectra in List.transpose families ->
                median (List.map (Spectrum.bumpiness 3L (sized context 1000L 8000L)) spectra)
        ]

    List.map3
        (fun k -> point "CpG against uniform" (float k))
        ks
        (bumpiness (Simulation.withUniformRate 1.8<mu0> family))
        (bumpiness family)

let private bumpy =
    shared (fun context ->
        family
        |> Simulation.withUniformRate 1.8<mu0>
        |> replicate context 1 (Simulation.spectra [ 10; 15 ])
        |> Array.head)

/// Random sites move a k-mer to a lower abundance, so the same bumps are looked for there: by the geometric mean of the fractions for each site.
let private smoothed letterSets context =
    let sites, low, high = 3, 200.0, 20_000.0

    [
        for fractions in letterSets do
            let shift =
                exp (float sites * List.sumBy (fun share -> share * log share) fractions)

            for spectrum in bumpy context ->
                let after =
                    context.Subject.AppendRandomSites fractions sites spectrum
                    |> Spectrum.bumpiness (int64 (shift * low)) (int64 (shift * high))

                point (label fractions) (float spectrum.K) (Spectrum.bumpiness (int64 low) (int64 high) spectrum) after
    ]

let private bumpinessAxes = Axis.linear "k", Axis.linear "bumpiness, in decades"

Suite.define
    __SOURCE_FILE__
    [
        {
            Name = "appended-letters"
            Claim =
                "Eq. bumps, for any letter fractions and number of sites, gives the mean spectrum of k-mers with random letters really appended."
            Equations = [ "bumps" ]
            Question = Code
            Statistic = StandardErrors
            From = Quick
            Axes = Axis.log "abundance", Axis.log "k-mers in the bin"
            Measure = reallyAppended
        }
        {
            Name = "smoothed-tail"
            Claim = "A random site multiplies a power-law tail by Σ f^(α − 1) over the letter fractions f."
            Equations = [ "bumps" ]
            Question = Code
            Statistic = Relative 0.005
            From = Quick
            Axes = Axis.linear "α", Axis.linear "factor at s = 2,000"
            Measure =
                fun context ->
                    [
                        for fractions, alpha, after in powerLaws context ->
                            point
                                (label fractions)
                                alpha
                                (List.sumBy (fun share -> share ** (alpha - 1.0)) fractions)
                                (after[2000L] * 2000.0 ** alpha)
                    ]
        }
        {
            Name = "exponent-kept"
            Claim = "Eq. bumps keeps the tail's exponent."
            Equations = [ "bumps" ]
            Question = holds
            Statistic = Absolute 0.01
            From = Quick
            Axes = Axis.linear "α", Axis.linear "slope from s = 1,000 to 2,000"
            Measure =
                fun context ->
                    [
                        for fractions, alpha, after in powerLaws context ->
                            point (label fractions) alpha alpha (Math.Log2(after[1000L] / after[2000L]))
                    ]
        }
        {
            Name = "bumps-smoothed"
            Claim =
                "A few random sites remove the bumps, whatever their letter fractions, unless one is near 1. Tested as: three sites take away a quarter of the bumpiness or more."
            Equations = [ "bumps" ]
            Question = holdsFor "unequal fractions" (fun point -> point.Case = label decayedCpg)
            Statistic = Ratio(0.0, 0.75)
            From = Quick
            Axes = bumpinessAxes
            Measure = smoothed [ decayedCpg; halves; quarters ]
        }
        {
            Name = "one-letter-dominates"
            Claim = "Random sites leave the bumps as they are when one letter's fraction is near 1."
            Equations = [ "bumps" ]
            Question = holds
            Statistic = Ratio(0.75, 1.0 / 0.75)
            From = Quick
            Axes = bumpinessAxes
            Measure = smoothed [ [ 0.99; 0.01 ] ]
        }
        {
            Name = "cpg-smooths"
            Claim =
                "With fast CpGs the spectra are less bumpy, by a quarter or more, than at a uniform rate (Figure 5)."
            Equations = []
            Question = holds
            Statistic = Ratio(0.0, 0.75)
            From = Quick
            Axes = bumpinessAxes
            Measure = uniformAgainstCpg
        }
    ]
