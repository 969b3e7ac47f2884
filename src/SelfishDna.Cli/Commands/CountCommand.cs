using SelfishDna.Counting;
using SelfishDna.Formats;
using SelfishDna.Model;
using SelfishDna.Sequences;
using SelfishDna.Spectra;

namespace SelfishDna.Cli.Commands;

internal sealed class CountCommand : ToolCommand
{
    private readonly Func<string[]> files;
    private readonly Func<int[]> kValues;
    private readonly Func<bool> canonical;
    private readonly Func<int> threads;
    private readonly Func<long?> maxMemory;
    private readonly Func<int, Action<SpectrumTable, Output>> writer;
    private readonly Func<string?> output;

    public CountCommand()
        : base("count", "Exact k-mer spectra of sequences, for any set of k in one run.", "family.fa -k 5:90:5 -o spectra.tsv")
    {
        files = Files(
            "FILE",
            "FASTA, FASTQ, 2bit, EMBL, GenBank or Stockholm, plain or compressed; - is standard input. Several are counted together.",
            int.MaxValue
        );
        kValues = KValues("Lengths, as in 31 or 21,31 or 5:90:5. [default: 5:90:5]");
        canonical = Flag("--canonical", "Count a k-mer and its reverse complement as one.");
        threads = Threads();
        maxMemory = this.MaxMemory("Stay within this by making more passes. [default: half of the memory]");
        writer = this.TableWriter();
        output = OutputPath();
    }

    protected override void Run()
    {
        IReadOnlyList<int> ks = kValues() is [_, ..] given ? given : Paper.KValues;
        var settings = new CountSettings { Canonical = canonical(), Threads = threads() };
        settings = settings with { MaxMemory = maxMemory() ?? settings.MaxMemory };
        (Action<SpectrumTable, Output> write, var destination) = (writer(ks.Count), new Output(output(), files()));

        PackedSequences sequences = Terminal.WithProgress("reading", _ => SequenceFile.Pack(files(), Terminal.Warn));
        IReadOnlyList<Spectrum> spectra = Terminal.WithProgress("counting", progress =>
            KmerCounter.Count(sequences, ks, settings with { Progress = progress })
        );
        if (spectra.FirstOrDefault(spectrum => spectrum.Mass == 0) is { } empty)
        {
            Terminal.Warn(
                Invariant($"no stretch of A, C, G and T is {empty.K} bases long, so the spectrum is empty from that k on.")
            );
        }

        string note = Invariant(
            $"count of {string.Join(", ", files().Select(Path.GetFileName))}: {sequences.RecordCount} records, {sequences.BaseCount} bases"
        );
        write(new SpectrumTable(spectra, [note], settings.Canonical), destination);
    }
}
