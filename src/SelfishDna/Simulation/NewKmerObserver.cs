using SelfishDna.Model;
using SelfishDna.Spectra;

namespace SelfishDna.Simulation;

/// <summary>
/// Counts k-mers under the paper's first assumption: a mutation turns each window that covers it into a k-mer never seen before.
/// A k-mer is then the set of copies that descend from one mutation with no later one in the window, whatever their letters.
/// </summary>
internal readonly struct NewKmerObserver(Genealogy genealogy, int length, int k) : IWalkObserver
{
    private readonly Tally tally = new();

    // The bottom of the path stands for the ancestor's own k-mers.
    private readonly Stack<Windows> path = new([new Windows(length - k + 1, null)]);

    public Spectrum Finish()
    {
        foreach (int copies in path.Peek().Copies)
        {
            tally.Add(copies);
        }

        return new Spectrum(k, tally.Rows());
    }

    public void Born(int element) => path.Push(path.Peek().Child ??= new Windows(length - k + 1, path.Peek()));

    public void Offered(int element, double time, int site, int from, int to)
    {
        if (from != to)
        {
            Close(path.Peek(), Math.Max(0, site - k + 1), Math.Min(site, length - k), 0, mutated: true);
        }
    }

    public void Ended(int element, ReadOnlySpan<byte> codes, int bases) =>
        Close(path.Pop(), 0, length - k, genealogy.Nodes[element].IsSampled ? 1 : 0, mutated: false);

    /// <summary>Ends the k-mers that a lineage holds in some windows. Those that it inherited go on in its parent.</summary>
    private void Close(Windows lineage, int first, int last, int ownCopy, bool mutated)
    {
        for (int window = first; window <= last; window++)
        {
            int copies = lineage.Copies[window] + ownCopy;
            if (lineage.Mutated[window])
            {
                tally.Add(copies);
            }
            else
            {
                lineage.Parent!.Copies[window] += copies;
            }

            (lineage.Copies[window], lineage.Mutated[window]) = (0, mutated);
        }
    }

    /// <summary>For each window of a lineage: the copies so far of the k-mer that it holds, and whether that arose in this lineage.</summary>
    private sealed class Windows(int count, Windows? parent)
    {
        public int[] Copies { get; } = new int[count];

        public bool[] Mutated { get; } = new bool[count];

        public Windows? Parent => parent;

        public Windows? Child { get; set; }
    }
}
