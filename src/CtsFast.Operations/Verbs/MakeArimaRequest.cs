using CtsFast.IO;
using CtsFast.StateSpace;

namespace CtsFast.Operations;

/// <summary>Write the state-space model file of an ARIMA model with given coefficients.</summary>
[Verb("make-arima", Product = VerbProduct.Model)]
public sealed partial class MakeArimaRequest : Request<MakeArimaResponse>
{
    /// <summary>The autoregressive coefficients. Default: none.</summary>
    [Option("A,B,...", MayBeEmpty = true)]
    public IReadOnlyList<double> Phi { get; init; } = [];

    /// <summary>The moving-average coefficients. Default: none.</summary>
    [Option("A,B,...", MayBeEmpty = true)]
    public IReadOnlyList<double> Theta { get; init; } = [];

    /// <summary>The differencing coefficients: 1 for one difference, 2,-1 for two. Default: none.</summary>
    [Option("A,B,...", MayBeEmpty = true)]
    public IReadOnlyList<double> Delta { get; init; } = [];

    /// <summary>The prior variance of the values before the first.</summary>
    [Option("K")]
    public double Kappa { get; init; } = 1e6;

    private protected override Response Respond(Job job)
    {
        var model = StateSpaceModel.FromArima([.. Phi], [.. Theta], [.. Delta], Kappa);
        (string Name, IReadOnlyList<double> Values)[] parts = [("phi", Phi), ("theta", Theta), ("delta", Delta)];
        ResultTable table = new ResultTable()
            .Add("coefficient", [.. parts.SelectMany(part => part.Values.Select((_, i) => $"{part.Name}{i + 1}"))])
            .AddExact("value", [.. parts.SelectMany(part => part.Values)]);
        return new MakeArimaResponse(model)
        {
            Text = report =>
            {
                report.Line($"State-space model of {Phrases.Count(model.StateCount, "state")}");
                report.Table(table);
            },
            Table = () => table,
            Stored = json => StateSpaceFile.Write(json, model),
        };
    }
}

/// <summary>The result of <see cref="MakeArimaRequest"/>.</summary>
public sealed class MakeArimaResponse : Response
{
    internal MakeArimaResponse(StateSpaceModel model) => Model = model;

    /// <summary>The model.</summary>
    public StateSpaceModel Model { get; }
}
