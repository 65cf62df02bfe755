using System.Buffers.Binary;
using System.IO.Compression;
using System.Text;

namespace CtsFast.IO.Tests;

/// <summary>The series (1, 0.5), (2, missing), (4, 7) in each format.</summary>
internal static class FormatSamples
{
    public static byte[] Of(string format) => format switch
    {
        "csv" => "# title\ntime,value,note\n1,0.5,\"a,b\"\n2,,c\n4,7,d\n"u8.ToArray(),
        "utf16" => [0xFF, 0xFE, .. Encoding.Unicode.GetBytes("time\tvalue\r\n1\t0,5\r\n2\t\r\n4\t7\r\n")],
        "aligned" => "time  value\n   1    0.5\n   2       \n   4      7\n"u8.ToArray(),
        "ipac" => "\\a = 1\n|time|value|\n    1   0.5\n    2  null\n    4     7\n"u8.ToArray(),
        "jsonl" =>
            "{\"time\":1,\"value\":0.5}\n{\"value\":NaN,\"time\":2}\n\n{\"time\":4,\"value\":\"7\",\"x\":[1]}\n"u8.ToArray(),
        "json rows" => "[{\"time\":1,\"value\":0.5},\n{\"time\":2},\n{\"time\":4,\"value\":7}]"u8.ToArray(),
        "json columns" => "{\"n\":3,\"time\":[1,2,4],\"value\":[0.5,null,7]}\n"u8.ToArray(),
        "gzip" => Tables.Gzip(Of("csv")),
        "fits" => Fits(),
        "parquet" => Parquet(new ResultTable().Add("time", [1.0, 2, 4]).Add("value", [0.5, double.NaN, 7])),
        _ => Workbook(false, Row("time", "value") + Row(1, 0.5) + Row(2, "#N/A") + Row(4, "7")),
    };

    public static byte[] Parquet(ResultTable table)
    {
        using var stream = new MemoryStream();
        TableFormats.Writers[".parquet"](stream, table);
        return stream.ToArray();
    }

    public static string Row(params object[] cells) => "<row>" + string.Concat(cells.Select(cell => cell switch
    {
        "#N/A" => "<c t=\"e\"><v>#N/A</v></c>",
        string text => $"<c t=\"inlineStr\"><is><t>{text}</t></is></c>",
        decimal serial => FormattableString.Invariant($"<c s=\"1\"><v>{serial}</v></c>"),
        _ => FormattableString.Invariant($"<c><v>{cell}</v></c>"),
    })) + "</row>";

    /// <summary>A workbook with sheets S1, S2 and so on. A decimal in <see cref="Row"/> gets a date format.</summary>
    public static byte[] Workbook(bool from1904, params string[] sheets)
    {
        const string Main = "xmlns=\"http://schemas.openxmlformats.org/spreadsheetml/2006/main\"";
        const string Links = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
        int[] numbers = [.. Enumerable.Range(1, sheets.Length)];
        var parts = numbers.ToDictionary(
            n => $"xl/worksheets/sheet{n}.xml", n => $"<worksheet {Main}><sheetData>{sheets[n - 1]}</sheetData></worksheet>");
        parts["xl/workbook.xml"] = $"<workbook {Main} xmlns:r=\"{Links}\"><workbookPr date1904=\"{(from1904 ? 1 : 0)}\"/><sheets>"
            + string.Concat(numbers.Select(n => $"<sheet name=\"S{n}\" sheetId=\"{n}\" r:id=\"r{n}\"/>"))
            + "</sheets></workbook>";
        parts["xl/_rels/workbook.xml.rels"] =
            "<Relationships xmlns=\"http://schemas.openxmlformats.org/package/2006/relationships\">"
            + string.Concat(numbers.Select(n =>
                $"<Relationship Id=\"r{n}\" Type=\"{Links}/worksheet\" Target=\"worksheets/sheet{n}.xml\"/>"))
            + "</Relationships>";
        parts["xl/styles.xml"] =
            $"<styleSheet {Main}><cellXfs><xf numFmtId=\"0\"/><xf numFmtId=\"22\" applyNumberFormat=\"1\"/>"
            + "</cellXfs></styleSheet>";
        using var stream = new MemoryStream();
        using (var archive = new ZipArchive(stream, ZipArchiveMode.Create))
        {
            foreach ((string name, string xml) in parts)
            {
                using var writer = new StreamWriter(archive.CreateEntry(name).Open());
                writer.Write(xml);
            }
        }

        return stream.ToArray();
    }

    /// <summary>The values are 16-bit integers with a scale, an offset and a null, after a column of arrays.</summary>
    private static byte[] Fits()
    {
        static string Header(params string[] cards) =>
            (string.Concat(cards.Select(card => card.Split('=')).Select(card => $"{card[0],-8}= {card[1]} / note".PadRight(80)))
            + "END")
            .PadRight(2880);

        string headers = Header("SIMPLE=T", "BITPIX=8", "NAXIS=0") + Header(
            "XTENSION='BINTABLE'", "BITPIX=8", "NAXIS=2", "NAXIS1=18", "NAXIS2=3", "PCOUNT=0", "GCOUNT=1", "TFIELDS=3",
            "TTYPE1='TIME  '", "TFORM1='D'", "TTYPE2='PAIR'", "TFORM2='2E'", "TTYPE3='FLUX'", "TFORM3='1I'", "TSCAL3=5.0D-1",
            "TZERO3=2", "TNULL3=77");
        byte[] data = new byte[2880];
        (double Time, short Stored)[] rows = [(1, -3), (2, 77), (4, 10)];
        for (int i = 0; i < rows.Length; i++)
        {
            BinaryPrimitives.WriteDoubleBigEndian(data.AsSpan(18 * i), rows[i].Time);
            BinaryPrimitives.WriteInt16BigEndian(data.AsSpan((18 * i) + 16), rows[i].Stored);
        }

        return [.. Encoding.ASCII.GetBytes(headers), .. data];
    }
}
