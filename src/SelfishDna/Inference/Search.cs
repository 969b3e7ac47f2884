namespace SelfishDna.Inference;

/// <summary>Golden-section search that stays within its bounds. Math.NET's widens them, or throws, when the minimum is at one.</summary>
internal static class Search
{
    public static double Minimum(Func<double, double> f, double low, double high, double tolerance)
    {
        double ratio = (Math.Sqrt(5) - 1) / 2;
        double left = high - (ratio * (high - low)),
            right = low + (ratio * (high - low)),
            atLeft = f(left),
            atRight = f(right);
        for (int step = 0; step < 200 && high - low > tolerance; step++)
        {
            if (atLeft <= atRight)
            {
                (high, right, atRight) = (right, left, atLeft);
                atLeft = f(left = high - (ratio * (high - low)));
            }
            else
            {
                (low, left, atLeft) = (left, right, atRight);
                atRight = f(right = low + (ratio * (high - low)));
            }
        }

        return (low + high) / 2;
    }
}
