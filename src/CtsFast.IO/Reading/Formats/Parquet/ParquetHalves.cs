using Parquet.Meta;

namespace CtsFast.IO;

/// <summary>Parquet.Net refuses a schema with half floats, so they are given a type in which it hands over their bits.</summary>
internal static class ParquetHalves
{
    /// <summary>Retypes each such column as pairs of bytes or, where those are split, as 16-bit integers.</summary>
    public static List<SchemaElement> Retype(FileMetaData file)
    {
        List<SchemaElement> halves = [];
        List<SchemaElement> leaves = file.Schema.FindAll(element => element.Type is not null);
        for (int i = 0; i < leaves.Count; i++)
        {
            if (leaves[i].LogicalType?.FLOAT16 is null)
                continue;

            halves.Add(leaves[i]);
            leaves[i].LogicalType = null;
            List<ColumnMetaData> chunks = file.RowGroups.ConvertAll(group => group.Columns[i].MetaData!);
            if (!chunks.TrueForAll(chunk => chunk.NumValues == 0 || IsSplit(chunk)))
                continue;

            (leaves[i].Type, leaves[i].ConvertedType) = (Parquet.Meta.Type.INT32, ConvertedType.INT_16);
            chunks.ForEach(chunk => chunk.Statistics = null);
        }

        return halves;
    }

    // The other two encodings are those of the levels that mark nulls.
    private static bool IsSplit(ColumnMetaData chunk) =>
        chunk.Encodings.Contains(Encoding.BYTE_STREAM_SPLIT)
        && chunk.Encodings.TrueForAll(encoding => encoding is Encoding.BYTE_STREAM_SPLIT or Encoding.RLE or Encoding.BIT_PACKED);
}
