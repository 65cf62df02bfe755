using System.Text;

namespace CtsFast.IO.Tests;

public class TableWritingTests
{
    private static readonly ResultTable Table = new ResultTable()
        .Add("id", ["a,\"b\"", null])
        .Add("x", [-0.1, double.NaN])
        .Add("ok", [true, false]);

    [Theory]
    [InlineData(".csv", "id,x,ok\n\"a,\"\"b\"\"\",-0.1,true\n,,false\n")]
    [InlineData(".jsonl", "{\"id\":\"a,\\\"b\\\"\",\"x\":-0.1,\"ok\":true}\n{\"id\":null,\"x\":null,\"ok\":false}\n")]
    public void A_table_is_written_in_the_format_of_its_extension(string extension, string expected)
    {
        using var stream = new MemoryStream();
        TableFormats.Writers[extension](stream, Table);
        Assert.Equal(expected, Encoding.UTF8.GetString(stream.ToArray()));
    }

    [Theory]
    [InlineData("=1+1", "'=1+1")]
    [InlineData(" @SUM(A1)", "' @SUM(A1)")]
    [InlineData("-x", "'-x")]
    [InlineData("+A1", "'+A1")]
    [InlineData("-12.5", "-12.5")]
    [InlineData("J0001+02", "J0001+02")]
    public void Formulas_stay_text(string text, string expected) => Assert.Equal(expected, CsvTable.Escape(text));
}
