namespace SelfishDna;

/// <summary>A parameter is impossible. The message is one line that names it and says what is allowed.</summary>
public sealed class ParameterException : ArgumentException
{
    private readonly string message;

    /// <summary>Reports <paramref name="problem"/> with the parameter called <paramref name="parameter"/>.</summary>
    public ParameterException(string parameter, string problem)
        : base(problem, parameter) => message = $"{parameter} {problem}";

    /// <inheritdoc/>
    public override string Message => message;

    /// <summary>Returns the value if it is allowed, and otherwise throws "name must be ..., not value".</summary>
    internal static T Require<T>(bool allowed, T value, string parameter, string requirement) =>
        allowed ? value : throw new ParameterException(parameter, Invariant($"must be {requirement}, not {value}."));
}
