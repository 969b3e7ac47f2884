using Spectre.Console;

namespace SelfishDna.Cli;

/// <summary>Standard error: notes, warnings and, on a terminal only, progress.</summary>
internal static class Terminal
{
    private static readonly List<string> Held = [];
    private static bool showingProgress;

    public static void Warn(string message) => Say("warning: " + message);

    /// <summary>Prints one line. While a progress bar is drawn, the line waits for it to end.</summary>
    public static void Say(string message)
    {
        string line = "selfishdna: " + string.Concat(message.Select(c => char.IsControl(c) ? ' ' : c));
        if (showingProgress)
        {
            Held.Add(line);
        }
        else
        {
            Console.Error.WriteLine(line);
        }
    }

    public static T WithProgress<T>(string title, Func<IProgress<double>?, T> work) =>
        Console.IsErrorRedirected ? work(null) : WithBar(title, work);

    /// <summary>Shows the cursor again, which the progress bar hides.</summary>
    public static void Restore() => Console.Error.Write(showingProgress ? "\e[?25h\n" : "");

    private static T WithBar<T>(string title, Func<IProgress<double>?, T> work)
    {
        showingProgress = true;
        try
        {
            return AnsiConsole
                .Create(
                    new AnsiConsoleSettings { Out = new AnsiConsoleOutput(Console.Error), Interactive = InteractionSupport.Yes }
                )
                .Progress()
                .AutoClear(true)
                .Columns(new TaskDescriptionColumn(), new ProgressBarColumn(), new PercentageColumn(), new ElapsedTimeColumn())
                .Start(context => work(new Bar(context.AddTask(title, maxValue: 1).IsIndeterminate())));
        }
        finally
        {
            showingProgress = false;
            Held.ForEach(Console.Error.WriteLine);
            Held.Clear();
        }
    }

    private sealed class Bar(ProgressTask task) : IProgress<double>
    {
        public void Report(double value) => task.IsIndeterminate(false).Value = Math.Max(task.Value, value);
    }
}
