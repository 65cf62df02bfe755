using CtsFast.IO;

namespace CtsFast.Operations;

/// <summary>The readable account of a model's familiar parameters, of its search, and of the points that were clipped.</summary>
internal static class FamiliarText
{
    /// <summary>The parameters with their units, which are those of the data where there is any.</summary>
    public static void Parameters(TextReport report, ProcessModel model, FamiliarParameters parameters, SourcedSeries? data)
    {
        string time = Durations.OneUnit(data);
        string column = data?.ValueColumn ?? "the values";
        string values = model.Transform is { } transform ? $"units of {transform.Name}({column})" : $"units of {column}";
        bool fitted = data is not null;
        List<string[]> rows = [fitted ? ["quantity", "unit", "estimate", "95% interval"] : ["quantity", "unit", "value"]];
        void Add(string name, Estimate? estimate, string unit)
        {
            if (estimate is null)
                return;
            string value = Figures.Significant(estimate.Value, fitted ? 4 : 6);
            rows.Add(fitted ? [name, unit, value, Interval(estimate)] : [name, unit, value]);
        }

        if (parameters.TimeScale is { } scale)
        {
            (double size, string unit) = (data?.Axis ?? TimeAxis.Numbers).Readable(scale.Value);
            double factor = unit == "" ? 1 : size / scale.Value;
            string units = unit == "" ? time.Replace("unit ", "units ", StringComparison.Ordinal) : unit.Trim();
            Add("time scale", new Estimate(size, factor * scale.Lower, factor * scale.Upper), units);
        }

        Add("sd", parameters.Sd, values);
        Add("structure function at long lags", parameters.StructureFunctionLimit, values);
        Add("natural frequency", parameters.NaturalFrequency, $"cycles per {time}");
        Add("damping ratio", parameters.DampingRatio, "");
        Add("quality factor", parameters.QualityFactor, "");
        for (int i = 0; i < parameters.Lorentzians.Length; i++)
        {
            Add($"Lorentzian {i + 1}: centre", parameters.Lorentzians[i].Centre, $"cycles per {time}");
            Add($"Lorentzian {i + 1}: full width", parameters.Lorentzians[i].Width, $"cycles per {time}");
        }

        string profile = fitted ? " (intervals from the profile likelihood)" : "";
        report.Heading(
            parameters.TimeScale is not null ? $"As a damped random walk{profile}"
            : parameters.DampingRatio is { } damping
                ? $"As an {(damping.Value < 1 ? "underdamped" : "overdamped")} oscillator{profile}"
            : $"As a sum of Lorentzians{profile}");
        report.Table(rows, labelColumns: 2);
        if (parameters.DampingRatio is { Value: < 1, Upper: >= 1 })
            report.Line("  The damping ratio's interval passes 1, so the data do not show that the process oscillates.");
    }

    public static void Search(TextReport report, ProcessFit fit)
    {
        if (fit.Search is not { } search)
            return;
        report.Heading("Search");
        report.Line($"  {search.Agreeing} of {Phrases.Count(search.Starts, "start")} reached this optimum.");
        report.Line(search.Rivals.IsEmpty ? "  No other is within 2 of its log-likelihood." : "  Others are within 2 of it:");
        if (search.Rivals.IsEmpty)
            return;
        List<string[]> rows = [["roots", "log-likelihood", "behind by"]];
        foreach (RivalOptimum rival in search.Rivals)
        {
            IEnumerable<string> roots = rival.Model.Roots.Where(root => root.Imaginary >= 0).Select(
                root => Figures.Significant(root.Real, 3)
                    + (root.Imaginary > 0 ? $" +/-{Figures.Significant(root.Imaginary, 3)}i" : ""));
            string behind = Figures.Fixed(fit.LogLikelihood - rival.LogLikelihood, 2);
            rows.Add([string.Join(", ", roots), Figures.Fixed(rival.LogLikelihood, 3), behind]);
        }

        report.Table(rows);
    }

    public static void Clipped(TextReport report, ProcessFit fit, SourcedSeries data)
    {
        if (fit.Options.ClipThreshold is not { } threshold)
            return;
        string count = Phrases.Count(fit.Clipped.Length, "point");
        report.Heading($"Clipped: {count} with a leave-one-out residual past {Figures.Plain(threshold)}");
        List<string[]> rows = [["line", "time", "value", "residual"]];
        foreach (ClippedPoint point in fit.Clipped)
        {
            string line = $"{data.Lines[point.SourceIndex]}";
            rows.Add([line, data.Axis.Format(point.Time), Figures.Plain(point.Value), Figures.Fixed(point.Residual, 2)]);
        }

        if (rows.Count > 1)
            report.Table(rows, labelColumns: 0);
    }

    private static string Interval(Estimate estimate) => estimate switch
    {
        { Lower: null } or { Upper: null } => Figures.Absent,
        { Lower: 0, Upper: double.PositiveInfinity } => "unbounded",
        _ when estimate.Upper - estimate.Lower < 1e-12 * estimate.Value => "fixed",
        { Upper: double.PositiveInfinity } => $"above {Figures.Significant(estimate.Lower.Value, 3)}, no upper bound",
        { Lower: 0 } => $"below {Figures.Significant(estimate.Upper.Value, 3)}",
        _ => $"{Figures.Significant(estimate.Lower.Value, 4)} to {Figures.Significant(estimate.Upper.Value, 4)}",
    };
}
