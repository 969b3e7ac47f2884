using System.CommandLine;
using System.Globalization;
using System.Text.Json;

namespace SelfishDna.Cli;

/// <summary>
/// A command of the tool. Declaring an option returns a function that reads its value once the line is parsed, so a command is
/// its options followed by what it does with them. Values are parsed here, strictly and in no locale.
/// </summary>
internal abstract class ToolCommand : Command
{
    private ParseResult? parsed;

    protected ToolCommand(string name, string description, string example)
        : base(name, $"{description}\nExample: selfishdna {name} {example}")
    {
        SetAction(result =>
        {
            parsed = result;
            Run();
        });
    }

    private ParseResult Parsed => parsed ?? throw new InvalidOperationException("The command line is not parsed yet.");

    public Func<string[]> Files(string name, string help, int most)
    {
        var argument = new Argument<string[]>(name) { Description = help, Arity = ArgumentArity.OneOrMore };
        Add(argument);
        string seeHelp = $"See 'selfishdna {Name} --help'.";
        return () =>
            Parsed.GetValue(argument)! switch
            {
                var files when Array.Find(files, file => file is ['-', _, ..]) is { } option => throw new ParameterException(
                    option,
                    $"is not an option of {Name}. {seeHelp}"
                ),
                var files when files.Length > most => throw new ParameterException(
                    $"'{files[most]}'",
                    $"is one file too many. {seeHelp}"
                ),
                var files => files,
            };
    }

    /// <summary>Whether the line has this option, which the command must have declared.</summary>
    public bool Has(string name) => Parsed.GetResult(Options.First(option => option.Name == name)) is { Implicit: false };

    public Func<bool> Flag(string name, string help)
    {
        var option = new Option<bool>(name) { Description = help, Arity = ArgumentArity.Zero };
        Add(option);
        return () => Parsed.GetValue(option);
    }

    public Func<string?> Text(string name, string value, string help, params string[] aliases)
    {
        var option = new Option<string>(name, aliases) { Description = help, HelpName = value };
        Add(option);
        return () => Parsed.GetValue(option);
    }

    /// <summary>An option that may be repeated, and whose values may be separated by commas.</summary>
    public Func<string[]> List(string name, string value, string help)
    {
        var option = new Option<string[]>(name) { Description = help, HelpName = value };
        Add(option);
        return () => [.. Parsed.GetValue(option)!.SelectMany(text => text.Split(',', StringSplitOptions.TrimEntries))];
    }

    public Func<double?> Number(string name, string help) =>
        Value<double>(name, "X", help, "a number such as 0.05", text =>
            double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) && double.IsFinite(value)
                ? value
                : null
        );

    public Func<long?> Whole(string name, string help) =>
        Value(name, "N", help, "a whole number such as 1000 or 1e6", ParseWhole);

    public Func<int?> Count(string name, string help) =>
        Value<int>(name, "N", help, "a whole number up to 2147483647", text =>
            ParseWhole(text) is >= int.MinValue and <= int.MaxValue and var value ? (int)value : null
        );

    /// <summary>One of an enumeration's names, written as in "fixed-time".</summary>
    public Func<T?> Choice<T>(string name, string help)
        where T : struct, Enum
    {
        string[] words = Array.ConvertAll(Enum.GetNames<T>(), JsonNamingPolicy.KebabCaseLower.ConvertName);
        return Value<T>(name, string.Join('|', words), help, "one of " + string.Join(", ", words), text =>
            Array.IndexOf(words, text) is >= 0 and var index ? Enum.GetValues<T>()[index] : null
        );
    }

    public Func<T?> Value<T>(string name, string value, string help, string expected, Func<string, T?> parse)
        where T : struct
    {
        Func<string?> text = Text(name, value, help);
        return () =>
            text() is not { } given
                ? null
                : parse(given) ?? throw new ParameterException(name, $"must be {expected}, not '{given}'.");
    }

    public Func<string?> OutputPath() =>
        Text("--output", "FILE", "Write here, not to standard output. A name ending in .gz is compressed.", "-o");

    public Func<int> Threads()
    {
        Func<int?> threads = Count(
            "--threads",
            "Threads to use. The result is the same for any number. [default: all processors]"
        );
        return () => threads() ?? Environment.ProcessorCount;
    }

    public Func<long> Seed()
    {
        Func<long?> seed = Whole("--seed", "Fixes the random numbers. [default: 1]");
        return () => seed() ?? 1;
    }

    /// <summary>Lengths as in "5:90:5,127"; none if the option is not given.</summary>
    public Func<int[]> KValues(string help)
    {
        Func<string[]> parts = List("-k", "K", help);
        return () => [.. parts().SelectMany(KRange).Distinct().Order()];
    }

    protected static long? ParseWhole(string text) =>
        decimal.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out decimal value)
        && decimal.IsInteger(value)
        && Math.Abs(value) <= long.MaxValue
            ? (long)value
            : null;

    protected abstract void Run();

    private static IEnumerable<int> KRange(string text)
    {
        (long? first, long? last, long? step) = Array.ConvertAll(text.Split(':'), ParseWhole) switch
        {
            [var k] => (k, k, 1),
            [var from, var to] => (from, to, 1),
            [var from, var to, var by] => (from, to, by),
            _ => default((long?, long?, long?)),
        };
        return first >= 1 && last >= first && last <= Limits.K && step >= 1
            ? Enumerable.Range(0, (int)((last - first) / step) + 1).Select(i => (int)(first + (i * step)))
            : throw new ParameterException(
                "k",
                Invariant($"must be lengths from 1 to {Limits.K}, written as 31 or 21,31 or 5:90:5, not '{text}'.")
            );
    }
}
