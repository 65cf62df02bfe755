namespace CtsFast.Benchmarks;

/// <summary>A suite that also times calls one by one, for the percentiles that a mean over many calls would hide.</summary>
internal interface ITimesSingleCalls
{
    IEnumerable<Measurement> TimeSingleCalls();
}
