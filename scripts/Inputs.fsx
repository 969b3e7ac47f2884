// The data and simulations that the figures share, each made once when first needed.
// The data are the Alus of human chr20 unless the options name other files: see docs/figures.md.
#load "Options.fsx"

open System.IO
open SelfishDna.Formats
open SelfishDna.FSharp
open SelfishDna.Inference.Dating
open SelfishDna.Model
open SelfishDna.Sequences
open SelfishDna.Simulation
open SelfishDna.Spectra

Options.only Arguments.figures

let private genome, annotation, copiesFile =
    Options.text "genome", Options.text "annotation", Options.text "copies"

if annotation.IsSome && genome.IsNone then
    Options.refuse "--annotation needs --genome."

if genome.IsSome && annotation.IsNone && copiesFile.IsNone then
    Options.refuse "--genome needs --annotation, or --copies if the genome is soft-masked."

let private step name work =
    lazy (Options.guarded (fun () -> Log.step name work))

/// Whether the data are the Alus of chr20.
let isExample: bool = genome.IsNone && copiesFile.IsNone

let family: string = defaultArg (Options.text "family") "Alu"

/// Where the copies come from, for legends.
let origin: string =
    copiesFile
    |> Option.orElse genome
    |> Option.map Path.GetFileName
    |> Option.defaultValue "chr20"

/// The family with nothing excluded, as Figure 1 takes it.
let allCopies: Lazy<SequenceRecord list> =
    step "reading the copies" (fun () ->
        match copiesFile, genome, annotation with
        | None, Some genome, Some annotation ->
            let extraction =
                Sequences.extract (RepeatSelection(Families = [ family ])) annotation genome

            eprintfn "%s" extraction.Summary
            List.ofSeq extraction.Copies
        | _ -> List.ofSeq (Sequences.read (defaultArg copiesFile (Options.data "chr20.alu.fa.gz"))))

let private exclusions =
    let paper = RepeatSelection.PaperAlus

    let chosen name fallback =
        defaultArg (Options.list name) (List.ofSeq fallback)

    RepeatSelection(
        ExcludedNames = chosen "exclude" paper.ExcludedNames,
        ExcludedSequences = chosen "exclude-sequence" paper.ExcludedSequences
    )

/// The copies of the other figures: by default without AluY, X and Y.
let copies: Lazy<SequenceRecord list> =
    lazy (List.ofSeq (exclusions.Filter allCopies.Value))

let observed: Lazy<Spectrum list> =
    step "counting the copies" (fun () -> Sequences.pack copies.Value |> Spectrum.countAll Paper.KValues)

let ancestor: Ancestor =
    Options.guarded (fun () ->
        Options.text "ancestor"
        |> Option.map Sequences.readAncestor
        |> Option.defaultValue Ancestor.AluSx)

/// The family dated, with nothing excluded but a genome's segmental duplicates; None, with the reason, if it cannot be.
let dated: Lazy<DatedFamily option> =
    step "dating the copies" (fun () ->
        let copies =
            match copiesFile, genome, annotation with
            | None, Some genome, Some annotation ->
                Dating.read (RepeatSelection(Families = [ family ])) [ genome; annotation ]
            | _ -> allCopies.Value

        let library = Options.text "ancestor" |> Option.toList |> Seq.collect Sequences.read

        try
            Some(Dating.run (Dating.withLibrary library Dating.defaults) copies)
        with :? SelfishDna.InputException as error ->
            eprintfn "warning: the copies are not dated: %s" error.Message
            None)

let mutationRate: float<mu0> = MutationModel.Cpg.EffectiveRate ancestor * 1.0<mu0>

/// The paper's estimate of the number of copies in the data, which counts truncated ones as fractions.
let sampleSize: Lazy<int> =
    lazy (max 1 (int (round (Estimators.elements ancestor.Length observed.Value))))

