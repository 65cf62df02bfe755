using System.Text;
using CtsFast.IO;

namespace CtsFast.Operations;

/// <summary>Times to work at, in the order given, with the error and band of each where the source has them.</summary>
internal sealed record TimesFile(TimeAxis Axis, double[] Times, double[] Errors, string[] Bands)
{
    public Regressor[] Regressors { get; private init; } = [];

    /// <summary>Refuses times that come from no table, where the model needs regressors at them.</summary>
    public static void RefuseFor(IReadOnlyList<string> regressors)
    {
        if (regressors.Count > 0)
        {
            throw new UsageException(
                $"The model needs {Phrases.List([.. regressors.Select(Phrases.Quote)])} at each time. " +
                $"Give {Named("times")} FILE, a table of the times and those columns.");
        }
    }

    /// <summary>
    /// Reads a bare list of times, one a line under an optional header, or else any table with a time column. The options are
    /// also those of the data, if there are any.
    /// </summary>
    public static TimesFile Read(Job job, Input input, SeriesReadOptions options, SourcedSeries? data)
    {
        using var bytes = new MemoryStream();
        using (Stream stream = input.Open())
        {
            stream.CopyTo(bytes);
        }

        bytes.Position = 0;
        if (options.Regressors.Count == 0 && ReadList(bytes, options) is { } list)
        {
            job.Units.SawTimes(list.Axis);
            return list;
        }

        bytes.Position = 0;
        var table = ListedTimes.Read(bytes, input.Name, options, data is not null, job.Cancellation);
        job.Tell(table.Notices.Where(notice => !notice.IsWarning));
        job.Units.SawTimes(table.Axis);
        return new TimesFile(table.Axis, table.Times, table.Errors, table.Bands) { Regressors = table.Regressors };
    }

    public static TimesFile Of(SourcedSeries data)
    {
        TimeSeries series = data.Series;
        int[] order = [.. Enumerable.Range(0, series.Count).OrderBy(series.SourceIndex)];
        return new TimesFile(
            data.Axis,
            Array.ConvertAll(order, i => series.Times[i]),
            series.Errors.IsEmpty ? [] : Array.ConvertAll(order, i => series.Errors[i]),
            series.BandIndices.IsEmpty ? [] : Array.ConvertAll(order, i => series.BandNames[series.BandIndices[i]]))
        {
            Regressors =
                [.. series.Regressors.Select(each => new Regressor(each.Name, Array.ConvertAll(order, i => each.Values[i])))],
        };
    }

    /// <summary>Null unless the first time stands alone on its line, or if a date needs the others to show its order.</summary>
    private static TimesFile? ReadList(Stream stream, SeriesReadOptions options)
    {
        using var reader = new StreamReader(stream, Encoding.UTF8, leaveOpen: true);
        TimeAxis? axis = null;
        List<double> times = [];
        bool headerSeen = false;
        while (reader.ReadLine()?.Trim().Trim('"') is { } line)
        {
            if (line is [] or ['#', ..])
                continue;
            axis ??= AxisOf(line, options);
            if (axis is null && (headerSeen || line.AsSpan().ContainsAny(",;\t")))
                return null;
            if (axis is { IsDates: true } && DateText.TryParse(Encoding.UTF8.GetBytes(line), out WrittenDate date) && date.IsOpen)
                return null;
            headerSeen = true;
            if (axis is not null)
                times.Add(axis.Parse(line));
        }

        return axis is null ? null : new TimesFile(axis, [.. times], [], []);
    }

    private static TimeAxis? AxisOf(string line, SeriesReadOptions options)
    {
        if (Cells.TryNumber(line, out _))
            return options.Ages ? TimeAxis.Ages : TimeAxis.Numbers;
        return DateText.TryParse(Encoding.UTF8.GetBytes(line), out _)
            ? TimeAxis.Dates(options.TimeUnit, options.DateOrder)
            : null;
    }
}
