namespace CtsFast.IO;

/// <summary>
/// Waits for the Parquet library, which is asynchronous only. On the thread pool its work cannot wait in turn for the
/// caller's synchronisation context.
/// </summary>
internal static class Blocking
{
    public static void Wait(Func<Task> work) => Task.Run(work).GetAwaiter().GetResult();

    public static T Wait<T>(Func<Task<T>> work) => Task.Run(work).GetAwaiter().GetResult();
}
