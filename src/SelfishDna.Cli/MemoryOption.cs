using System.Globalization;

namespace SelfishDna.Cli;

/// <summary>The option --max-memory, whose value is a size such as 4G.</summary>
internal static class MemoryOption
{
    public static Func<long?> MaxMemory(this ToolCommand command, string help) =>
        command.Value("--max-memory", "SIZE", help, "a size such as 4G or 500M", Size);

    private static long? Size(string text)
    {
        string bare = text.ToUpperInvariant().TrimEnd('B').TrimEnd('I');
        int power = 1 + "KMGT".IndexOf(bare.LastOrDefault(), StringComparison.Ordinal);
        return
            double.TryParse(power > 0 ? bare[..^1] : bare, NumberStyles.Float, CultureInfo.InvariantCulture, out double number)
            && number is > 0 and < 1e18
            ? (long)Math.ScaleB(number, 10 * power)
            : null;
    }
}
