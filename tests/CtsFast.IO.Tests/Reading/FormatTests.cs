using System.Globalization;
using System.Text;
using CsCheck;
using static CtsFast.IO.Tests.FormatSamples;
using static CtsFast.IO.Tests.Tables;

namespace CtsFast.IO.Tests;

public class FormatTests
{
    public static TheoryData<string> Formats =>
        ["csv", "utf16", "aligned", "ipac", "jsonl", "json rows", "json columns", "gzip", "fits", "parquet", "xlsx"];

    [Theory]
    [MemberData(nameof(Formats))]
    public void Every_format_gives_the_series_plain_and_gzipped(string format)
    {
        foreach (byte[] bytes in format == "gzip" ? [Of(format)] : new[] { Of(format), Gzip(Of(format)) })
        {
            SourcedSeries data = Read(bytes);
            Assert.Equal([1.0, 4], data.Series.Times);
            Assert.Equal([0.5, 7], data.Series.Values);
            Assert.Equal(1, data.SkippedRows);
        }
    }

    [Theory]
    [MemberData(nameof(Formats))]
    public void A_cut_or_mutated_file_gives_a_series_or_a_clear_error(string format)
    {
        byte[] whole = Of(format);
        var random = new Random(5);
        for (int trial = 0; trial < 400; trial++)
        {
            byte[] bytes = trial % 4 == 0 ? whole[..random.Next(whole.Length)] : [.. whole];
            for (int i = 0; i < trial % 4; i++)
                bytes[random.Next(bytes.Length)] = trial % 8 < 4 ? (byte)random.Next(256) : whole[random.Next(whole.Length)];

            Exception failure = Record.Exception(() => Read(bytes));
            Assert.True(failure is null or InvalidFileException, $"Trial {trial}: {failure}");
        }
    }

    [Theory]
    [InlineData("gzip", 0)]
    [InlineData("parquet", 0)]
    [InlineData("xlsx", 0)]
    [InlineData("json rows", 0)]
    [InlineData("fits", 2880 - 54)]
    public void No_cut_of_a_closed_format_passes_for_whole(string format, int padding)
    {
        byte[] whole = Of(format);
        for (int length = whole.Length - padding - 1; length > 8; length -= 1 + (whole.Length / 200))
            Assert.Throws<InvalidFileException>(() => Read(whole[..length]));
    }

    [Fact]
    public void Gzip_members_are_joined() =>
        Assert.Equal(2, Read([.. Gzip("1,2\n"u8.ToArray()), .. Gzip("3,4\n"u8.ToArray())]).Series.Count);

    [Theory]
    [InlineData(false, 45366)]
    [InlineData(true, 43904)]
    public void Both_date_systems_of_a_workbook_are_read(bool from1904, int serial)
    {
        byte[] book = Workbook(from1904, Row("Date", "Time", "y") + Row((decimal)serial, 0.75m, 1) + Row(serial + 1m, 0m, 2));
        Assert.Equal(["2024-03-15T18:00:00", "2024-03-16T00:00:00"], Read(book).Dates());
    }

    [Fact]
    public void The_sheet_with_the_table_is_found_or_asked_for()
    {
        string table = Row("t", "y") + Row(1, 2);
        Assert.Equal([2.0], Read(Workbook(false, Row("Notes"), table)).Series.Values);
        byte[] two = Workbook(false, table, Row("t", "y") + Row(1, 3));
        Refuses("--sheet one of 'S1' (1) or 'S2' (2)", () => Read(two));
        Assert.Equal([3.0], Read(two, new() { Sheet = "s2" }).Series.Values);
    }

    [Fact]
    public void Parquet_is_streamed_by_row_groups_and_keeps_dates_and_text()
    {
        using var stream = new MemoryStream();
        var writer = new ParquetTableWriter(stream);
        foreach (string id in new[] { "\"a\"", "#é" })
            writer.Append(new ResultTable().Add("id", [id]).AddTime(TimeAxis.Dates(), [1.5]).Add("y", [0.1]).Add("ok", [true]));

        writer.Finish();
        stream.Position = 0;
        using var table = SeriesTable.Open(stream, "data", new() { Time = "date" });
        List<SeriesEntry> entries = [.. table.Read(cancellationToken: Token)];
        Assert.Equal(["\"a\"", "#é"], entries.Select(entry => entry.Id));
        Assert.Equal(["1970-01-02T12:00:00"], entries[1].Data.Dates());
    }

