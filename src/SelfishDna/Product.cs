namespace SelfishDna;

/// <summary>What outputs record of the program that made them.</summary>
public static class Product
{
    /// <summary>Such as 0.1.0.</summary>
    public static string Version { get; } = typeof(Product).Assembly.GetName().Version!.ToString(3);
}
