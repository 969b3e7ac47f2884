using System.Text;

namespace SelfishDna.Formats;

/// <summary>
/// Stockholm alignments, one or many, whole or in blocks. Each row without its gaps is a record. Under a family's ID it is named as an
/// extracted copy is, "AluY::chr1:101-400", so that a family can be selected from a file of many.
/// </summary>
internal sealed class StockholmReader(InputFile file) : TextSequenceReader(file)
{
    private const string Signature = "# STOCKHOLM";
    private readonly Queue<(string Name, List<byte> Letters)> records = [];
    private byte[] letters = [];

    public static bool Recognises(string head) => head.AsSpan().TrimStart().StartsWith(Signature, StringComparison.Ordinal);

    public override ReadOnlySpan<byte> ReadLetters()
    {
        byte[] all = letters;
        letters = [];
        return all;
    }

    protected override bool ReadHeader()
    {
        while (records.Count == 0 && ReadAlignment()) { }

        if (!records.TryDequeue(out (string Name, List<byte> Letters) record))
        {
            return Header.Length > 0
                ? false
                : throw File.Error(null, "the alignment has no rows", "Check the step that wrote it");
        }

        TakeHeader(">" + record.Name);
        letters = [.. record.Letters];
        return true;
    }

    /// <summary>Queues the rows of the next alignment. False at the end of the file.</summary>
    private bool ReadAlignment()
    {
        // Seed alignments may use a name twice, so a row is known by its name and by how often the block has had it.
        var rows = new OrderedDictionary<(string Name, int Use), (List<byte> Letters, long Columns)>();
        var uses = new Dictionary<string, int>();
        string family = "";
        bool begun = false;
        while (Lines.ReadLine() is { } line)
        {
            string[] words = line.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);
            begun |= words.Length > 0;
            switch (words)
            {
                case []:
                    uses = uses.Count == 0 ? uses : [];
                    break;
                case ["#=GF", "ID", var id, ..]:
                    family = id + "::";
                    break;
                case [['#', ..], ..]:
                    break;
                case ["//"] when rows.Values.DistinctBy(row => row.Columns).Count() > 1:
                    throw Broken("the rows of the alignment that ends here differ in length");
                case ["//"]:
                    foreach (((string name, _), (List<byte> bases, _)) in rows)
                    {
                        records.Enqueue((family + name, bases));
                    }

                    return true;
                case [var name, var aligned]:
                    (string, int) key = (name, uses[name] = uses.GetValueOrDefault(name) + 1);
                    (List<byte> soFar, long columns) = rows.GetValueOrDefault(key, ([], 0));
                    soFar.AddRange(Clean(Encoding.Latin1.GetBytes([.. aligned.Where(c => c is not ('.' or '-' or '_' or '~'))])));
                    rows[key] = (soFar, columns + aligned.Length);
                    break;
                default:
                    throw Broken($"{InputException.Quote(line)} is not a name and its aligned letters");
            }
        }

        return begun ? throw Broken("the alignment does not end with '//'") : false;
    }

    private InputException Broken(string cause) =>
        File.Error(Lines.Number, cause, "The Stockholm file is cut short or damaged: copy it again");
}
