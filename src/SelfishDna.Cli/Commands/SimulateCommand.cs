using SelfishDna.Counting;
using SelfishDna.Formats;
using SelfishDna.Model;
using SelfishDna.Simulation;
using SelfishDna.Spectra;

namespace SelfishDna.Cli.Commands;

internal sealed class SimulateCommand : ToolCommand
{
    private readonly Func<History> history;
    private readonly (Func<string?> File, Func<(Ancestor, MutationModel)> Read) evolution;
    private readonly Func<MutationModel, MutationModel> details;
    private readonly Func<Activity?> activity;
    private readonly Func<StopRule?> stopRule;
    private readonly Func<int?> sample;
    private readonly Func<long> seed;
    private readonly Func<int> threads;
    private readonly Func<int[]> kValues;
    private readonly Func<bool> newKmers;
    private readonly Func<string?> tree,
        ages,
        output;

    public SimulateCommand()
        : base(
            "simulate",
            "Simulates a family, and writes its copies as FASTA or their spectra.",
            "--elements 20000 --sample 1000 -o family.fa --tree family.nwk"
        )
    {
        history = this.History();
        evolution = this.Evolution();
        details = this.MutationDetails();
        activity = this.Activity();
        stopRule = Choice<StopRule>("--stop", "End the burst at N and rescale it to T1, at N, or at T1. [default: rescaled]");
        sample = Count("--sample", "Evolve and write only this many random copies.");
        seed = Seed();
        threads = Threads();
        kValues = KValues("Write the spectra of these k, as in 5:90:5, in place of the sequences.");
        newKmers = Flag("--new-kmers", "With -k: let every mutation make a new k-mer, as the theory assumes.");
        tree = Text("--tree", "FILE", "Also write the genealogy here, as Newick.");
        ages = Text("--ages", "FILE", "Also write each copy's true age and parent here, as a table.");
        output = OutputPath();
    }

    protected override void Run()
    {
        (Ancestor ancestor, MutationModel mutation) = evolution.Read();
        var settings = new SimulationSettings
        {
            History = history(),
            Ancestor = ancestor,
            Activity = activity(),
            Mutation = details(mutation),
            StopRule = stopRule() ?? StopRule.Rescaled,
            SampleSize = sample(),
            Seed = seed(),
            Threads = threads(),
        };
        int[] ks = Array.ConvertAll(kValues(), ancestor.RequireK);
        var destination = new Output(output(), evolution.File());
        Output? treeFile = tree() is { } path ? new Output(path, evolution.File(), output()) : null;
        Output? agesFile = ages() is { } table ? new Output(table, evolution.File(), output(), tree()) : null;
        if (newKmers() && ks.Length == 0)
        {
            throw new ParameterException("--new-kmers", "needs -k: in that mode there are spectra but no sequences.");
        }

        if (tree() == "-" && output() is null or "-")
        {
            throw new ParameterException("--tree", "can be standard output only if -o names a file.");
        }

        if (ages() == "-" && (tree() == "-" || output() is null or "-"))
        {
            throw new ParameterException("--ages", "can be standard output only if the other results go to files.");
        }

        Family? family = newKmers()
            ? null
            : Terminal.WithProgress("simulating", progress => Simulator.Run(settings with { Progress = progress }));
        treeFile?.WriteText(writer => Newick.Write(writer, family?.Genealogy ?? Simulator.Grow(settings)));
        agesFile?.WriteText(writer => AgeTable.Write(writer, family?.Genealogy ?? Simulator.Grow(settings)));
        if (family is not null && ks.Length == 0)
        {
            destination.Write(stream => SequenceFile.Write(stream, family.Records()));
            return;
        }

        IReadOnlyList<Spectrum> spectra = Terminal.WithProgress("counting", progress =>
            family is null
                ? Simulator.NewKmerSpectra(settings with { Progress = progress }, ks)
                : KmerCounter.Count(family.Pack(), ks, new() { Threads = settings.Threads, Progress = progress })
        );
        string[] notes =
        [
            Invariant(
                $"simulation: {SimulationOptions.DescribeGrowth(settings)}, sample {settings.SampleSize ?? (object)"all"}, seed {settings.Seed}"
            ),
            Invariant(
                $"ancestor {ancestor.Name}, {SimulationOptions.Describe(settings.Mutation)}{(family is null ? ", every mutation a new k-mer" : "")}"
            ),
        ];
        destination.WriteText(new SpectrumTable(spectra, notes).Write);
    }
}
