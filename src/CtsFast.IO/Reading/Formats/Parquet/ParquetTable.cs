using System.Buffers.Binary;
using System.Globalization;
using Parquet;
using Parquet.Schema;

namespace CtsFast.IO;

/// <summary>The flat columns of a Parquet file, one row group at a time.</summary>
internal sealed class ParquetTable : TableConverter
{
    private const int MostRowsInGroup = 64 << 20;

    private readonly ParquetReader _reader;
    private readonly DataField[] _fields;
    private readonly List<Parquet.Meta.SchemaElement> _halves;
    private readonly long _fileBytes;
    private readonly Action<int>?[] _columns;
    private readonly Dictionary<int, InvalidFileException> _unreadable = [];
    private bool _columnsAreChosen;
    private int _group;
    private int _row;
    private int _rowCount;

    public ParquetTable(Stream stream, string source)
        : base(source, "Parquet file")
    {
        _fileBytes = stream.Length;
        _reader = Blocking.Wait(() => ParquetReader.CreateAsync(stream, leaveStreamOpen: true));
        _halves = ParquetHalves.Retype(_reader.Metadata!);
        _fields = Array.FindAll(_reader.Schema.DataFields, field => field.MaxRepetitionLevel == 0);
        if (_fields.Length == 0)
        {
            throw new InvalidFileException(
                FileProblem.NoColumn, $"{source}: every column holds lists. Export a table with one point a row.");
        }

        Names = Array.ConvertAll(_fields, field => string.Join('.', field.Path.ToList()));
        _columns = new Action<int>?[_fields.Length];
    }

    public override string Format => "Parquet";

    public override void Want(List<int> columns)
    {
        foreach (int column in columns)
        {
            if (_unreadable.TryGetValue(column, out InvalidFileException? failure))
                throw failure;
        }

        _columnsAreChosen = true;
        base.Want(columns);
    }

    protected override bool WriteRow()
    {
        while (_row == _rowCount)
        {
            if (_group == _reader.RowGroupCount)
                return false;

            LoadGroup();
        }

        for (int i = 0; i < _columns.Length; i++)
        {
            if (IsWanted(i) && _columns[i] is { } writeCell)
            {
                writeCell(_row);
            }
            else
            {
                WriteEmpty();
            }
        }

        _row++;
        return true;
    }

    private static double HalfOf(ReadOnlySpan<byte> bytes) => (double)BinaryPrimitives.ReadHalfLittleEndian(bytes);

    private void LoadGroup()
    {
        using ParquetRowGroupReader group = _reader.OpenRowGroupReader(_group++);
        if (group.RowCount is < 0 or > MostRowsInGroup)
            throw new InvalidDataException($"row group {_group} is over the limit of {MostRowsInGroup >> 20} million rows");

        (_row, _rowCount) = (0, (int)group.RowCount);
        ReadLimits.CheckExpansion(Math.Max(group.RowGroup.TotalByteSize, group.RowCount * sizeof(double)), _fileBytes, Source);
        for (int i = 0; i < _fields.Length; i++)
            _columns[i] = IsWanted(i) && _rowCount > 0 ? TryLoad(group, i) : null;
    }

    /// <summary>A column that cannot be decoded fails only the readings that use it.</summary>
    private Action<int>? TryLoad(ParquetRowGroupReader group, int column)
    {
        try
        {
            return Guard(Source, "Parquet file", () => Load(group, _fields[column]));
        }
        catch (InvalidFileException failure) when (!_columnsAreChosen)
        {
            if (_unreadable.TryAdd(column, failure))
            {
                Notices.Note(
                    NoteKind.ColumnUnused, $"Column {Phrases.Quote(Names![column])} cannot be decoded, and was left out.");
            }

            return null;
        }
    }

    /// <summary>Decodes a column, and gives what writes its cell of a row. Null for a type that holds no time or label.</summary>
    private Action<int>? Load(ParquetRowGroupReader group, DataField field)
    {
        Type type = field.ClrType;
        if (type == typeof(string) || type == typeof(ReadOnlyMemory<char>))
            return Load<ReadOnlyMemory<char>>(group, field, text => Write(text.Span));

        if (_halves.Contains(field.SchemaElement!))
        {
            return type == typeof(short)
                ? Load<short>(group, field, bits => Write((double)BitConverter.Int16BitsToHalf(bits)))
                : Load<ReadOnlyMemory<byte>>(group, field, bytes => Write(HalfOf(bytes.Span)));
        }

        if (type == typeof(byte[]) || type == typeof(ReadOnlyMemory<byte>))
            return Load<ReadOnlyMemory<byte>>(group, field, bytes => Write(Cells.Decode(bytes.Span)));

        if (field is TimeDataField clock)
        {
            double ticks = clock.Precision switch { TimeUnitPrecision.Millis => 1e4, TimeUnitPrecision.Micros => 10, _ => 0.01 };
            return type == typeof(int)
                ? Load<int>(group, field, count => Write(new TimeSpan((long)(count * ticks))))
                : Load<long>(group, field, count => Write(new TimeSpan((long)(count * ticks))));
        }

        return Type.GetTypeCode(type) switch
        {
            TypeCode.Double => Load<double>(group, field, Write),
            TypeCode.Single => Load<float>(group, field, number => Write(number)),
            TypeCode.Int64 => Load<long>(group, field, Write),
            TypeCode.Int32 => Load<int>(group, field, number => Write(number)),
            TypeCode.Int16 => Load<short>(group, field, number => Write(number)),
            TypeCode.SByte => Load<sbyte>(group, field, number => Write(number)),
            TypeCode.UInt64 => Load<ulong>(group, field, number => Write(number.ToString(CultureInfo.InvariantCulture))),
            TypeCode.UInt32 => Load<uint>(group, field, number => Write(number)),
            TypeCode.UInt16 => Load<ushort>(group, field, number => Write(number)),
            TypeCode.Byte => Load<byte>(group, field, number => Write(number)),
            TypeCode.Decimal => Load<decimal>(group, field, number => Write(number.ToString(CultureInfo.InvariantCulture))),
            TypeCode.Boolean => Load<bool>(group, field, answer => Write(answer ? "true" : "false")),
            TypeCode.DateTime => Load<DateTime>(group, field, Write),
            _ => type == typeof(Guid) ? Load<Guid>(group, field, id => Write(id.ToString())) : null,
        };
    }

    private Action<int> Load<T>(ParquetRowGroupReader group, DataField field, Action<T> write)
        where T : struct
    {
        // The values come packed. A row has one where its definition level is the highest, and is null otherwise.
        var values = new T[_rowCount];
        int[]? levels = field.MaxDefinitionLevel > 0 ? new int[_rowCount] : null;
        Blocking.Wait(async () =>
        {
            try
            {
                await group.ReadRawAsync<T>(field, values, levels is null ? (Memory<int>?)null : levels, null, default);
                return true;
            }
            catch (NotSupportedException cause)
            {
                string encodings = string.Join(", ", group.GetMetadata(field)!.MetaData!.Encodings);
                throw new InvalidFileException(
                    FileProblem.UnknownFormat,
                    $"{Source}: column {Phrases.Quote(field.Name)} is stored in a way that cannot be read for its type "
                    + $"({encodings}). Write it again in the plain encoding, or export it as CSV.",
                    cause);
            }
        });

        int next = 0;
        return row =>
        {
            if (levels is null || levels[row] == field.MaxDefinitionLevel)
            {
                write(values[next++]);
            }
            else
            {
                WriteEmpty();
            }
        };
    }
}
