using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace SelfishDna.Spectra;

/// <summary>A spectrum under construction. Small abundances, which are nearly all, take an array; the rest a dictionary.</summary>
internal sealed class Tally
{
    private const int Small = 256;
    private readonly long[] small = new long[Small];
    private readonly Dictionary<long, long> large = [];

    /// <summary>Records one k-mer of the given abundance. Abundance 0 is ignored.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(long abundance)
    {
        if (abundance < Small)
        {
            small[abundance]++;
        }
        else
        {
            AddLarge(abundance);
        }
    }

    public IEnumerable<SpectrumRow> Rows() =>
        small
            .Select((n, s) => new SpectrumRow(s, n))
            .Skip(1)
            .Where(row => row.Count > 0)
            .Concat(large.Select(pair => new SpectrumRow(pair.Key, pair.Value)));

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void AddLarge(long abundance) => CollectionsMarshal.GetValueRefOrAddDefault(large, abundance, out _)++;
}
