namespace SelfishDna.Alignment;

/// <summary>A base of the copy and a site of the consensus.</summary>
internal readonly record struct Cell(int Copy, int Site)
{
    /// <summary>The cells of an antidiagonal share this sum, and do not depend on each other.</summary>
    public int Antidiagonal => Copy + Site;
}

/// <summary>The cells that an alignment may use: the rectangles between consecutive corners, with a margin.</summary>
/// <param name="Corners">Two or more cells, rising in both coordinates. The first and the last may lie outside the matrix.</param>
internal readonly record struct Band(Cell[] Corners)
{
    /// <summary>Sites by which a path may leave the rectangles, as it must where a seed lies a little off it.</summary>
    public const int Margin = 24;

    public static Band Whole(int copyLength, int consensusLength) => new([new(0, 0), new(copyLength - 1, consensusLength - 1)]);
}
