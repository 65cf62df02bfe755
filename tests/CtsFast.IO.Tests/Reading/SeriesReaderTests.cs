using System.Text;
using CsCheck;
using CtsFast.Tests;
using static System.FormattableString;

namespace CtsFast.IO.Tests;

public class SeriesReaderTests
{
    [Theory]
    [InlineData("time,value\n0,0.5\n1,-3\n")]
    [InlineData("0,0.5\n1,-3")]
    [InlineData("\uFEFF\"Time\",\"VALUE\"\r\n0,0.5\r\n1,-3\r\n\r\n")]
    [InlineData("# a comment, with a comma\n  0   5e-1\n\n # another\n 1.0\t-3\n")]
    [InlineData("value\tt\n0.5\t0\n-3\t1\n")]
    [InlineData("depth;d18O\r0; 0.5\r1; -3\r")]
    [InlineData("id,MJD,Flux (mJy),note\na,0,0.5,\"x, y\"\na,1,-3,\n")]
    [InlineData("\"\",\"depth\",\"level\"\n\"1\",0,0.5\n\"2\",1,-3\n")]
    [InlineData("time,value\n0,0.5,\n1,-3,\n")]
    [InlineData("time,remark,value\n0,,0.5\n0.5,<,9\n1,=,-3\n")]
    [InlineData("time,value,remark\n0,0.5,\n0.5,9,>\n1,-3,\n")]
    [InlineData("time,value,remark,other\n0,0.5,<,7\n1,-3,,8\n")]
    public void Plain_tables_give_the_same_series(string text)
    {
        TimeSeries series = Read(text).Series;
        Assert.Equal([0.0, 1], series.Times);
        Assert.Equal([0.5, -3], series.Values);
        Assert.Empty(series.Errors);
    }

    [Fact]
    public void Columns_are_found_from_the_header_and_reported()
    {
        SourcedSeries data = Read("mag_err,mag,mjd\n0.1,19,5\n");
        Assert.Equal(("mjd", "mag", "mag_err"), (data.TimeColumn, data.ValueColumn, data.ErrorColumn));
        Assert.Equal(["Times from column 'mjd', values from column 'mag', errors from column 'mag_err'."], data.Notes);
    }

    [Fact]
    public void Columns_are_named_in_any_case_or_by_number()
    {
        SourcedSeries data = Read("a,b,c,error\n1,2,3,4\n", new() { Time = "C", Value = "1", Error = "none" });
        Assert.Equal((3, 1, null), (data.Series.Times[0], data.Series.Values[0], data.ErrorColumn));
        Assert.Empty(data.Notes);
    }

    [Fact]
    public void A_bare_third_column_is_offered_as_errors() =>
        Read("1 2 0.1\n").Notices.Note("--error 3");

    [Fact]
    public void Sorting_keeps_errors_and_lines_with_their_rows()
    {
        SourcedSeries data = Read("time,value,error\n3,30,0.3\n# gap\n1,10,0.1\n2,NA,0.2\n2,20,0.2\n");
        Assert.Equal([0.1, 0.2, 0.3], data.Series.Errors);
        Assert.Equal([4, 6, 2], Enumerable.Range(0, 3).Select(data.LineOf));
        Assert.Equal(1, data.SkippedRows);
    }

    [Fact]
    public void Where_keeps_the_matching_rows() =>
        Assert.Equal([5.0, 7], Read("t,y,band\n1,5,r\n2,x,g\n3,7,r\n", new() { Where = ["BAND=r"] }).Series.Values);

    [Theory]
    [InlineData("1 0.5\n2 -999\n3 0.7\n", null, 2)]
    [InlineData("1 0.5\n2 -999\n3 0.7\n", "none", 3)]
    [InlineData("1 500\n2 -999\n3 -700\n", null, 3)]
    [InlineData("1 0.5\n2 -200.0\n3 0.7\n", "-200", 2)]
    [InlineData("1 0.5\n2 ?\n3 0.7\n", "?", 2)]
    public void Codes_are_missing_when_declared_or_far_from_the_data(string text, string? code, int count) =>
        Assert.Equal(count, Read(text, new() { MissingCodes = code is null ? [] : [code] }).Series.Count);

    [Theory]
    [InlineData("", "is empty")]
    [InlineData("time,value\n", "too few points")]
    [InlineData("1\n2\n", "one column")]
    [InlineData("time,value\n1,2\n2,abc\n", "line 3: 'abc' in column 'value' is not a number")]
    [InlineData("time,value\n1,2\n2\n", "line 3: the row has 1 cell")]
    [InlineData("time,value\n1,2\n2,3,5\n", "line 3: the row has 3 cells")]
    [InlineData("time,value\n1,2\n\n2,-Inf\n", "line 4: The value -Infinity")]
    [InlineData("time,mag,flux\n1,2,3\n", "--value one of 'mag' (2) or 'flux' (3)")]
    [InlineData("time,a,b\n1,2,3\n", "--value one of 'a' (2) or 'b' (3)")]
    [InlineData("PK\u0003\u0004\0\0", "damaged or unfinished workbook")]
    [InlineData("\u007FELF\u0002\u0001\u0001\0\0\0", "not a text table")]
    public void Unusable_tables_are_refused_with_the_place_and_cause(string text, string expected) =>
        Tables.Refuses(expected, () => Read(text));

    [Fact]
    public void Written_numbers_are_read_back_exactly()
    {
        Gen<double[]> numbers = Gen.Double[-1e30, 1e30].Array[1, 20];
        Gen.Select(numbers, Gen.Char[",;\t "], Gen.Char["\n\r"]).Check(
            drawn =>
            {
                var (values, separator, end) = drawn;
                string text = string.Concat(values.Select((value, i) => Invariant($"{i}{separator}{value}{end}")));
                Assert.Equal(values, Read(text, new() { MissingCodes = ["none"] }).Series.Values);
            },
            seed: "0000000000a1");
    }

    [Fact]
    public void Any_text_gives_a_series_or_a_clear_error() =>
        Gen.String[Gen.Char["0123 ,;\t\n\n\"#.-eNAt"], 0, 30].Check(
            text => Record.Exception(() => Read(text)) is null or InvalidFileException,
            seed: "0000000000a2",
            iter: 2000);

    private static SourcedSeries Read(string text, SeriesReadOptions options = null)
    {
        using var stream = new MemoryStream(Encoding.UTF8.GetBytes(text));
        return SeriesReader.Read(stream, "data.csv", options, TestContext.Current.CancellationToken);
    }
}
