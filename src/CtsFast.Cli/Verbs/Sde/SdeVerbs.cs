using System.CommandLine;

namespace CtsFast.Cli;

/// <summary>The group <c>sde</c>.</summary>
internal static class SdeVerbs
{
    public static Command Create() => new("sde", "Grey-box models: stochastic differential equations fitted to data.")
    {
        new SdeCheckVerb(),
        new SdeFitVerb(),
        new SdePredictVerb(),
        new SdeLoglikVerb(),
        new SdeSimulateVerb(),
        new SdeProfileVerb(),
        new SdeCompareVerb(),
        new SdeReportVerb(),
        new SdeBatchVerb(),
    };
}
