using System.Globalization;
using System.Text;
using CtsFast.IO;
using nietras.SeparatedValues;

namespace CtsFast.Benchmarks;

/// <summary>Reading simulated CSV from memory on one thread, beside Sep parsing the same numbers and keeping none.</summary>
[Suite("read")]
public class Reading
{
    private const int SeriesCount = 1000;
    private const int SeriesRows = 164;

    private readonly byte[] _million = Table("time,value,error", 1_000_000, Observation);
    private readonly byte[] _tenth = Table("time,value,error", 100_000, Observation);
    private readonly byte[] _short = LongTable("F4");
    private readonly byte[] _fullDigits = LongTable("R");

    public Reading()
    {
        if (Million() != MillionBySep())
            throw new InvalidOperationException("The reader and Sep give different numbers.");
    }

    [Benchmark(Description = "read 1,000,000 rows of 3 columns")]
    public double Million() => Sum(_million);

    [Benchmark(Description = "the same by bare Sep")]
    public double MillionBySep()
    {
        using SepReader reader = Sep.Reader().From(_million);
        double sum = 0;
        foreach (SepReader.Row row in reader)
            sum += row[0].Parse<double>() + row[1].Parse<double>() + row[2].Parse<double>();

        return sum;
    }

    [Benchmark(Description = "read 100,000 rows of 3 columns")]
    public double Tenth() => Sum(_tenth);

    [Benchmark(Description = "stream one series of 164 rows, 4 decimals", OperationsPerInvoke = SeriesCount)]
    public double Stream() => CountPoints(_short);

    [Benchmark(Description = "stream one series of 164 rows, 17 digits", OperationsPerInvoke = SeriesCount)]
    public double StreamFullDigits() => CountPoints(_fullDigits);

    private static double Sum(byte[] csv)
    {
        TimeSeries series = SeriesReader.Read(new MemoryStream(csv), "table").Series;
        double sum = 0;
        for (int i = 0; i < series.Count; i++)
            sum += series.Times[i] + series.Values[i] + series.Errors[i];

        return sum;
    }

    private static double CountPoints(byte[] csv)
    {
        using var table = SeriesTable.Open(new MemoryStream(csv), "table");
        return table.Read().Sum(entry => entry.Data!.Series.Count);
    }

    private static string Observation(int row, Random random) => string.Create(
        CultureInfo.InvariantCulture,
        $"{50_000 + ((row + random.NextDouble()) / 10):F6},{19 + random.NextDouble():F3},{0.01 + (random.NextDouble() / 10):F3}");

    private static byte[] LongTable(string format) => Table("id,time,value", SeriesCount * SeriesRows, (row, random) =>
    {
        string time = (((row % SeriesRows) + random.NextDouble()) * 4.7).ToString(format, CultureInfo.InvariantCulture);
        return $"s{row / SeriesRows},{time},{(random.NextDouble() - 0.5).ToString(format, CultureInfo.InvariantCulture)}";
    });

    private static byte[] Table(string header, int rows, Func<int, Random, string> line)
    {
        var random = new Random(1);
        var text = new StringBuilder(header).Append('\n');
        for (int row = 0; row < rows; row++)
            text.Append(line(row, random)).Append('\n');

        return Encoding.UTF8.GetBytes(text.ToString());
    }
}
