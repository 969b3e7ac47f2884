using SelfishDna.Formats;

namespace SelfishDna.Cli.Commands;

internal sealed class ExtractCommand : ToolCommand
{
    private readonly Func<string[]> files;
    private readonly Func<RepeatSelection> selection;
    private readonly Func<bool> join;
    private readonly Func<string?> output;

    public ExtractCommand()
        : base("extract", "Cuts a family's copies from a genome, by strand. With no family, class or name, lists the families.", "genome.fa repeats.bed --family Alu --exclude 'AluY*' -o alu.fa")
    {
        files = Files("GENOME ANNOTATION", "FASTA or 2bit; then RepeatMasker .out, UCSC rmsk, BED, GFF or GTF. The list needs only the annotation.", 2);
        selection = this.Selection();
        join = Flag("--join-fragments", "Join the fragments that share an ID. Each joint makes k-mers that the genome lacks.");
        output = OutputPath();
    }

    protected override void Run()
    {
        var destination = new Output(output(), files());
        RepeatSelection chosen = selection() with { JoinFragments = join() };
        if (chosen.Families.Count + chosen.Classes.Count + chosen.Names.Count == 0)
        {
            ListFamilies(files()[^1], destination);
            return;
        }

        if (files() is not [string genome, string annotation])
        {
            throw new ParameterException("extract", "needs both a genome and its annotation to cut copies.");
        }

        Extraction extraction = Terminal.WithProgress("extracting", _ => Extraction.Run(genome, annotation, chosen, Terminal.Warn));
        destination.Write(stream => SequenceFile.Write(stream, extraction.Copies));
        Terminal.Say(extraction.Summary + ".");
    }

    /// <summary>Text from the annotation as a cell that no spreadsheet takes for a formula.</summary>
    private static string Cell(string text) => (text is ['=' or '+' or '-' or '@' or '"', ..] ? "'" : "") + text.Replace('\t', ' ');

    private static void ListFamilies(string annotation, Output destination)
    {
        IReadOnlyList<FamilySize> families = Terminal.WithProgress("reading", _ => AnnotationFile.Families(annotation, Terminal.Warn));
        destination.WriteText(writer =>
        {
            writer.WriteLine("family\tclass\tcopies\tbases");
            foreach (FamilySize family in families)
            {
                writer.WriteLine(Invariant($"{Cell(family.Name)}\t{Cell(family.Class)}\t{family.Copies}\t{family.Bases}"));
            }
        });
        Terminal.Say(families.Count == 0 ? "the annotation lists no repeats." : "these are the annotation's families; choose one with --family to get its copies.");
    }
}
