namespace CtsFast.Operations;

/// <summary>Every verb, in the order of the help. They come one by one, so that a search for one loads no later ones.</summary>
internal static class VerbList
{
    public static IEnumerable<Verb> Verbs()
    {
        yield return FitRequest.Declared.Verb;
        yield return ScanRequest.Declared.Verb;
        yield return PosteriorRequest.Declared.Verb;
        yield return LoglikRequest.Declared.Verb;
        yield return ReadRequest.Declared.Verb;
        yield return PredictRequest.Declared.Verb;
        yield return BacktestRequest.Declared.Verb;
        yield return SpectrumRequest.Declared.Verb;
        yield return PeriodogramRequest.Declared.Verb;
        yield return DiagnoseRequest.Declared.Verb;
        yield return SimulateRequest.Declared.Verb;
        yield return ReportRequest.Declared.Verb;
        yield return DescribeRequest.Declared.Verb;
        yield return BatchRequest.Declared.Verb;
        yield return MergeRequest.Declared.Verb;
        yield return StreamRequest.Declared.Verb;
        yield return KalmanRequest.Declared.Verb;
        yield return MakeArimaRequest.Declared.Verb;
        yield return ArimaRequest.Declared.Verb;
        yield return StructuralRequest.Declared.Verb;
        yield return ArRequest.Declared.Verb;
        yield return TsmoothRequest.Declared.Verb;
        yield return SdeCheckRequest.Declared.Verb;
        yield return SdeFitRequest.Declared.Verb;
        yield return SdePredictRequest.Declared.Verb;
        yield return SdeLoglikRequest.Declared.Verb;
        yield return SdeSimulateRequest.Declared.Verb;
        yield return SdeProfileRequest.Declared.Verb;
        yield return SdeCompareRequest.Declared.Verb;
        yield return SdeReportRequest.Declared.Verb;
        yield return SdeBatchRequest.Declared.Verb;
        yield return BenchRequest.Declared.Verb;
    }
}
