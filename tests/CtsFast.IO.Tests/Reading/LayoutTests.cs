using System.Text;
using static CtsFast.IO.Tests.Tables;

namespace CtsFast.IO.Tests;

public class LayoutTests
{
    [Theory]
    [InlineData("Station 12, 2024\n\ntime,value\n1,0.5\n2,-3\n4,7\n")]
    [InlineData("Latitude,52.1\nLongitude,4.3\ntime,value\n1,0.5\n2,-3\n4,7\n")]
    [InlineData("value,time\nm,s\n0.5,1\n-3,2\n7,4\n")]
    [InlineData("Readings,Clock\nvalue,time\n0.5,1\n-3,2\n7,4\n")]
    [InlineData("# a flux time series\n# flux mjd\n0.5 1\n-3 2\n7 4\n")]
    [InlineData("# flux vs time\n1 0.5 0.1\n2 -3 0.1\n4 7 0.1\n")]
    [InlineData("#value,time\n0.5,1\n-3,2\n7,4\n")]
    [InlineData("time,value\n1,0.5\nTime,Value\n2,-3\n4,7\n")]
    [InlineData("time,value\ns,m\n1,0.5\n\ntime,value\ns,m\n2,-3\n4,7\n")]
    [InlineData("time,value\n1,0.5\n2,-3\n4,7\nTotal,4.5\n")]
    [InlineData("time,value\n1,0.5\n2,-3\n4,7\n\n(3 rows)\nExported in 2024, by hand\n")]
    [InlineData("time value\n1 0.5\n2 -3\n4 7\n\n3 rows selected\n")]
    [InlineData("time value\n1 1 0.5\n2 2 -3\n3 4 7\n")]
    [InlineData("\"time\",\"value\"\n\"7\",1,0.5\n\"8\",2,-3\n\"9\",4,7\n")]
    [InlineData(",0,1\n0,1,0.5\n1,2,-3\n2,4,7\n")]
    [InlineData("time,450\n1,0.5\n2,-3\n4,7\n")]
    [InlineData("3\n1 0.5\n2 -3\n4 7\n")]
    [InlineData("sep=;\ntime;value\n1;0,5\n2;-3\n4;7\n;\n;\n")]
    [InlineData("1 0,5\n2 -3,0\n4 7,0\n")]
    [InlineData("| time | value |\n|---|--:|\n| 1 | 0.5 |\n| 2 | -3 |\n| 4 | 7 |\n")]
    [InlineData("Time (s) Level (m a.s.l.)\n-------- -----\n1 0.5\n2 -3 # checked\n4 7\n")]
    [InlineData("time\t\tvalue\n1\t\t0.5\n2.000000000\t-3\n4\t\t7\n")]
    [InlineData("time  other  value\n   1           0.5\n   2      8     -3\n   3      9       \n   4      9      7\n")]
    [InlineData("time value note\n1 0.5 two words\n2 -3\n4 7 one\n")]
    [InlineData("time,note,value\n1,\"a,\n\"\"b\"\"\",0.5\n2,5\" disc,-3\n4,\"open,7\n")]
    [InlineData("time\tvalue\tnote\n1\t0.5\n2\t-3\n3\n4\t7\n")]
    [InlineData("/* 1 2\n3 4\n*/\ntime\tvalue\n1\t0.5\n2\t-3\n4\t7\n")]
    [InlineData("time\tvalue\n5s\t12n\n1\t0.5\n2\t-3\n4\t7\n")]
    [InlineData("\\k = 1\n|time|x   |flux |\n|int |char|real |\n|    |    |     |\n|null|null|-77  |\n"
        + "    1 a b    0.5\n    2         -3\n    3 c      -77\n    4 d        7\n")]
    [InlineData("# %ECSV 1.0\n# ---\n# - {name: time}\ntime \"a b\" flux\n1 \"x y\" 0.5\n2 \"\" -3\n3 z \"\"\n4 z 7\n")]
    public void Layouts_give_the_same_series(string text)
    {
        TimeSeries series = Read(text).Series;
        Assert.Equal([1.0, 2, 4], series.Times);
        Assert.Equal([0.5, -3, 7], series.Values);
    }