    [Fact]
    public void A_table_in_a_random_dialect_is_read_back()
    {
        // The seed of Sample fixes only its first case, so all of them are drawn from one generator here.
        var generator = new PCG(1, 193);
        for (int seed = 0; seed < 3000; seed++)
        {
            double[] values = Gen.Double[-1e7, 1e7].Array[3, 30].Generate(generator, null, out _);
            (byte[] bytes, double[] written) = InRandomDialect(values, new Random(seed));
            SourcedSeries data = Read(bytes, new() { MissingCodes = ["none"] });
            Assert.Equal(written, data.Series.Values);
            Assert.Equal(written.Select((_, i) => 19_735 + (i * 1.25)), data.Series.Times);
        }
    }

    [Theory]
    [InlineData("de-DE")]
    [InlineData("sv-SE")]
    public void The_culture_changes_nothing(string name)
    {
        static string Everything() => string.Join('|', new[] { "csv", "utf16", "jsonl", "fits", "parquet", "xlsx" }
            .Select(Of)
            .Append("date;y\n2024-03-15T18:30:00.5;-1,5\n2024-03-16;-999\n2024-03-17;-1,25\n"u8.ToArray())
            .Select(bytes => Read(bytes))
            .Select(data => string.Concat(data.Notes) + Csv(data) + string.Concat(data.Dates())));

        CultureInfo before = CultureInfo.CurrentCulture;
        try
        {
            CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
            string expected = Everything();
            CultureInfo.CurrentCulture = new CultureInfo(name);
            Assert.Equal(",", CultureInfo.CurrentCulture.NumberFormat.NumberDecimalSeparator);
            Assert.Equal(expected, Everything());
        }
        catch (CultureNotFoundException)
        {
            Assert.Skip("ICU is absent.");
        }
        finally
        {
            CultureInfo.CurrentCulture = before;
        }
    }

    private static string Csv(SourcedSeries data)
    {
        using var stream = new MemoryStream();
        CsvTable.Write(stream,
            new ResultTable().AddTime(data.Axis, data.Series.Times.AsSpan()).Add("y", [.. data.Series.Values]));
        return Encoding.UTF8.GetString(stream.ToArray());
    }

    private static (byte[] Bytes, double[] Values) InRandomDialect(double[] values, Random random)
    {
        T Any<T>(params T[] choices) => choices[random.Next(choices.Length)];

        string separator = Any(",", ", ", ";", "\t", "|", " ", "   ");
        bool spaced = separator[0] == ' ';
        bool quoted = random.Next(4) == 0;
        var format = new NumberFormatInfo { NumberDecimalSeparator = Any(".", ","), NegativeSign = Any("-", "−") };
        format.NumberGroupSeparator = Any(format.NumberDecimalSeparator == "." ? "," : ".", "\u00A0");
        string style = Any("F2", "N2", "E16", "F5");
        string dates = Any(null, "yyyy-MM-dd'T'HH:mm", "dd/MM/yyyy HH:mm", "M/d/yy h:mm tt", "d MMM yyyy HH:mm:ss");
        string Line(params string[] cells) => string.Join(separator, cells.Select(cell =>
            quoted || cell.Contains(separator[0]) || (spaced && cell == "") ? $"\"{cell}\"" : cell));

        List<string> lines = [.. Any<string[]>([], ["# made in 2024, by a test"], ["Report on station 7", ""])];
        lines.AddRange(Any<string[]>([], [Line("Time", "VALUE")], [Line("when", "level"), Line("(d)", "(m)")]));
        for (int i = 0; i < values.Length; i++)
        {
            double time = 19_735 + (i * 1.25);
            string text = dates is null
                ? time.ToString("F2", format)
                : DateTime.UnixEpoch.AddDays(time).ToString(dates, CultureInfo.InvariantCulture);
            lines.Add(Line(text, values[i].ToString(style, format)));
            lines.AddRange(random.Next(12) > 0 ? [] : [Any("", "# remark", Line(text, Any("", "NA")))]);
        }

        Encoding encoding = Any(new UTF8Encoding(false), Encoding.UTF8, Encoding.Unicode);
        byte[] bytes = [.. encoding.Preamble, .. encoding.GetBytes(string.Join(Any("\n", "\r\n", "\r"), lines) + Any("", "\n"))];
        string plain = style.Replace('N', 'F');
        return (bytes, [.. values.Select(value => double.Parse(value.ToString(plain, format), format))]);
    }
}
