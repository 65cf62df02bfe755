using System.Buffers;
using System.Buffers.Binary;
using System.Text;

namespace CtsFast.IO;

/// <summary>
/// Rows as they wait in a journal to become Parquet, cell after cell and little-endian. A text is its length in bytes as a
/// 32-bit number, or −1 for none, and then its UTF-8. Any other cell is a double, as in <see cref="Row.Numbers"/>.
/// </summary>
internal static class PackedRows
{
    public static void Write(Row row, ArrayBufferWriter<byte> bytes)
    {
        for (int i = 0; i < row.Columns.Length; i++)
        {
            if (row.Columns[i].Kind != ColumnType.Text)
            {
                BinaryPrimitives.WriteDoubleLittleEndian(bytes.GetSpan(sizeof(double)), row.Numbers[i]);
                bytes.Advance(sizeof(double));
                continue;
            }

            ReadOnlySpan<char> text = row.Texts[i];
            Span<byte> cell = bytes.GetSpan(sizeof(int) + (3 * text.Length));
            int length = Encoding.UTF8.GetBytes(text, cell[sizeof(int)..]);
            BinaryPrimitives.WriteInt32LittleEndian(cell, row.Texts[i] is null ? -1 : length);
            bytes.Advance(sizeof(int) + length);
        }
    }

    public static IEnumerable<object?[]> Read(string path, IReadOnlyList<BatchColumn> columns)
    {
        using var reader = new BinaryReader(new BufferedStream(InputFile.Open(path), 1 << 16));
        long length = reader.BaseStream.Length;
        while (reader.BaseStream.Position < length)
        {
            var values = new object?[columns.Count];
            for (int i = 0; i < values.Length; i++)
                values[i] = ReadCell(reader, columns[i].Kind);

            yield return values;
        }
    }

    private static object? ReadCell(BinaryReader reader, ColumnType kind)
    {
        if (kind == ColumnType.Text)
            return reader.ReadInt32() is var length and >= 0 ? Encoding.UTF8.GetString(reader.ReadBytes(length)) : null;

        double number = reader.ReadDouble();
        return double.IsNaN(number) ? null : kind switch
        {
            ColumnType.Count => (long)number,
            ColumnType.Boolean => number != 0,
            _ => (object)number,
        };
    }
}
