using System.Buffers.Binary;
using System.Globalization;
using System.Text;

namespace CtsFast.IO;

/// <summary>The scalar and text columns of a table extension, binary or ASCII (FITS 4.0, sections 7.2 and 7.3).</summary>
internal sealed class FitsTable : TableConverter
{
    private readonly Stream _stream;
    private readonly List<Field> _fields = [];
    private readonly byte[] _row;
    private readonly long _rowCount;
    private long _rowsRead;

    public FitsTable(Stream stream, string source, string? extension)
        : base(source, "FITS file")
    {
        _stream = new BufferedStream(stream, 1 << 16);
        FitsHeader header = FindTable(extension);
        Format = $"FITS table {Phrases.Quote(header.Text("EXTNAME") ?? "")}".Replace(" ''", "", StringComparison.Ordinal);
        _row = new byte[header.Whole("NAXIS1", 1, ReadLimits.PreambleBytes)];
        _rowCount = header.Whole("NAXIS2", 0, long.MaxValue);
        Names = new string[header.Whole("TFIELDS", 1, 999)];
        bool isAscii = header.Text("XTENSION") == "TABLE";
        var arrays = new List<string>();
        for (int n = 1, offset = 0; n <= Names.Length; n++)
        {
            Names[n - 1] = header.Text($"TTYPE{n}") ?? "";
            Field field = isAscii ? AsciiField(header, n) : BinaryField(header, n, offset);
            offset = field.Offset + field.Bytes;
            if (offset > _row.Length || (!isAscii && n == Names.Length && offset != _row.Length))
                throw new InvalidDataException("the columns do not fill NAXIS1");

            _fields.Add(field);
            arrays.AddRange(field.Type == Field.Unread ? [Phrases.Quote(Names[n - 1])] : []);
        }

        if (arrays.Count == Names.Length)
        {
            throw new InvalidFileException(
                FileProblem.NoColumn, $"{source}: every column holds arrays. Export a table with one point a row.");
        }
    }

    public override string Format { get; }

    public override bool HasSheets => true;

    protected override bool WriteRow()
    {
        if (_rowsRead++ >= _rowCount)
            return false;

        if (_stream.ReadAtLeast(_row, _row.Length, throwOnEndOfStream: false) < _row.Length)
            throw new InvalidDataException($"it is cut short in row {_rowsRead} of {_rowCount}");

        for (int i = 0; i < _fields.Count; i++)
            WriteCell(_fields[i], IsWanted(i) ? _fields[i].Type : Field.Unread);

        return true;
    }

    /// <summary>TFORM is rTa: a repeat count, a letter for the type, and anything.</summary>
    private static Field BinaryField(FitsHeader header, int n, int offset)
    {
        string form = (header.Text($"TFORM{n}") ?? "").ToUpperInvariant();
        int letter = form.AsSpan().IndexOfAnyExceptInRange('0', '9');
        char type = letter < 0 ? '?' : form[letter];
        int repeat = letter > 0 ? int.Parse(form.AsSpan(0, letter), CultureInfo.InvariantCulture) : 1;
        int bytes = checked(type switch
        {
            'X' => (repeat + 7) / 8,
            'L' or 'B' or 'A' => repeat,
            'I' => 2 * repeat,
            'J' or 'E' => 4 * repeat,
            'K' or 'D' or 'C' or 'P' => 8 * repeat,
            'M' or 'Q' => 16 * repeat,
            _ => throw new InvalidDataException($"TFORM{n} is no known format"),
        });
        bool isRead = type == 'A' || (repeat == 1 && type is 'L' or 'B' or 'I' or 'J' or 'K' or 'E' or 'D');
        return new Field(header, n, isRead ? type : Field.Unread, offset, bytes);
    }

    /// <summary>TFORM is Aw, Iw, Fw.d, Ew.d or Dw.d, and TBCOL is where the field starts, from 1.</summary>
    private static Field AsciiField(FitsHeader header, int n)
    {
        string form = header.Text($"TFORM{n}") ?? "";
        int width = int.Parse(form[1..].Split('.')[0], NumberStyles.None, CultureInfo.InvariantCulture);
        int offset = (int)header.Whole($"TBCOL{n}", 1, ReadLimits.PreambleBytes) - 1;
        int decimals = form.Split('.') is [_, var digits] ? int.Parse(digits, CultureInfo.InvariantCulture) : 0;
        return new Field(header, n, 'A', offset, Math.Min(width, ReadLimits.PreambleBytes)) { Decimals = decimals };
    }

