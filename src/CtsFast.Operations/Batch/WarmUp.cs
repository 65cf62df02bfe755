using CtsFast.IO;

namespace CtsFast.Operations;

/// <summary>
/// Has an idle core load and compile the code of a batch, by running it on a small made-up series, while the first opens the
/// input. Nothing of the result is kept.
/// </summary>
internal static class WarmUp
{
    private const int Points = 48;

    public static void Start(FitOptions options, bool writesParquet)
    {
        if ((options.Threads ?? Environment.ProcessorCount) > 1)
            new Thread(() => Run(options, writesParquet)) { IsBackground = true }.Start();
    }

    private static void Run(FitOptions options, bool writesParquet)
    {
        var times = new double[Points];
        var values = new double[Points];
        var errors = new double[Points];
        for (int i = 0; i < Points; i++)
            (times[i], values[i], errors[i]) = (i + (Math.Sin(i) / 3), Math.Sin(i / 4.0) + (Math.Sin(i * i) / 3), 0.1);

        try
        {
            FitOptions brief =
                options with { Threads = 1, Trace = null, Effort = 1, MaxIterations = 2, ClipThreshold = null, Auto = false };
            ProcessFit fit = ProcessFit.Fit(new TimeSeries(times, values, errors), brief);
            JsonOutput.WriteLine(Stream.Null, json => FitJson.Write(json, fit));
            if (writesParquet)
                WriteParquet();
        }
#pragma warning disable CA1031 // The batch itself meets and reports any fault that matters.
        catch (Exception)
#pragma warning restore CA1031
        {
        }
    }

    private static void WriteParquet()
    {
        using var bytes = new MemoryStream();
        BatchColumn[] columns =
            [new("a", "a", ColumnType.Text), new("b", "b"), new("c", "c", ColumnType.Count), new("d", "d", ColumnType.Boolean)];
        ParquetResults.Write(bytes, columns, [["text", 0.5, 1L, true], [null, null, null, null]]);
    }
}
