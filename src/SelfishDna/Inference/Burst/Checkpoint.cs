using System.Globalization;
using SelfishDna.Formats;

namespace SelfishDna.Inference;

/// <summary>
/// Finished simulations, one a line: key, column, row, replicate, summaries, "end". Lines are only appended, and one that an
/// interruption cut short, or that has another key, is passed over.
/// </summary>
internal sealed class Checkpoint(string path, string key)
{
    private const string Header = "# selfishdna checkpoint, format 1";
    private readonly Lock writing = new();

    public Dictionary<Slot, double[]> Read(int summaries)
    {
        OutputFile.Check(path, []);
        if (!File.Exists(path))
        {
            OutputFile.WriteText(path, output => output.Write(Header));
        }

        if (File.ReadLines(path).FirstOrDefault() != Header)
        {
            throw new InputException(path, 1, "this is not a checkpoint of a fit", "Choose another name for the checkpoint");
        }

        var slots = new Dictionary<Slot, double[]>();
        foreach (string[] cells in File.ReadLines(path).Select(line => line.Split('\t')))
        {
            if (cells.Length == summaries + 5 && cells[0] == key && cells[^1] == "end")
            {
                double[] numbers =
                [
                    .. cells[1..^1]
                        .Select(cell =>
                            double.TryParse(cell, CultureInfo.InvariantCulture, out double value) ? value : double.NaN
                        ),
                ];
                if (numbers.All(double.IsFinite))
                {
                    slots[new((int)numbers[0], (int)numbers[1], (int)numbers[2])] = numbers[3..];
                }
            }
        }

        return slots;
    }

    public void Append(Slot slot, double[] summaries)
    {
        string numbers = string.Join('\t', summaries.Select(value => value.ToString("R", CultureInfo.InvariantCulture)));
        lock (writing)
        {
            File.AppendAllText(path, Invariant($"\n{key}\t{slot.Column}\t{slot.Row}\t{slot.Replicate}\t{numbers}\tend"));
        }
    }
}
