namespace CtsFast.Operations;

/// <summary>Every verb, in the order of the help. They come one by one, so that a search for one loads no later ones.</summary>
internal static class VerbList
{
    public static IEnumerable<Verb> Verbs()
    {
        yield return FitRequest.Definition;
        yield return ScanRequest.Definition;
        yield return LoglikRequest.Definition;
        yield return ReadRequest.Definition;
        yield return PredictRequest.Definition;
        yield return BacktestRequest.Definition;
        yield return SpectrumRequest.Definition;
        yield return PeriodogramRequest.Definition;
        yield return DiagnoseRequest.Definition;
        yield return SimulateRequest.Definition;
        yield return ReportRequest.Definition;
        yield return DescribeRequest.Definition;
        yield return BatchRequest.Definition;
        yield return MergeRequest.Definition;
        yield return StreamRequest.Definition;
        yield return KalmanRequest.Definition;
        yield return MakeArimaRequest.Definition;
        yield return ArimaRequest.Definition;
        yield return ArRequest.Definition;
        yield return TsmoothRequest.Definition;
        yield return SdeCheckRequest.Definition;
        yield return SdeFitRequest.Definition;
        yield return SdePredictRequest.Definition;
        yield return SdeLoglikRequest.Definition;
        yield return SdeSimulateRequest.Definition;
        yield return SdeProfileRequest.Definition;
        yield return SdeCompareRequest.Definition;
        yield return SdeReportRequest.Definition;
        yield return SdeBatchRequest.Definition;
        yield return BenchRequest.Definition;
    }
}
