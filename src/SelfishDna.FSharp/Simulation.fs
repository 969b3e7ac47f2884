namespace SelfishDna.FSharp

open SelfishDna.Counting
open SelfishDna.Formats
open SelfishDna.Model
open SelfishDna.Simulation
open SelfishDna.Spectra

/// Simulated families. Start from Simulation.paper, change what differs, and run.
[<RequireQualifiedAccess>]
module Simulation =
    /// The paper's simulation of 776,710 Alus, with seed 1.
    let paper: SimulationSettings = SimulationSettings()

    // F# has no syntax for the "with" of a C# record.
    type private Copy =
        static member With
            (source: SimulationSettings, ?history, ?activity, ?ancestor, ?mutation, ?stopRule, ?sample, ?seed, ?threads)
            =
            SimulationSettings(
                History = defaultArg history source.History,
                Activity = defaultArg activity source.Activity,
                Ancestor = defaultArg ancestor source.Ancestor,
                Mutation = defaultArg mutation source.Mutation,
                StopRule = defaultArg stopRule source.StopRule,
                SampleSize = defaultArg sample source.SampleSize,
                Seed = defaultArg seed source.Seed,
                Threads = defaultArg threads source.Threads,
                Progress = source.Progress
            )

    /// Sets N, δ, T1 and T2.
    let withHistory (history: History) (settings: SimulationSettings) : SimulationSettings =
        Copy.With(settings, history = history)

    /// Replaces the burst by waves, each as the age at which it began, that at which it ended, and its weight.
    /// Sources retire after the given mean time, if any. The history still gives N and the share δ of copies that become sources.
    let withWaves
        (sourceLifetime: float</ mu0> option)
        (waves: (float</ mu0> * float</ mu0> * float) list)
        (settings: SimulationSettings)
        : SimulationSettings =
        let spans =
            [
                for oldest, youngest, weight in waves -> Wave(float oldest, float youngest, weight)
            ]

        let lifetime = sourceLifetime |> Option.map float |> Option.defaultValue infinity
        Copy.With(settings, activity = Activity(spans, lifetime))

    /// Sets the sequence at the root.
    let withAncestor (ancestor: Ancestor) (settings: SimulationSettings) : SimulationSettings =
        Copy.With(settings, ancestor = ancestor)

    /// Sets how bases change, as in MutationModel(1.0, 11.0, Kappa = 4.0, IndelRate = 0.1).
    let withMutation (mutation: MutationModel) (settings: SimulationSettings) : SimulationSettings =
        Copy.With(settings, mutation = mutation)

    /// Gives every base the same mutation rate.
    let withUniformRate (rate: float<mu0>) (settings: SimulationSettings) : SimulationSettings =
        withMutation (MutationModel.Uniform(float rate)) settings

    /// Sets when the burst ends.
    let withStopRule (rule: StopRule) (settings: SimulationSettings) : SimulationSettings =
        Copy.With(settings, stopRule = rule)

    /// Evolves only a random sample of the family.
    let withSample (copies: int) (settings: SimulationSettings) : SimulationSettings =
        Copy.With(settings, sample = System.Nullable copies)

    /// Sets the seed.
    let withSeed (seed: int64) (settings: SimulationSettings) : SimulationSettings = Copy.With(settings, seed = seed)

    /// Sets the number of threads, which does not change the result.
    let withThreads (threads: int) (settings: SimulationSettings) : SimulationSettings =
        Copy.With(settings, threads = threads)

    /// The genealogy and the sequences.
    let run (settings: SimulationSettings) : Family = Simulator.Run settings

    /// Simulates and counts.
    let spectra (ks: seq<int>) (settings: SimulationSettings) : Spectrum list =
        let checkedKs = [ for k in ks -> settings.Ancestor.RequireK k ]

        (run settings).Pack()
        |> Spectrum.countWith (CountSettings(Threads = settings.Threads)) checkedKs

    /// The spectra when every mutation makes a new k-mer, as the master equations assume.
    let newKmerSpectra (ks: seq<int>) (settings: SimulationSettings) : Spectrum list =
        List.ofSeq (Simulator.NewKmerSpectra(settings, ks))

    /// The name and true age of each copy, in the order of the sequences.
    let ages (family: Family) : (string * float</ mu0>) list =
        [
            for element in family.Genealogy.Elements do
                if element.IsSampled then
                    element.Name, family.Genealogy.AgeOf element * 1.0< / mu0>
        ]

    /// Writes each copy's true age and parent as a table.
    let saveAges (path: string) (family: Family) : unit =
        OutputFile.WriteText(path, fun output -> AgeTable.Write(output, family.Genealogy))

    /// Writes a family's genealogy as a Newick tree.
    let saveTree (path: string) (family: Family) : unit =
        OutputFile.WriteText(path, fun output -> Newick.Write(output, family.Genealogy))
