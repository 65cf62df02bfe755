using System.Globalization;
using System.IO.Compression;
using System.IO.Hashing;
using System.Text;
using System.Xml;
using ExcelDataReader;

namespace CtsFast.IO;

/// <summary>One sheet of an Excel workbook. Cells with a date format come as dates, in the 1900 or the 1904 system.</summary>
internal sealed class WorkbookTable : TableConverter
{
    private const int MostRows = 1 << 20;
    private const int RowsScanned = 500;

    private readonly IExcelDataReader _book;
    private int _rowsRead;

    public WorkbookTable(Stream stream, string source, string? sheet)
        : base(source, "workbook")
    {
        if (stream.ReadByte() == 'P')
        {
            using var archive = new ZipArchive(stream, ZipArchiveMode.Read, leaveOpen: true);
            CheckArchive(archive, stream.Length, source);
            CountsFrom1904 = Declares1904(archive.Entries.First(IsWorkbookPart));
        }

        // The library asks for Windows-1252 by name, even for a workbook that needs no code page.
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        stream.Position = 0;
        _book = ExcelReaderFactory.CreateReader(stream, new ExcelReaderConfiguration { LeaveOpen = true });
        int chosen = Choose(sheet);
        _book.Reset();
        for (int i = 0; i < chosen; i++)
            _book.NextResult();

        ReadLimits.CheckColumns(_book.FieldCount, source);
        Format = $"Excel workbook, sheet {Phrases.Quote(_book.Name)}";
    }

    public override string Format { get; }

    public override bool HasSheets => true;

    protected override bool WriteRow()
    {
        if (!_book.Read())
            return false;

        if (++_rowsRead > MostRows)
            throw new InvalidDataException("it has more rows than a sheet can");

        // A stray format far to the right must not make every empty row thousands of cells long.
        bool filled = false;
        for (int i = 0; i < _book.FieldCount && !filled; i++)
            filled = !_book.IsDBNull(i);

        for (int i = 0; i < _book.FieldCount && filled; i++)
            WriteCell(_book.GetValue(i));

        return true;
    }

    protected override void Dispose(bool disposing)
    {
        _book.Dispose();
        base.Dispose(disposing);
    }

    private static bool IsWorkbookPart(ZipArchiveEntry entry) =>
        entry.FullName.EndsWith("workbook.xml", StringComparison.OrdinalIgnoreCase);

    // The library applies the date system to cells with a date format, and does not tell it for the others.
    private static bool Declares1904(ZipArchiveEntry workbook)
    {
        using Stream content = workbook.Open();
        using var xml = XmlReader.Create(content);
        while (xml.Read() && xml.LocalName != "sheets")
        {
            if (xml.LocalName == "workbookPr")
                return xml.GetAttribute("date1904") is "1" or "true";
        }

        return false;
    }

    private static void CheckArchive(ZipArchive archive, long packedBytes, string source)
    {
        if (!archive.Entries.Any(IsWorkbookPart))
        {
            throw new InvalidFileException(
                FileProblem.UnknownFormat,
                $"{source} is a zip archive, and no xlsx workbook. Unpack it, or save it as xlsx or CSV.");
        }

        ReadLimits.CheckExpansion(archive.Entries.Sum(entry => entry.Length), packedBytes, source);

        // The runtime does not check an entry against its CRC, and a flipped bit can unpack to other digits.
        foreach (ZipArchiveEntry entry in archive.Entries)
        {
            using Stream content = entry.Open();
            if (Checksum(content) != entry.Crc32)
                throw new InvalidDataException($"{entry.Name} fails its checksum");
        }
    }

    private static uint Checksum(Stream content)
    {
        var crc = new Crc32();
        crc.Append(content);
        return crc.GetCurrentHashAsUInt32();
    }

    /// <summary>The sheet that was asked for, or else the only one with a table of numbers.</summary>
    private int Choose(string? wanted)
    {
        var names = new List<string>();
        var rows = new List<int>();
        do
        {
            names.Add(_book.Name);
            rows.Add(wanted is null && _book.ResultsCount > 1 && _book.VisibleState is null or "visible" ? CountRowsOfData() : 0);
        }
        while (_book.NextResult());

        List<int> all = [.. Enumerable.Range(0, names.Count)];
        string Choices(List<int> sheets) => Phrases.List(sheets.ConvertAll(i => $"{Phrases.Quote(names[i])} ({i + 1})"), "or");
        if (wanted is not null)
        {
            int found = names.FindIndex(name => name.Trim().Equals(wanted.Trim(), StringComparison.OrdinalIgnoreCase));
            found = found < 0 && int.TryParse(wanted, CultureInfo.InvariantCulture, out int number) ? number - 1 : found;
            return all.Contains(found)
                ? found
                : throw new InvalidFileException(
                    FileProblem.NoTable,
                    $"{Source} has no sheet {Phrases.Quote(wanted)}. Give {ReadOption.Sheet} {Choices(all)}.");
        }

        int most = rows.Max();
        List<int> tables = all.FindAll(i => rows[i] > 0 && rows[i] >= Math.Min(most, 10));
        if (tables.Count > 1)
        {
            throw new InvalidFileException(
                FileProblem.AmbiguousTable,
                $"{Source}: several sheets hold tables. Give {ReadOption.Sheet} one of {Choices(tables)}.");
        }

        int chosen = rows.IndexOf(most);
        if (names.Count > 1)
        {
            Notices.Note(
                NoteKind.TableChosen,
                $"Read the sheet {Phrases.Quote(names[chosen])}, of {names.Count}. {ReadOption.Sheet} chooses another.");
        }

        return chosen;
    }

    private int CountRowsOfData()
    {
        int count = 0;
        for (int row = 0; row < RowsScanned && _book.Read(); row++)
            count += Enumerable.Range(0, Math.Min(_book.FieldCount, 64)).Any(i => IsData(_book.GetValue(i))) ? 1 : 0;

        return count;
    }

    private static bool IsData(object? cell) =>
        cell is string text ? Cells.KindOf(Encoding.UTF8.GetBytes(text)) == CellKind.Number : cell is double or int or DateTime;

    private void WriteCell(object? cell)
    {
        switch (cell)
        {
            case double number:
                Write(number);
                break;
            case DateTime { Year: < 1900 } or DateTime { Year: 1904, DayOfYear: 1 }:
                // A bare time of day is a fraction of the workbook's day zero.
                Write(((DateTime)cell).TimeOfDay);
                break;
            case DateTime date:
                Write(date);
                break;
            case TimeSpan clock:
                Write(clock);
                break;
            default:
                Write(Convert.ToString(cell, CultureInfo.InvariantCulture));
                break;
        }
    }
}
