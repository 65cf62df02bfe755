using static CtsFast.IO.Tests.Tables;

namespace CtsFast.IO.Tests;

/// <summary>The shapes in which spreadsheets, pandas and web services hand over a table.</summary>
public class ShapeTests
{
    [Theory]
    [InlineData("""{"time":{"0":1,"1":2,"2":4},"value":{"2":7,"0":0.5,"1":null}}""")]
    [InlineData("""{"0":{"time":1,"value":0.5},"1":{"time":2,"value":null},"2":{"time":4,"value":7}}""")]
    [InlineData("""{"a":{"time":1,"value":0.5},"b":{"time":2,"value":null},"c":{"time":4,"value":7}}""")]
    [InlineData("""{"columns":["time","value"],"index":[0,1,2],"data":[[1,0.5],[2,null],[4,7]]}""")]
    [InlineData("""{"columns":["value","time"],"data":[[0.5,1],[null,2],[7,4]]}""")]
    [InlineData("""{"name":"flow","index":[1,2,4],"data":[0.5,null,7]}""")]
    [InlineData("""{"name":null,"index":[1.0,2.0,4.0],"data":[0.5,null,7]}""")]
    [InlineData("""{"flow":{"1.0":0.5,"2.0":null,"4.0":7}}""")]
    [InlineData("""{"1":0.5,"2":null,"4":7}""")]
    [InlineData("""
        {"schema":{"fields":[{"name":"index"},{"name":"time"},{"name":"value"}],"primaryKey":["index"]},
        "data":[{"index":0,"time":1,"value":0.5},{"index":1,"time":4,"value":7}]}
        """)]
    [InlineData("""{"units":{"time":"d","flow":"m3"},"daily":{"time":[1,2,4],"flow":[0.5,null,7]}}""")]
    [InlineData("\"time,value\"\r\n\"1,0.5\"\r\n\"2,\"\r\n\"4,7\"\r\n")]
    [InlineData("Title\n\"time;value\"\n\"1;0,5\"\n\"4;7\"")]
    [InlineData("\"time,value,note\";;\n\"1,0.5,\"\"a,b\"\"\";;\n\"4,7,\"\"\"\"\";;\n")]
    public void Every_shape_gives_the_series(string text)
    {
        SourcedSeries data = Read(text);
        Assert.Equal([1.0, 4], data.Series.Times);
        Assert.Equal([0.5, 7], data.Series.Values);
    }

    [Fact]
    public void A_long_index_of_dates_gives_the_times()
    {
        string cells = string.Join(',', Enumerable.Range(0, 500).Select(i => $"\"{1_704_067_200_000 + (i * 3_600_000L)}\":{i}"));
        string frame = $"{{\"flow\":{{{cells}}}}}";
        Read(frame).Notices.Note("--time-format unix");
        Assert.Equal("2024-01-21T19:00:00", Read(frame, new() { TimeFormat = TimeFormat.Unix }).Dates()[^1]);
    }

    [Theory]
    [InlineData("00", "003800C00047")]
    [InlineData("12", "00000038C047")]
    public void Parquet_half_floats_are_read_plain_or_split(string encoding, string data) =>
        Assert.Equal([0.5, -2, 7], ReadParquetColumn("6CFC0000", encoding, data).Values);

    [Fact]
    public void A_sound_parquet_column_that_cannot_be_decoded_is_not_called_damaged()
    {
        // Decimals of scale 0 and precision 4, in split bytes.
        var refusal = Assert.Throws<InvalidFileException>(() => ReadParquetColumn("250A15001508", "12", "000000010203"));
        Assert.DoesNotContain("damaged", refusal.Message, StringComparison.Ordinal);
        Assert.Contains("BYTE_STREAM_SPLIT", refusal.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void Long_records_with_arrays_are_still_lines()
    {
        string wide = string.Join(',', Enumerable.Range(0, 1000));
        string text = string.Concat(Enumerable.Range(1, 3).Select(i => $"{{\"time\":{i},\"x\":[{wide}],\"value\":{2 * i}}}\n"));
        Assert.Equal([2.0, 4, 6], Read(text).Series.Values);
    }

    [Fact]
    public void Quoted_rows_are_opened_past_the_first_window()
    {
        string rows = string.Concat(Enumerable.Range(0, 40_000).Select(i => $"\"{i},{i % 7}\"\r\n"));
        Assert.Equal(Enumerable.Range(0, 40_000).Select(i => i % 7.0), Read("\"time,value\"\r\n" + rows).Series.Values);
    }

    [Theory]
    [InlineData("")]
    [InlineData("\"flow, m3\"\n")]
    public void Quoted_decimal_commas_stay_one_column(string header) => Assert.Equal(
        [1.5, 2.25, 3.5], SeriesReader.ReadEven(Stream(header + "\"1,5\"\n\"2,25\"\n\"3,5\"\n"), "data", null, Token).Values);

    /// <summary>Thrift's compact form: a page of three values, and a footer for one required column of two bytes each.</summary>
    private static EvenSeries ReadParquetColumn(string type, string encoding, string data)
    {
        byte[] page = Convert.FromHexString($"1500150C150C2C150615{encoding}150615060000{data}");
        byte[] footer = Convert.FromHexString(
            "1502192C480173150200" + $"150E15041500180179{type}00" + "1606191C191C26081C"
            + $"150E1915{encoding}1918017915001606162E162E26080000" + "162E16060000");
        byte[] file = [.. "PAR1"u8, .. page, .. footer, (byte)footer.Length, 0, 0, 0, .. "PAR1"u8];
        return SeriesReader.ReadEven(new MemoryStream(file), "data", null, Token);
    }
}
