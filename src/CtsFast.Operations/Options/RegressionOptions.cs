namespace CtsFast.Operations;

/// <summary>The regressors of a discrete model, what is known of its parameters, and how long to search.</summary>
[Section("Model")]
public sealed class RegressionOptions
{
    /// <summary>Columns that the series depends on. Rows at the end with no value carry them for the forecast.</summary>
    [Option("A,B")]
    public string? Regressors { get; init; }

    /// <summary>Hold a parameter, by the name that the results give it, at a value. Repeatable.</summary>
    [Option("NAME=VALUE")]
    public IReadOnlyList<string> Fix { get; init; } = [];

    /// <summary>Keep a parameter within bounds. Repeatable.</summary>
    [Option("NAME=LO,HI")]
    public IReadOnlyList<string> Bounds { get; init; } = [];

    /// <summary>A prior: loguniform(A,B), uniform(A,B), normal(M,S) or lognormal(M,S). Repeatable.</summary>
    [Option("NAME=PRIOR")]
    public IReadOnlyList<string> Prior { get; init; } = [];

    /// <summary>The most trials from one start.</summary>
    [Option("N")]
    public int MaxIterations { get; init; } = 1000;

    internal ParameterRule[] Rules =>
    [
        .. Fix.Select(text => ParameterRule.Parse("fix", text)),
        .. Bounds.Select(text => ParameterRule.Parse("bounds", text)),
        .. Prior.Select(text => ParameterRule.Parse("prior", text)),
    ];
}
