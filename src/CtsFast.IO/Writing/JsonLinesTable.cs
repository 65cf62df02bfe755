using System.Buffers;
using System.Text.Json;

namespace CtsFast.IO;

/// <summary>Writes a table as JSON Lines: one object a row, keyed by the column names.</summary>
internal static class JsonLinesTable
{
    public static void Write(Stream stream, ResultTable table)
    {
        var line = new ArrayBufferWriter<byte>();
        using var json = new Utf8JsonWriter(line, JsonOutput.Options);
        for (int row = 0; row < table.RowCount; row++)
        {
            json.WriteStartObject();
            foreach (ResultColumn column in table.Columns)
            {
                if (column is TextColumn text)
                {
                    json.WriteString(column.Name, text.Values[row]);
                }
                else if (column is DateColumn dates)
                {
                    json.WriteString(column.Name, dates.Text(row));
                }
                else if (column is BooleanColumn answers)
                {
                    json.WriteBoolean(column.Name, answers.Values[row]);
                }
                else if (column is NumberColumn numbers)
                {
                    json.WriteFinite(column.Name, numbers.Values[row]);
                }
                else if (column is OptionalBooleanColumn optional && optional.Values[row] is { } answer)
                {
                    json.WriteBoolean(column.Name, answer);
                }
                else
                {
                    json.WriteFinite(column.Name, (column as CountColumn)?.Values[row]);
                }
            }

            json.WriteEndObject();
            json.Flush();
            stream.Write(line.WrittenSpan);
            stream.WriteByte((byte)'\n');
            line.ResetWrittenCount();
            json.Reset();
        }
    }
}
