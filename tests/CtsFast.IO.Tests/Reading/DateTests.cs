using System.Globalization;
using static CtsFast.IO.Tests.Tables;

namespace CtsFast.IO.Tests;

public class DateTests
{
    [Theory]
    [InlineData("2024-03-15T18:30:00")]
    [InlineData("2024-03-15 18:30Z")]
    [InlineData("2024-03-15T20:30:00.000+02:00")]
    [InlineData("2024-03-15 13:30:00 -0500")]
    [InlineData("2024/3/15 18:30 UTC")]
    [InlineData("20240315T183000")]
    [InlineData("202403151830")]
    [InlineData("15.03.2024 18.30.00")]
    [InlineData("3/15/24 6:30 PM")]
    [InlineData("3/15/2024 6:30:00\u202Fp.m.")]
    [InlineData("15-Mar-24 18:30")]
    [InlineData("15. März 2024 18:30")]
    [InlineData("15MAR2024:18:30:00")]
    [InlineData("Friday, March 15th, 2024 at 6:30 pm")]
    [InlineData("Fri Mar 15 14:30:00 EDT 2024")]
    [InlineData("45366.7708333333")]
    [InlineData("2024年3月15日 18:30")]
    [InlineData("15.03.2024 18:30 Uhr")]
    [InlineData("2024-03-15 18:30:00:000")]
    [InlineData("2024-075T18:30:00")]
    [InlineData("18:30:00 15/03/2024")]
    [InlineData("2024-03-15_18-30-00")]
    [InlineData("2024-03-15-18-30-00")]
    [InlineData("15/03/2024 - 18:30")]
    [InlineData("15/03/2024 6:30:00 p. m.")]
    [InlineData("2024-03-15T13:30:00−05:00")]
    [InlineData("2024-03-16 04:30 AEST")]
    public void Spellings_give_the_same_instant(string cell)
    {
        SourcedSeries data = Read($"date,value\n\"{cell}\",1\n");
        Assert.Equal(["2024-03-15T18:30:00"], data.Dates());
        Assert.Equal(19797 + (18.5 / 24), data.Series.Times[0], 1e-11);
    }

    [Theory]
    [InlineData("Date,Time,y\n15/03/2024,12:30 AM,1\n", null)]
    [InlineData("a;b;y\n15/03/2024;00.30.00;1\n", "a,b")]
    [InlineData("2024-03-15 00:30 1\n", null)]
    [InlineData("when y\n2024-03-15 12:30:00 AM 1\n", null)]
    [InlineData("date,hour,y\n2024-03-15,0.5,1\n", "date,hour")]
    [InlineData("date,time,y\n20240315,0030,1\n", "date,time")]
    [InlineData("#YY MM DD hh mm y\n#yr mo dy hr mn m\n2024 03 15 00 30 1\n", null)]
    [InlineData("Year,Month,Day,Time,y\n2024,3,15,00:30,1\n", null)]
    [InlineData("date,zone,y\n2024-03-14 19:30,EST,1\n", "date,zone")]
    [InlineData("Date,Time,Half,y\n2024-03-15,12:30,AM,1\n", null)]
    [InlineData("Date,Local Time,y\n2024-03-15,00:30,1\n", null)]
    [InlineData("Date,Time,y\n2024-03-15 00:00:00,1899-12-30 00:30:00,1\n", null)]
    [InlineData("Date,Time,y\n45366,0.0208333333333,1\n", null)]
    [InlineData("date,hour,minute,y\n2024-03-15,0,30,1\n", null)]
    [InlineData("year,doy,hour,minute,y\n2024,75,0,30,1\n", null)]
    [InlineData("a,b,c,y\n2024-03-14,19:30,EST,1\n", "a,b,c")]
    [InlineData("day,month,year,time,y\n15,Mar,24,00:30,1\n", "day,month,year,time")]
    [InlineData("a,b,c,d,e,y\n2024,3,15,0,30,1\n", "a,b,c,d,e")]
    public void A_time_may_span_columns(string text, string? time) =>
        Assert.Equal(["2024-03-15T00:30:00"], Read(text, new() { Time = time }).Dates());

