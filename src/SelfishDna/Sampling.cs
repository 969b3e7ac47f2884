namespace SelfishDna;

/// <summary>Bounds the work on a large family.</summary>
internal static class Sampling
{
    /// <summary>Up to <paramref name="most"/> of the indices below <paramref name="count"/>, evenly spread.</summary>
    public static int[] Spread(int count, int most) =>
        [.. Enumerable.Range(0, Math.Min(count, most)).Select(i => (int)((long)i * count / Math.Min(count, most)))];
}
