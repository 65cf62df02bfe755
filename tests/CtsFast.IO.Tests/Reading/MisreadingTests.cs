using System.Text;
using static CtsFast.IO.Tests.FormatSamples;
using static CtsFast.IO.Tests.Tables;

namespace CtsFast.IO.Tests;

/// <summary>Tables that have a plausible wrong reading beside the right one.</summary>
public class MisreadingTests
{
    [Theory]
    [InlineData("time,temp; degC\n2,3\n4,10\n5,17\n")]
    [InlineData("time;s,value;m\n2,3\n4,10\n5,17\n")]
    [InlineData("   time  value\n0     2      3\n1     4     10\n7     5     17\n")]
    [InlineData("TOA5,station,logger,7a,os,program,table\nTIMESTAMP,RECORD,AirT\nTS,RN,Deg C\n2,0,3\n4,1,10\n5,2,17\n")]
    [InlineData("\"#\",time,temp\n1,2,3\n2,4,10\n3,5,17\n")]
    [InlineData("! first run\n2 3\n! moved\n4 10\n5 17\n")]
    [InlineData("t,y\n2,3\n4,10 # odd\n5,17\n")]
    [InlineData("|time|value|k   |\n|int |int  |int |\n|s   |m    |    |\n|null|-1   |10  |\n" +
        "    2     3    1\n    3    -1    1\n    4    10    1\n    5    17    1\n")]
    public void The_columns_are_the_ones_meant(string text)
    {
        SourcedSeries data = Read(text);
        Assert.Equal([2.0, 4, 5], data.Series.Times);
        Assert.Equal([3.0, 10, 17], data.Series.Values);
    }

    [Fact]
    public void A_title_is_no_header_above_row_numbers() =>
        Assert.Equal([5.5, 6.5, 4.5], Read("Cellar probe\n1 5.5 0.1\n2 6.5 0.2\n3 4.5 0.3\n").Series.Values);

    [Fact]
    public void An_unknown_form_of_date_is_not_split_into_columns() =>
        Refuses("'2024 03 13'", () => Read("date,value\n2024 03 13,1.5\n2024 03 14,2.5\n2024 03 15,3.5\n"));

    [Theory]
    [InlineData("Jahr;Anzahl\n2000;2.991\n2001;2.984\n")]
    [InlineData("Datum\tAnzahl\n13.03.2024\t2.991\n14.03.2024\t2.984\n")]
    public void A_point_that_may_group_thousands_is_asked_about(string text)
    {
        Refuses("--decimal comma", () => Read(text));
        Assert.Equal(2991, Read(text, new() { DecimalMark = ',' }).Series.Values[0]);
    }

    [Fact]
    public void A_mark_that_first_appears_late_is_judged_too()
    {
        string rows = "t;y\n" + string.Concat(Enumerable.Range(0, 400).Select(i => $"{i};{900 + (i % 50)}\n"));
        Refuses("line 402", () => Read(rows + "400;1.234\n"));
        Assert.Equal(1234, Read(rows + "400;950,5\n401;1.234\n").Series.Values[^1]);
        Assert.Equal(1.234, Read(rows + "400;950.5\n401;1.234\n").Series.Values[^1]);
    }

    [Fact]
    public void Stored_numbers_do_not_settle_the_mark_of_text()
    {
        byte[] book = Workbook(false, Row("t", "y") + Row(1, 2.5) + Row(2, "1,234"));
        Refuses("--decimal", () => Read(book));
        Assert.Equal([2.5, 1.234], Read(book, new() { DecimalMark = ',' }).Series.Values);
    }

    [Theory]
    [InlineData(false, 45366)]
    [InlineData(true, 43904)]
    public void A_bare_serial_is_in_the_date_system_of_its_workbook(bool from1904, int serial) =>
        Assert.Equal(["2024-03-15T00:00:00"], Read(Workbook(from1904, Row("date", "y") + Row(serial, 1))).Dates());

    [Fact]
    public void One_column_of_decimal_commas_is_not_cut_in_two()
    {
        const string Bare = "1,5\n2,5\n0,25\n1,75\n";
        Refuses("--decimal comma", () => Even(Bare));
        Assert.Equal([1.5, 2.5, 0.25, 1.75], Even(Bare, new() { DecimalMark = ',' }).Values);
        Assert.Equal([1.5, 2.5, 3.25], Even("Wert\n1,5\n2,5\n3,25\n").Values);
    }

    [Fact]
    public void A_bare_column_with_gaps_may_start_with_one()
    {
        EvenSeries series = Even("\n1\n\n3\n\n");
        Assert.Equal([double.NaN, 1, double.NaN, 3], series.Values);
        series.Notes.Mention("1 empty line at the end");
    }

    [Fact]
    public void A_negative_value_is_no_offset_of_its_time() =>
        Assert.Equal([-4.25, -8.5], Read("2024-01-13T00:00 -4,25\n2024-01-14T06:00 −8,5\n").Series.Values);

    [Fact]
    public void A_count_of_missing_rows_is_no_code() =>
        Assert.Equal([98.0, 99, 97], Read("# 99 of the rows are missing\nt,y\n1,98\n2,99\n3,97\n").Series.Values);

    [Fact]
    public void A_short_array_is_not_dropped_in_silence() =>
        Read("""{"time":[1,2,3],"value":[1,2],"z":[4,5,6]}""").Notes.Mention("Left out 'value'");

    [Fact]
    public void A_FITS_text_table_has_implied_decimal_points()
    {
        static string Header(string cards) =>
            (string.Concat(cards.Split(' ').Select(card => card.Split('=')).Select(card => $"{card[0],-8}= {card[1],-70}"))
            + "END")
            .PadRight(2880);

        string file = Header("SIMPLE=T BITPIX=8 NAXIS=0")
            + Header("XTENSION='TABLE' NAXIS1=7 NAXIS2=2 TFIELDS=2 TFORM1='I2' TBCOL1=1 TFORM2='F5.2' TBCOL2=3")
            + " 1  125 2 2.50";
        Assert.Equal([1.25, 2.5], Read(Encoding.ASCII.GetBytes(file)).Series.Values);
    }

    private static EvenSeries Even(string text, SeriesReadOptions options = null) =>
        SeriesReader.ReadEven(Stream(text), "data", options, Token);
}
