using CtsFast.IO;

namespace CtsFast.Operations;

/// <summary>Turns the faults of every layer into the one exception that callers see.</summary>
internal static class Failures
{
    public static T Guard<T>(OptionSpelling spelling, Job? job, Func<T> work)
    {
        try
        {
            return work();
        }
        catch (Exception failure) when (Describe(failure, spelling, job?.Data) is { } refusal)
        {
            throw refusal;
        }
    }

    /// <summary>Null for what is not the request's doing, such as a cancellation or a full disk.</summary>
    public static RequestException? Describe(Exception failure, OptionSpelling spelling, SourcedSeries? data)
    {
        if (failure is AggregateException { InnerException: { } cause })
            return Describe(cause, spelling, data);

        Notice? notice = failure switch
        {
            UsageException usage => usage.Notice,
            InvalidInputException fault => new Notice(fault.Problem, Advice.For(fault, data), fault.Option),
            InvalidFileException or ComputationException => Notice.Of(failure),
            _ => null,
        };
        Exception? inner = failure is UsageException ? null : failure;
        return notice is null ? null : new RequestException(notice.Code, notice.Option, notice.ToString(spelling), inner);
    }
}
