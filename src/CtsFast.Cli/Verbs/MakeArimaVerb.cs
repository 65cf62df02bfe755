using CtsFast.IO;
using CtsFast.StateSpace;

namespace CtsFast.Cli;

/// <summary><c>make-arima</c>: R's makeARIMA. Its result is a model file, with or without <c>--json</c>.</summary>
internal sealed class MakeArimaVerb : Verb
{
    private readonly Flag _phi;
    private readonly Flag _theta;
    private readonly Flag _delta;
    private readonly Flag _kappa;
    private readonly Flag _json;
    private readonly Flag _output;

    public MakeArimaVerb()
        : base("make-arima", "Write the state-space model file of an ARIMA model with given coefficients.")
    {
        _phi = AddFlag("--phi", "A,B,...", "The autoregressive coefficients. Default: none.");
        _theta = AddFlag("--theta", "A,B,...", "The moving-average coefficients. Default: none.");
        _delta =
            AddFlag("--delta", "A,B,...", "The differencing coefficients: 1 for one difference, 2,-1 for two. Default: none.");
        _phi.MayBeEmpty = _theta.MayBeEmpty = _delta.MayBeEmpty = true;
        _kappa = AddFlag("--kappa", "K", "The prior variance of the values before the first. Default: 1e6.");
        _json = AddFlag("--json", null, "Print the model even with --output. It is JSON in any case.", OutputOptions.Section);
        _output = AddFlag("--output", "FILE", "Write the model to a file.", OutputOptions.Section);
        _output.Aliases.Add("-o");
        _output.NamesFile = true;
    }

    public override IReadOnlyList<string> Examples => ["make-arima --phi=0.6,-0.2 --theta=0.3 --delta=1 -o model.json"];

    public override void Run(Call call)
    {
        var model =
            StateSpaceModel.FromArima(List(call, _phi), List(call, _theta), List(call, _delta), call.Number(_kappa) ?? 1e6);
        void Write(Stream stream) => JsonOutput.WriteLine(stream, json => StateSpaceFile.Write(json, model));

        Destination? file = Destination.Of(call, _output) is { IsStandardOutput: false } named ? named : null;
        file?.Write(Write);
        if (file is null || call.Has(_json))
            Write(call.Terminal.Output);
    }

    private static double[] List(Call call, Flag flag) => string.IsNullOrWhiteSpace(call.Text(flag)) ? [] : call.Numbers(flag)!;
}
