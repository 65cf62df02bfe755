using CtsFast.IO;

namespace CtsFast.Operations;

/// <summary>The answers of a stream whose caller did not take them line by line.</summary>
internal sealed class StreamAnswers(bool hasBands, bool hasAlarms)
{
    private readonly List<(StreamPoint Point, OnlineUpdate Update)> _rows = [];

    public static string? Name(Alarm alarm) => alarm switch
    {
        Alarm.Outlier => "outlier",
        Alarm.Shift => "shift",
        _ => null,
    };

    public void Add(StreamPoint point, OnlineUpdate update) => _rows.Add((point, update));

    public StreamResponse Describe(OnlineState state, long answered, long refused)
    {
        TimeAxis axis = _rows.Count > 0 ? _rows[0].Point.Axis : TimeAxis.Numbers;
        double[] times = [.. _rows.Select(row => row.Point.Time)];
        string[] bands = hasBands ? [.. _rows.Select(row => row.Point.Band!)] : [];
        (string Name, double[] Values)[] columns =
        [
            ("predicted", [.. _rows.Select(row => row.Update.Predicted)]),
            ("sd", [.. _rows.Select(row => row.Update.Sd)]),
            ("z", [.. _rows.Select(row => row.Update.Z)]),
            ("logLikelihood", [.. _rows.Select(row => row.Update.LogLikelihood)]),
        ];
        string?[] alarms = [.. _rows.Select(row => Name(row.Update.Alarm))];
        ResultTable Tabulate()
        {
            ResultTable table = BandRows.AddTo(new ResultTable().AddTime(axis, times), bands);
            foreach ((string name, double[] values) in columns)
                table.Add(name, values);
            return hasAlarms ? table.Add("alarm", alarms) : table;
        }

        return new StreamResponse(state, answered, refused)
        {
            Text = report =>
            {
                report.Line($"Answered {Phrases.Count(answered, "line")}, and refused {refused}.");
                if (times.Length > 0)
                    report.Table(Tabulate());
            },
            Json = json =>
            {
                json.WriteNumber("answered", answered);
                json.WriteNumber("refused", refused);
                json.WriteTimes(axis, times);
                BandRows.Write(json, bands);
                foreach ((string name, double[] values) in columns)
                    json.WriteNumbers(name, values);
                if (!hasAlarms)
                    return;

                json.WriteStartArray("alarm");
                foreach (string? alarm in alarms)
                    json.WriteStringValue(alarm);
                json.WriteEndArray();
            },
            Table = Tabulate,
        };
    }
}
