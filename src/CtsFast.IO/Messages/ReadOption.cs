namespace CtsFast.IO;

/// <summary>The options of <see cref="SeriesReadOptions"/>, for messages to mention.</summary>
internal static class ReadOption
{
    public static OptionMention Time => new("time", nameof(SeriesReadOptions.Time));

    public static OptionMention Value => new("value", nameof(SeriesReadOptions.Value));

    public static OptionMention Error => new("error", nameof(SeriesReadOptions.Error));

    public static OptionMention Band => new("band", nameof(SeriesReadOptions.Band));

    public static OptionMention Regressors => new("regressors", nameof(SeriesReadOptions.Regressors));

    public static OptionMention Id => new("id", nameof(SeriesReadOptions.Id));

    public static OptionMention Sheet => new("sheet", nameof(SeriesReadOptions.Sheet));

    public static OptionMention Ages => new("ages", nameof(SeriesReadOptions.Ages));

    public static OptionMention TimeUnit => new("time-unit", nameof(SeriesReadOptions.TimeUnit));

    public static OptionMention DateOrder => new("date-order", nameof(SeriesReadOptions.DateOrder));

    public static OptionMention Encoding => new("encoding", nameof(SeriesReadOptions.Encoding));

    public static OptionMention Where => new("where", nameof(SeriesReadOptions.Where));

    public static OptionMention Missing => new("missing", nameof(SeriesReadOptions.MissingCodes));

    public static Sentence PointColumns => $"{Time}, {Value} and {Error}";

    public static OptionMention NoErrors => Error.Is("none");

    public static OptionMention DecimalPoint => DecimalMark.Is("point", "'.'");

    public static OptionMention DecimalComma => DecimalMark.Is("comma", "','");

    public static OptionMention NumericTimes => TimeFormat.Is("number", "TimeFormat.Number");

    public static OptionMention UnixTimes => TimeFormat.Is("unix", "TimeFormat.Unix");

    private static OptionMention DecimalMark => new("decimal", nameof(SeriesReadOptions.DecimalMark));

    private static OptionMention TimeFormat => new("time-format", nameof(SeriesReadOptions.TimeFormat));

    public static OptionMention DatesIn(DateOrder order) =>
        DateOrder.Is(((string[])["dmy", "mdy", "ymd"])[(int)order], $"DateOrder.{order}");

    public static OptionMention Keeping(string condition) => Where.Is(condition, $"[\"{condition}\"]");

    public static OptionMention MissingCode(string code) => Missing.Is(code, $"[\"{code}\"]");
}