    [Theory]
    [InlineData("time,value\n1,2\n2,3\noops\n3,4\n4,5\n5,6\n", "line 4")]
    [InlineData("time,value\n1,2\nabc,def\n3,4\n4,5\n5,6\n", "line 3")]
    [InlineData("time,value\nabc,2\n3,4\n4,5\n", "line 2")]
    [InlineData("1,abc\n3,4\n4,5\n5,6\n", "line 1")]
    [InlineData("time,value\n1,2\n3,4\nabc,5\n", "line 4")]
    [InlineData("time,value\n1,2\n2,4\n3,5\n4,6\nvalue,time\n3,7\n", "line 6")]
    [InlineData("time,value,error\n1,2,3\n2,3,4\n3,4", "cut short")]
    [InlineData("time  value\n   1    2.5\n   2    3.5\n   3", "cut short")]
    [InlineData("date,value\n2024-01-01,2\n2024-01-02,3\n2024-01-0", "cut short")]
    [InlineData("time,value\n1,2,5\n2,3,5\n3,4,5\n", "line 2: the row has 3 cells")]
    [InlineData("value\n1,5\n3,25\n2,5\n", "one column")]
    [InlineData("<!DOCTYPE html>\n<p>404, 1</p>\n", "web page")]
    public void A_damaged_row_is_named_and_never_dropped(string text, string phrase) => Refuses(phrase, () => Read(text));

    [Fact]
    public void A_second_table_is_left_out_with_a_warning()
    {
        SourcedSeries data = Read("time,value\n1,2\n2,3\n3,5\n\ndepth,count\n7,8\n");
        Assert.Equal([2.0, 3, 5], data.Series.Values);
        data.Warnings.Mention("another table from line 6");
    }

    [Theory]
    [InlineData("utf-8", true)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16", false)]
    [InlineData("utf-16BE", true)]
    [InlineData("utf-16BE", false)]
    [InlineData("utf-32", true)]
    [InlineData("iso-8859-1", false)]
    public void Encodings_are_told_from_the_bytes(string name, bool mark)
    {
        var encoding = Encoding.GetEncoding(name);
        byte[] bytes = [.. mark ? encoding.Preamble : [], .. encoding.GetBytes("time;Höhe °;site\r\n1;2;Zürich\r\n2;3;Köln\r\n")];
        Assert.Equal([2.0], Read(bytes, new() { Value = "höhe °", Where = ["site=Zürich"] }).Series.Values);
    }

    [Fact]
    public void A_code_page_can_be_named()
    {
        byte[] bytes = CodePagesEncodingProvider.Instance.GetEncoding(1251).GetBytes("время,уровень\n1,2\n");
        Assert.Equal("уровень", Read(bytes, new() { Encoding = "cp1251" }).ValueColumn);
    }

    [Theory]
    [InlineData("\n")]
    [InlineData("\r\n")]
    [InlineData("\r")]
    public void Lines_are_counted_across_windows_and_quoted_line_ends(string end)
    {
        string rows = string.Concat(Enumerable.Range(0, 40_000).Select(i => $"{i},\"a{end}b\",{i % 7}{end}"));
        SourcedSeries data = Read($"time,note,value{end}{rows}");
        Assert.Equal((40_000, 80_000), (data.Series.Count, data.LineOf(39_999)));
    }

    [Theory]
    [InlineData("w1mpro,mjd,w1sigmpro,w2mpro,w2sigmpro", "w1mpro", "w1sigmpro")]
    [InlineData("mag,mjd,mag_err,flux,x", "flux", null)]
    [InlineData("Vmag,HJD,e_Vmag,Bmag,e_Bmag", "Bmag", "e_Bmag")]
    [InlineData("a,time,b,error,c", "a", null)]
    [InlineData("a,time,b,error,c", "b", "error")]
    public void Errors_are_taken_only_from_the_column_of_the_values(string header, string value, string? error) =>
        Assert.Equal(error, Read($"{header}\n1,2,3,4,5\n", new() { Value = value }).ErrorColumn);

    [Fact]
    public void Mixed_series_draw_a_note_or_with_an_id_a_refusal()
    {
        const string Text = "id,time,value,band\na,1,5,g\na,2,6,r\nb,1,7,g\nb,2,8,r\n";
        Read(Text).Notices.Note("--where id=a");
        Read(Text).Notices.Note("--band band");
        Refuses("--where id=a", () => Read(Text, new() { Id = "id" }));
        TimeSeries series = Read(Text, new() { Id = "id", Band = "band", Where = ["id=b"] }).Series;
        Assert.Equal(["g", "r"], series.BandIndices.Select(band => series.BandNames[band]));
    }

    [Fact]
    public void Limits_are_refused_by_name()
    {
        Refuses("limit of 4 MB",
            () => Read("time,value\n" + string.Concat(Enumerable.Repeat("1,2\n", 99)) + new string('7', 9 << 20)));
        Refuses("limit of 4 MB", () => Read(new string('x', 20 << 20)));
        Refuses("20000 columns", () => Read(string.Concat(Enumerable.Repeat("1,", 30_000))));
        Refuses("limit of 64", () => Read(new string('[', 1000)));
        Refuses("200 times", () => Read(Gzip(Encoding.ASCII.GetBytes(
            string.Concat(Enumerable.Repeat($"1,2,{new string('x', 1000)}\n", 20_000))))));
    }
}