    private FitsHeader FindTable(string? wanted)
    {
        var tables = new List<string>();
        for (int number = 0; FitsHeader.Read(_stream) is { } header; number++)
        {
            string name = header.Text("EXTNAME") ?? "";
            string place = number.ToString(CultureInfo.InvariantCulture);
            if (header.Text("XTENSION") is "BINTABLE" or "TABLE" or "A3DTABLE")
            {
                if (wanted is null || wanted == place || wanted.Equals(name, StringComparison.OrdinalIgnoreCase))
                    return header;

                tables.Add($"{Phrases.Quote(name)} ({place})");
            }

            byte[] block = new byte[FitsHeader.BlockBytes];
            for (long left = header.DataBytes; left > 0; left -= block.Length)
                _stream.ReadExactly(block);
        }

        throw new InvalidFileException(FileProblem.NoTable, tables.Count == 0
            ? $"{Source} is a FITS file with no table in it, or is cut short before one. Give a light curve, not an image."
            : Sentence.Of(
                $"{Source} has no table {Phrases.Quote(wanted!)}. Give {ReadOption.Sheet} one of {Phrases.List(tables, "or")}."));
    }

    private void WriteCell(Field field, char type)
    {
        ReadOnlySpan<byte> bytes = _row.AsSpan(field.Offset, field.Bytes);
        switch (type)
        {
            case 'E' or 'D':
                double real =
                    type == 'E' ? BinaryPrimitives.ReadSingleBigEndian(bytes) : BinaryPrimitives.ReadDoubleBigEndian(bytes);
                Write(field.Zero + (field.Scale * real));
                break;
            case 'B':
                WriteWhole(field, bytes[0]);
                break;
            case 'I':
                WriteWhole(field, BinaryPrimitives.ReadInt16BigEndian(bytes));
                break;
            case 'J':
                WriteWhole(field, BinaryPrimitives.ReadInt32BigEndian(bytes));
                break;
            case 'K':
                WriteWhole(field, BinaryPrimitives.ReadInt64BigEndian(bytes));
                break;
            case 'A' or 'L':
                WriteText(field, bytes.IndexOf((byte)0) is var end and >= 0 ? bytes[..end] : bytes);
                break;
            default:
                WriteEmpty();
                break;
        }
    }

    private void WriteText(Field field, ReadOnlySpan<byte> bytes)
    {
        string text = Encoding.Latin1.GetString(bytes).Trim();
        // As in Fortran, a number with no point has an implied one before its last d digits.
        int implied = bytes.Contains((byte)'.') ? 0 : field.Decimals;
        if (text != field.Null && (field.IsScaled || implied > 0) && NumberText.Read(bytes) is { IsNumber: true } number)
        {
            Write(field.Zero + (field.Scale * number.Either / Math.Pow(10, implied)));
        }
        else
        {
            Write(text == field.Null ? "" : text);
        }
    }

    // TNULL is compared before scaling. Unsigned 64-bit ids are stored with TZERO = 2⁶³, and must keep every digit.
    private void WriteWhole(Field field, long stored)
    {
        if (stored == field.WholeNull)
        {
            WriteEmpty();
        }
        else if (!field.IsScaled)
        {
            Write(stored);
        }
        else if (field is { Scale: 1, Zero: 9223372036854775808.0 })
        {
            Write(unchecked((ulong)stored + (1UL << 63)).ToString(CultureInfo.InvariantCulture));
        }
        else
        {
            Write(field.Zero + (field.Scale * stored));
        }
    }

    private sealed class Field(FitsHeader header, int n, char type, int offset, int bytes)
    {
        public const char Unread = ' ';

        public char Type => type;

        public int Offset => offset;

        public int Bytes => bytes;

        public int Decimals { get; init; }

        public double Scale { get; } = header.Number($"TSCAL{n}", 1);

        public double Zero { get; } = header.Number($"TZERO{n}", 0);

        public string? Null { get; } = header.Text($"TNULL{n}");

        public long? WholeNull { get; } =
            long.TryParse(header.Text($"TNULL{n}"), CultureInfo.InvariantCulture, out long code) ? code : null;

        public bool IsScaled => Scale != 1 || Zero != 0;
    }
}
