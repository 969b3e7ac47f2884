using SelfishDna.Formats;

namespace SelfishDna.Cli.Commands;

internal sealed class MaskCommand : ToolCommand
{
    private readonly Func<string[]> files;
    private readonly Func<RepeatSelection> selection;
    private readonly Func<string?> output;

    public MaskCommand()
        : base(
            "mask",
            "Replaces a genome's repeats by N: those of an annotation, or else its lower case.",
            "genome.fa repeats.bed -o masked.fa"
        )
    {
        files = Files("GENOME [ANNOTATION]", "FASTA or 2bit; then RepeatMasker .out, UCSC rmsk, BED, GFF, GTF or the like.", 2);
        selection = this.Selection();
        output = OutputPath();
    }

    protected override void Run()
    {
        var masking = new Masking(files()[0], files().ElementAtOrDefault(1)) { Selection = selection() };
        long masked = 0;
        new Output(output(), files()).WriteWhole(stream =>
            masked = Terminal.WithProgress("masking", _ => masking.Write(stream, Terminal.Warn))
        );
        Terminal.Say(Invariant($"masked {masked} bases."));
    }
}
