namespace SelfishDna;

/// <summary>Elementary functions that the libraries lack at full precision.</summary>
internal static class Elementary
{
    /// <summary>eˣ − 1. Math.NET 5's is wrong from the eighth digit for |x| below 0.1, and .NET's subtracts naively.</summary>
    public static double ExpMinusOne(double x) => Math.Abs(x) < 1 ? 2 * Math.Sinh(x / 2) * Math.Exp(x / 2) : Math.Exp(x) - 1;
}
