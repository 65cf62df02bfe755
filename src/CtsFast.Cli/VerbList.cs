using System.CommandLine;

namespace CtsFast.Cli;

/// <summary>Every verb, in the order of the help. A plain <see cref="Command"/> that holds verbs makes a group.</summary>
internal static class VerbList
{
    public const string ProgramName = "ctsfast";

    public static Command Create() => new(ProgramName, "Continuous-time models of irregularly sampled series.")
    {
        new FitVerb(),
        new ScanVerb(),
        new LoglikVerb(),
        new ReadVerb(),
        new PredictVerb(),
        new BacktestVerb(),
        new SpectrumVerb(),
        new PeriodogramVerb(),
        new DiagnoseVerb(),
        new SimulateVerb(),
        new ReportVerb(),
        new DescribeVerb(),
        new BatchVerb(),
        new MergeVerb(),
        new StreamVerb(),
        new KalmanVerb(),
        new MakeArimaVerb(),
        new ArimaVerb(),
        new ArVerb(),
        new TsmoothVerb(),
        SdeVerbs.Create(),
        new BenchVerb(),
    };
}
