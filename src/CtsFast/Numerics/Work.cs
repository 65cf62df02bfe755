using System.Runtime.ExceptionServices;

namespace CtsFast.Numerics;

/// <summary>Independent pieces of work, spread over threads.</summary>
internal static class Work
{
    /// <summary>
    /// Runs pieces 0 to count − 1, starting them in that order, on at most some threads (null: one for each core). A failure
    /// is thrown as it is, not wrapped.
    /// </summary>
    public static void ForEach(int count, int? threads, Action<int> piece)
    {
        int workers = Math.Min(count, Math.Min(threads ?? int.MaxValue, Environment.ProcessorCount));
        if (workers <= 1)
        {
            for (int i = 0; i < count; i++)
                piece(i);
            return;
        }

        int next = -1;
        try
        {
            Parallel.For(0, workers, (_, loop) =>
            {
                while (!loop.IsExceptional && Interlocked.Increment(ref next) is var i && i < count)
                    piece(i);
            });
        }
        catch (AggregateException failures)
        {
            ExceptionDispatchInfo.Throw(failures.InnerExceptions[0]);
        }
    }
}
