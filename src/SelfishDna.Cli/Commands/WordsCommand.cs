using SelfishDna.Counting;
using SelfishDna.Formats;
using SelfishDna.Spectra;

namespace SelfishDna.Cli.Commands;

internal sealed class WordsCommand : ToolCommand
{
    private readonly Func<string[]> file;
    private readonly Func<int, Action<SpectrumTable, Output>> writer;
    private readonly Func<string?> output;

    public WordsCommand()
        : base("words", "The spectrum of the words of a text, with k = 0. Case is ignored.", "novel.txt")
    {
        file = Files("FILE", "A text; - is standard input.", 1);
        writer = this.TableWriter();
        output = OutputPath();
    }

    protected override void Run()
    {
        (Action<SpectrumTable, Output> write, var destination) = (writer(1), new Output(output(), file()));
        Spectrum words = WordCounter.Count(TextFile.ReadLines(file()[0], Terminal.Warn));
        if (words.Mass == 0)
        {
            Terminal.Warn("the text has no words, so the spectrum is empty.");
        }

        write(new SpectrumTable([words], [$"words of {Path.GetFileName(file()[0])}"]), destination);
    }
}