    [Theory]
    [InlineData("when,y\n2024-04,1\n")]
    [InlineData("when,y\n2024Q2,1\n")]
    [InlineData("when,y\nApril 2024,1\n")]
    [InlineData("year,month,y\n2024,4,1\n")]
    [InlineData("year,doy,y\n2024,92,1\n")]
    [InlineData("when,y\nApr-24,1\n")]
    [InlineData("when,y\n2024M04,1\n")]
    [InlineData("when,y\nQ2 2024,1\n")]
    [InlineData("when,y\n2024-W14,1\n")]
    [InlineData("year,quarter,y\n2024,2,1\n")]
    [InlineData("year,week,y\n2024,14,1\n")]
    [InlineData("year,month,y\n2024,Apr,1\n")]
    public void A_period_is_dated_by_its_start(string text) => Assert.Equal(["2024-04-01T00:00:00"], Read(text).Dates());

    [Fact]
    public void The_last_row_of_a_long_column_can_settle_the_order()
    {
        string rows = "date,value\n" + string.Concat(Enumerable.Repeat("01/02/2024,1\n", 20_000));
        Assert.Equal("2024-02-01T00:00:00", Read(rows + "13/02/2024,2\n").Dates()[0]);
        Assert.Equal("2024-01-02T00:00:00", Read(rows + "02/13/2024,2\n").Dates()[0]);
        Refuses("--date-order dmy or --date-order mdy", () => Read(rows));
        Assert.Equal("2024-01-02T00:00:00", Read(rows, new() { DateOrder = DateOrder.MonthFirst }).Dates()[0]);
    }

    [Theory]
    [InlineData("13/02/2024,1\n02/14/2024,2\n", "line 2")]
    [InlineData("2024-02-28,1\n2024-02-29,1\n2024-02-30,2\n", "line 3")]
    [InlineData("24-01-15,1\n24-01-16,2\n24-01-17,2\n", "--date-order ymd")]
    [InlineData("24-Mar-13,1\n24-Mar-14,2\n24-Mar-15,2\n", "--date-order dmy or --date-order ymd")]
    [InlineData("23-Nov-01,1\n23-Dec-01,2\n24-Jan-01,2\n24-Feb-01,2\n", "--date-order ymd")]
    [InlineData("21-06-01,1\n21-12-01,2\n22-06-01,2\n22-12-01,2\n", "--date-order ymd")]
    [InlineData("24-Jan-01,1\n24-Feb-01,2\n24-Mar-01,2\n", "--date-order ymd")]
    [InlineData("date,y\n240313,1\n240314,2\n", "--date-order ymd")]
    [InlineData("date,y\n01022024,1\n01032024,2\n", "--date-order mdy")]
    [InlineData("23:50,1\n00:10,2\n", "midnight")]
    [InlineData("3/15/49,1\n3/15/50,2\n", "four digits")]
    [InlineData("year,doy,y\n2023,366,1\n", "line 2")]
    public void Impossible_or_doubtful_dates_are_refused(string text, string phrase) => Refuses(phrase, () => Read(text));

    [Theory]
    [InlineData("a,b,y\n2024-03-15 06:30,06:30,1\n", "already holds the time of day")]
    [InlineData("a,b,y\n06:30,07:30,1\n", "do not make one time")]
    public void Columns_that_make_no_time_are_refused(string text, string phrase) =>
        Refuses(phrase, () => Read(text, new() { Time = "a,b" }));

    [Theory]
    [InlineData("24-Mar-13,1\n24-Mar-14,2\n", DateOrder.YearFirst, "2024-03-13")]
    [InlineData("24-Mar-13,1\n24-Mar-14,2\n", DateOrder.DayFirst, "2013-03-24")]
    [InlineData("24-Mar-13,1\n24-Mar-14,2\n", DateOrder.MonthFirst, "2013-03-24")]
    [InlineData("98-Mar-13,1\n01-Mar-14,2\n", null, "1998-03-13")]
    [InlineData("1-Jan-20,1\n1-Jan-21,2\n", null, "2020-01-01")]
    [InlineData("Mar 13 24,1\nMar 13 25,2\n", null, "2024-03-13")]
    [InlineData("01-Nov-23,1\n01-Dec-23,2\n01-Jan-24,2\n01-Feb-24,2\n", null, "2023-11-01")]
    [InlineData("date,y\n981231,1\n990101,2\n000229,3\n", null, "1998-12-31")]
    [InlineData("date,y\n9032024,1\n15032024,2\n", null, "2024-03-09")]
    public void The_column_or_the_flag_places_the_year(string text, DateOrder? order, string first) =>
        Assert.Equal(first, Read(text, new() { DateOrder = order }).Dates()[0][..10]);

    [Theory]
    [InlineData("24-Mar-13,1\n25-Mar-13,2\n")]
    [InlineData("24/03/13,1\n25/03/13,2\n")]
    public void A_year_that_is_only_likely_to_be_last_is_noted(string text)
    {
        Read(text).Notices.Note("one is 2013-03-24. If it is 2024-03-13, give --date-order ymd");
        Assert.Throws<InvalidInputException>(() => Read("2024-03-13,1\n").Axis.Parse(text[..text.IndexOf(',')]));
    }

