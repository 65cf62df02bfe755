namespace CtsFast.IO;

/// <summary>What the numbers of a column show of its decimal mark.</summary>
internal sealed class MarkEvidence
{
    /// <summary>Numbers that can only have a decimal point, such as 1.5.</summary>
    public int Points { get; private set; }

    /// <summary>Numbers that can only have a decimal comma, such as 1,5.</summary>
    public int Commas { get; private set; }

    /// <summary>The first number that could be either, such as 1.234 or 1,234.</summary>
    public string? Ambiguous { get; private set; }

    /// <summary>Whether there are whole numbers of three digits, which would be the neighbours of grouped thousands.</summary>
    public bool HasHundreds { get; private set; }

    /// <summary>The first number with a percent sign.</summary>
    public string? Percentage { get; private set; }

    /// <summary>Takes in a number, and gives its likeliest value.</summary>
    public double Add(ReadOnlySpan<byte> cell)
    {
        int point = cell.IndexOf((byte)'.');
        if ((point < 0 || point != cell.Length - 4) && NumberText.TryPlain(cell, (byte)'.', out double plain))
        {
            Points += point < 0 ? 0 : 1;
            HasHundreds |= point < 0 && Math.Abs(plain) is >= 100 and < 1000 && !MissingCodes.IsWellKnown(plain);
            return plain;
        }

        NumberReadings readings = NumberText.Read(cell);
        Percentage ??= Cells.IsPercentage(cell) ? Cells.Decode(cell) : null;
        Points += double.IsNaN(readings.WithComma) ? 1 : 0;
        Commas += double.IsNaN(readings.WithPoint) ? 1 : 0;
        if (!readings.IsAmbiguous)
            return readings.Either;

        Ambiguous ??= Cells.Decode(cell);
        return point < 0 ? readings.WithComma : readings.WithPoint;
    }
}
