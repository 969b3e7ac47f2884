using System.Runtime.CompilerServices;
using MathNet.Numerics.Statistics;

namespace SelfishDna.Alignment;

/// <summary>How far each aligned copy is from the one most like it, outside CpGs and simple sequence.</summary>
internal static class Neighbours
{
    /// <summary>Two copies are compared if they share this many sites, and half of those of the copy that is measured.</summary>
    public const int FewestSites = 30;

    /// <summary>With fewer copies that have a neighbour, their spread says little.</summary>
    private const int FewestCopies = 40;

    /// <summary>This share at either end counts as the nearest of the rest, so that a few duplicates or strays decide nothing.</summary>
    private const double Extremes = 0.05;

    /// <summary>The variance of the distances over their squared mean; null if they are too few, or zero.</summary>
    public static double? Spread(byte[] consensus, IEnumerable<AlignedCopy> copies)
    {
        double[] distances = [.. Distances(consensus, copies).Where(double.IsFinite)];
        if (distances.Length < FewestCopies)
        {
            return null;
        }

        (double low, double high) = (distances.Quantile(Extremes), distances.Quantile(1 - Extremes));
        (double mean, double variance) = distances.Select(distance => Math.Clamp(distance, low, high)).MeanVariance();
        return mean > 0 ? variance / (mean * mean) : null;
    }

    /// <summary>For each copy, the least share of sites at which another differs from it; infinite if none overlaps it enough.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double[] Distances(byte[] consensus, IEnumerable<AlignedCopy> copies)
    {
        bool[] leftOut =
        [
            .. SimpleSequence
                .Mark(consensus)
                .Select((simple, site) => simple || Codes.IsCpgAt(consensus, site) || Codes.IsCpgAt(consensus, site - 1)),
        ];
        Bits[] packed = [.. copies.Select(copy => new Bits(copy, leftOut))];
        double[] nearest = [.. packed.Select(_ => double.PositiveInfinity)];
        for (int i = 0; i < packed.Length; i++)
        {
            for (int j = 0; j < i; j++)
            {
                (int shared, int differing) = packed[i].Compare(packed[j]);
                double distance = (double)differing / shared;
                if (distance < nearest[i] && shared >= packed[i].Enough)
                {
                    nearest[i] = distance;
                }

                if (distance < nearest[j] && shared >= packed[j].Enough)
                {
                    nearest[j] = distance;
                }
            }
        }

        return nearest;
    }

    /// <summary>A copy in blocks of 64 sites: which of them count, and the two bits of their bases.</summary>
    private readonly struct Bits
    {
        private readonly int first;
        private readonly (ulong Known, ulong Low, ulong High)[] blocks;

        public Bits(AlignedCopy copy, bool[] leftOut)
        {
            first = copy.Start / 64;
            blocks = new (ulong, ulong, ulong)[(copy.End / 64) + 1 - first];
            int sites = 0;
            for (int site = copy.Start; site < copy.End; site++)
            {
                if (copy[site] is < AlignedCopy.Unknown and var code && !leftOut[site])
                {
                    ref (ulong Known, ulong Low, ulong High) block = ref blocks[(site / 64) - first];
                    block.Known |= 1UL << site;
                    block.Low |= (ulong)(code & 1) << site;
                    block.High |= (ulong)(code >> 1) << site;
                    sites++;
                }
            }

            Enough = Math.Max(FewestSites, sites / 2);
        }

        /// <summary>The sites that a neighbour must share with it.</summary>
        public int Enough { get; }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public (int Shared, int Differing) Compare(in Bits other)
        {
            ulong shared = 0,
                differing = 0;
            int end = Math.Min(first + blocks.Length, other.first + other.blocks.Length);
            for (int block = Math.Max(first, other.first); block < end; block++)
            {
                (ulong Known, ulong Low, ulong High) one = blocks[block - first],
                    two = other.blocks[block - other.first];
                ulong both = one.Known & two.Known;
                shared += ulong.PopCount(both);
                differing += ulong.PopCount(both & ((one.Low ^ two.Low) | (one.High ^ two.High)));
            }

            return ((int)shared, (int)differing);
        }
    }
}