    [Theory]
    [InlineData("yyyy.MM", 744, "years and months")]
    [InlineData("HHmm", 0.25, "hours and minutes")]
    public void Numbers_with_a_calendar_in_their_digits_draw_a_warning(string format, double hours, string kind)
    {
        string rows = string.Concat(Enumerable.Range(0, 20).Select(i =>
            new DateTime(2020, 3, 1).AddHours(hours * i).ToString(format, CultureInfo.InvariantCulture) + ",1\n"));
        Read(rows).Warnings.Mention(kind);
        Assert.Empty(Read(rows, new() { TimeFormat = TimeFormat.Number }).Warnings);
    }

    [Fact]
    public void Digits_are_a_calendar_only_where_that_evens_the_steps()
    {
        static SourcedSeries Of(Func<int, int> time) =>
            Read(string.Concat(Enumerable.Range(0, 20).Select(i => $"{time(i)},1\n")));
        Assert.Equal("2021-08-01T00:00:00", Of(i => 202001 + (i / 12 * 100) + (i % 12)).Dates()[^1]);
        Of(i => i < 10 ? 2020357 + i : 2020991 + i).Warnings.Mention("days of the year");
        Assert.Empty(Of(i => 50 * i).Warnings);
        Assert.Empty(Of(i => i).Warnings);
    }

    [Fact]
    public void A_clock_in_digits_may_drop_its_zeros() => Assert.Equal(
        ["2024-03-15T00:30:00", "2024-03-15T08:00:00"],
        Read("a,b,y\n2024-03-15,30,1\n2024-03-15,800,2\n", new() { Time = "a,b" }).Dates());

    [Fact]
    public void Short_years_of_the_fifties_are_past() => Assert.Equal(["1958-03-29T00:00:00"], Read("3/29/58,1\n").Dates());

    [Fact]
    public void A_month_may_be_named_in_a_legacy_code_page() =>
        Assert.Equal(["2024-03-15T00:00:00"], Read(System.Text.Encoding.Latin1.GetBytes("t;y\n15. März 2024;1\n")).Dates());

    [Fact]
    public void Elapsed_days_are_counted() => Assert.Equal([2.25], Read("t,y\n2 days 06:00:00,1\n").Series.Times);

    [Theory]
    [InlineData("1000000000000")]
    [InlineData("1000000000000000000")]
    public void Unix_times_may_count_parts_of_a_second(string count)
    {
        Read($"date,y\n{count},1\n").Notices.Note("--time-format unix");
        Assert.Equal(["2001-09-09T01:46:40"], Read($"date,y\n{count},1\n", new() { TimeFormat = TimeFormat.Unix }).Dates());
    }

    [Fact]
    public void Numbers_stay_numbers_unless_they_are_evidently_dates()
    {
        Assert.False(Read("date,y\n58000.5,1\n").Axis.IsDates);
        Assert.False(Read("time,y\n45366,1\n").Axis.IsDates);
        Assert.False(Read("date,y\n45366,1\n", new() { TimeFormat = TimeFormat.Number }).Axis.IsDates);
        Assert.Equal(["2001-09-09T01:46:40"], Read("t,y\n1000000000,1\n", new() { TimeFormat = TimeFormat.Unix }).Dates());
    }

    [Fact]
    public void Dates_are_counted_in_the_unit_and_typed_ones_match()
    {
        SourcedSeries data = Read("date,y\n1970-01-02T06:00,1\n", new() { TimeUnit = TimeUnit.Hours });
        Assert.Equal((30, 30, 7), (data.Series.Times[0], data.Axis.Parse("2 Jan 1970 6 AM"), data.Axis.Parse("7")));
        Assert.Throws<InvalidInputException>(() => data.Axis.Parse("01/02/2024"));
        Assert.Throws<InvalidInputException>(() => TimeAxis.Numbers.Parse("2024-01-01"));
    }

    [Fact]
    public void Ages_run_toward_the_present()
    {
        const string Text = "Age (ka BP),d18O\n0,1\n10,2\n";
        Read(Text).Notices.Note("--ages");
        SourcedSeries data = Read(Text, new() { Ages = true });
        Assert.Equal([2.0, 1], data.Series.Values);
        Assert.Equal(["10", "0"], data.Dates());
        Assert.Equal(-5, data.Axis.Parse("5"));
    }
}
