using SelfishDna.Formats;
using SelfishDna.Spectra;

namespace SelfishDna.Cli.Commands;

internal sealed class ConvertCommand : ToolCommand
{
    private readonly Func<string[]> file;
    private readonly Func<int[]> kValues;
    private readonly Func<int, Action<SpectrumTable, Output>> writer;
    private readonly Func<string?> output;

    public ConvertCommand()
        : base(
            "convert",
            "Reads a histogram in any form, and writes it as our table or as Jellyfish would.",
            "spectra.tsv -k 40 --format jellyfish"
        )
    {
        file = Files("FILE", FileHelp, 1);
        kValues = KValues(KHelp);
        writer = this.TableWriter();
        output = OutputPath();
    }

    public static string FileHelp =>
        "Our table, a histogram of Jellyfish, KMC, KAT, meryl, FastK or ntCard, two columns, or one observation a line; - is standard input.";

    public static string KHelp => "Take only these k; for a file that does not say its k, the k that it has.";

    /// <summary>The table with the asked k only, or with its one unlabelled spectrum labelled.</summary>
    public static SpectrumTable Read(string path, int[] ks)
    {
        SpectrumTable table = SpectrumTable.Read(path, Terminal.Warn);
        return (table.Spectra, ks) switch
        {
            (_, []) => table,
            ([{ K: 0 } unlabelled], [int k]) => table with { Spectra = [new Spectrum(k, unlabelled.Rows)] },
            _ => table with
            {
                Spectra =
                [
                    .. ks.Select(k =>
                        table.Spectra.FirstOrDefault(spectrum => spectrum.K == k)
                        ?? throw new InputException(
                            path,
                            null,
                            Invariant($"there is no spectrum of k = {k}"),
                            "The file has k = " + string.Join(", ", table.Spectra.Select(spectrum => spectrum.K))
                        )
                    ),
                ],
            },
        };
    }

    protected override void Run()
    {
        var destination = new Output(output(), file());
        SpectrumTable table = Read(file()[0], kValues());
        writer(table.Spectra.Count)(table, destination);
    }
}
