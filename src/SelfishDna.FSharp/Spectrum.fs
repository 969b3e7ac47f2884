namespace SelfishDna.FSharp

open SelfishDna.Counting
open SelfishDna.Formats
open SelfishDna.Sequences
open SelfishDna.Spectra
open SelfishDna.Theory

/// Making, reading and transforming abundance spectra.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module Spectrum =
    /// The spectra of several k from one sort, by rising k.
    let countWith (settings: CountSettings) (ks: seq<int>) (sequences: PackedSequences) : Spectrum list =
        List.ofSeq (KmerCounter.Count(sequences, ks, settings))

    /// The forward-strand spectra of several k, by rising k.
    let countAll (ks: seq<int>) (sequences: PackedSequences) : Spectrum list =
        countWith (CountSettings()) ks sequences

    /// The forward-strand spectrum of one k.
    let count (k: int) (sequences: PackedSequences) : Spectrum =
        List.exactlyOne (countAll [ k ] sequences)

    /// The spectrum of the words in a text file.
    let words (path: string) : Spectrum =
        WordCounter.Count(TextFile.ReadLines(path, Log.warn))

    /// The spectra of our table, or the one of a Jellyfish, KMC or spreadsheet histogram.
    let read (path: string) : Spectrum list =
        List.ofSeq (SpectrumTable.Read(path, Log.warn).Spectra)

    /// Writes our table, with notes on how it was made.
    let save (path: string) (notes: string list) (spectra: Spectrum list) : unit =
        OutputFile.WriteText(path, SpectrumTable(spectra, notes).Write)

    /// Writes a histogram as Jellyfish does.
    let saveJellyfish (path: string) (spectrum: Spectrum) : unit =
        OutputFile.WriteText(path, SpectrumTable([ spectrum ], []).WriteJellyfish)

    /// (s, n) in the paper's log bins, without the empty ones, where n is the median over replicate spectra.
    let medianLogBins (replicates: Spectrum list) : (float * float) list =
        [
            for bin in LogBins.Median replicates do
                if bin.Count > 0.0 then
                    bin.Centre, bin.Density
        ]

    /// (s, n) in the paper's log bins, without the empty ones.
    let logBins (spectrum: Spectrum) : (float * float) list = medianLogBins [ spectrum ]

    /// (rank, s) at the corners of Zipf's plot.
    let ranks (spectrum: Spectrum) : (float * float) list =
        [
            for step in RankView.Of spectrum do
                for rank in List.distinct [ step.FirstRank; step.LastRank ] do
                    rank, float step.Abundance
        ]

    /// The mean spectrum of a random fraction of the copies (Eq. binom).
    let sample (fraction: float) (spectrum: Spectrum) : Spectrum = Thinning.Sample(spectrum, fraction)

    /// The mean spectrum after a silent phase that each k-mer survives with a probability (Eqs. binom and binom1).
    let mutate (survival: float) (spectrum: Spectrum) : Spectrum = Thinning.Mutate(spectrum, survival)

    /// The mean spectrum after random letters are appended to every k-mer (Eq. bumps).
    let appendRandomSites (letterFractions: float list) (sites: int) (spectrum: Spectrum) : Spectrum =
        Thinning.AppendRandomSites(spectrum, letterFractions, sites)

    /// The distance in decades from a smooth curve, between two abundances.
    let bumpiness (low: int64) (high: int64) (spectrum: Spectrum) : float = Bumpiness.Of(spectrum, low, high)
