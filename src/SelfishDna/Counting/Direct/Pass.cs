namespace SelfishDna.Counting;

/// <summary>Which suffixes a scan wants.</summary>
/// <param name="Prefix">The codes that they start with; empty except within a bucket too large for one pass.</param>
/// <param name="Width">The bases after the prefix that choose the bucket: at most <see cref="MostWidth"/>.</param>
/// <param name="MinLength">The bases that they must have before their run ends.</param>
/// <param name="FirstBucket">The first bucket wanted.</param>
/// <param name="EndBucket">The bucket after the last one wanted.</param>
internal sealed record SuffixFilter(byte[] Prefix, int Width, int MinLength, int FirstBucket, int EndBucket)
{
    /// <summary>The bases in a lane of 16 bits.</summary>
    public const int MostWidth = 8;

    /// <summary>The bases that the suffixes of a bucket share.</summary>
    public int Depth => Prefix.Length + Width;
}

/// <summary>What an item of 64 bits holds in the first round of sorting.</summary>
internal enum ItemLayout
{
    /// <summary>The whole rest of the k-mer, when there is one k and that rest is at most 32 bases. There is no second round.</summary>
    Whole,

    /// <summary>A key and the suffix's position, from which later rounds fetch their keys.</summary>
    Positioned,

    /// <summary>A key and an index, under which the item for the next round lies ready. Every other round then needs no random reads.</summary>
    Carried,
}

/// <summary>The items of the buckets that are in memory together.</summary>
internal readonly unsafe struct Pass(ItemLayout layout, int depth, int deepest, ulong positionMask, ulong* items, ulong* carried)
{
    public ItemLayout Layout => layout;

    /// <summary>The bases that the suffixes of a bucket share.</summary>
    public int Depth => depth;

    /// <summary>The largest k.</summary>
    public int Deepest => deepest;

    /// <summary>The bits of an item that are no part of its key. An index is a place in the pass, cut to these.</summary>
    public ulong PositionMask => positionMask;

    /// <summary>The bases in an item's key.</summary>
    public int KeyLength => Math.Min(deepest - depth, layout == ItemLayout.Whole ? 32 : SuffixText.BasesBeside(positionMask));

    public ulong* Items => items;

    /// <summary>In the layout <see cref="ItemLayout.Carried"/>, the items for the next round, each at the place that an index names.</summary>
    public ulong* Carried => carried;
}