/// What is simulated. A user's data are the whole family, as the paper's were, unless --elements says otherwise.
let history: Lazy<History> =
    lazy
        Options.guarded (fun () ->
            let paper = History.paper
            let elements = Options.number "elements" |> Option.map int64

            let given name fallback =
                defaultArg (Options.number name) fallback

            History(
                elements
                |> Option.defaultWith (fun () -> if isExample then paper.Elements else int64 sampleSize.Value),
                given "delta" paper.ActiveFraction,
                given "t1" paper.BurstDuration,
                given "t2" paper.SilentDuration
            ))

let simulation: Lazy<SimulationSettings> =
    lazy
        (Simulation.paper
         |> Simulation.withHistory history.Value
         |> Simulation.withAncestor ancestor)

/// How many families are sampled. Their realised growth rates differ by a tenth, so one alone may be far from typical.
let families: Lazy<int> = lazy (1 + 2 * min 12 (300_000 / sampleSize.Value))

/// The spectra of one whole simulated family; and for each k, those of samples as large as the data from several families.
type Simulated =
    {
        Whole: Lazy<Spectrum list>
        Samples: Lazy<Spectrum list list>
    }

let private simulated name ks change =
    let whole =
        step $"simulating and counting the whole family, %s{name}" (fun () ->
            change simulation.Value |> Simulation.spectra ks)

    let sample seed =
        if seed = 1 && int64 sampleSize.Value = history.Value.Elements then
            whole.Value
        else
            change simulation.Value
            |> Simulation.withSample sampleSize.Value
            |> Simulation.withSeed seed
            |> Simulation.spectra ks

    {
        Whole = whole
        Samples =
            step $"simulating and counting samples, %s{name}" (fun () ->
                List.map sample [ 1 .. families.Value ] |> List.transpose)
    }

let withCpg: Simulated = simulated "with CpG" Paper.KValues id

let uniform: Simulated =
    simulated "at a uniform rate" [ 10..5..30 ] (Simulation.withUniformRate mutationRate)

/// The genome's name, and its spectra at k = 40 as it is and masked; None for copies that came without a genome.
let genomeSpectra: Lazy<(string * Spectrum * Spectrum) option> =
    step "counting the genome" (fun () ->
        let saved name =
            Spectrum.read (Options.data name) |> List.exactlyOne

        match genome with
        | Some path ->
            Some(
                Path.GetFileName path,
                Sequences.readPacked path |> Spectrum.count 40,
                Sequences.mask annotation path |> Spectrum.count 40
            )
        | None when isExample -> Some("chr20", saved "chr20.k40.tsv", saved "chr20.masked.k40.tsv")
        | None -> None)

let words: Lazy<string * Spectrum> =
    step "counting the words" (fun () ->
        match Options.text "text" with
        | Some path -> Path.GetFileName path, Spectrum.words path
        | None ->
            "Pride and Prejudice", Spectrum.read (Options.data "pride-and-prejudice.words.tsv") |> List.exactlyOne)

/// For captions: what stands in for the paper's data.
let standIn: string =
    if isExample then
        " One chromosome, human chr20, stands in for the paper's whole genome."
    else
        ""

/// For captions: which copies.
let describeData () : string =
    $"%s{Options.grouped copies.Value.Length} %s{family} copies of %s{origin} (%O{exclusions}), "
    + $"as long in all as %s{Options.grouped sampleSize.Value} whole ones"

/// For captions: what is simulated.
let describeHistory () : string =
    let simulated = history.Value
    $"N = %s{Options.grouped (float simulated.Elements)}, δ = %g{simulated.ActiveFraction}, T₁ = %g{simulated.BurstDuration}/μ₀, T₂ = %g{simulated.SilentDuration}/μ₀"

/// For captions: the simulated samples.
let describeSamples () : string =
    if families.Value = 1 then
        $"as many copies of a family simulated with %s{describeHistory ()}"
    else
        $"the median over %d{families.Value} families simulated with %s{describeHistory ()}, with as many copies sampled from each"

/// Makes a figure, writes it to out/figures and returns it.
let publish (make: unit -> Figure) : Figure =
    let figure = Options.guarded make
    Figure.save (Options.output "figures") figure
    eprintfn "wrote %s.svg, .html, .tsv and .json" (Path.Combine(Options.output "figures", figure.Id))
    figure
