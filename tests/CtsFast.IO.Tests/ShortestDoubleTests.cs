using System.Globalization;
using System.Text;

namespace CtsFast.IO.Tests;

public class ShortestDoubleTests
{
    [Fact]
    public void Numbers_are_written_as_the_runtime_writes_them()
    {
        var random = new Random(3);
        for (int i = 0; i < 100_000; i++)
        {
            AssertAsRuntime(BitConverter.Int64BitsToDouble(random.NextInt64(0x7FF0_0000_0000_0000)));
            AssertAsRuntime((random.NextDouble() - 0.5) * Math.Pow(10, random.Next(-8, 12)));
            AssertAsRuntime(Math.Round(random.NextDouble() * 1000, random.Next(7)));
        }
    }

    [Fact]
    public void Powers_of_two_and_ten_and_their_neighbours_read_back_exactly()
    {
        IEnumerable<double> powers = Enumerable.Range(-1074, 2098).Select(power => Math.ScaleB(1, power))
            .Concat(Enumerable.Range(-323, 632).Select(power => double.Parse($"1e{power}", CultureInfo.InvariantCulture)));
        foreach (double value in powers.SelectMany(power => new[] { Math.BitDecrement(power), -power, Math.BitIncrement(power) }))
            Assert.Equal(value, double.Parse(Text(value), CultureInfo.InvariantCulture));

        Assert.Equal(["0", "-0", "0.0001", "1E-05", "100"], new[] { 0, -0.0, 1e-4, 1e-5, 100 }.Select(Text));
    }

    private static void AssertAsRuntime(double value) => Assert.Equal(value.ToString(CultureInfo.InvariantCulture), Text(value));

    private static string Text(double value)
    {
        var text = new byte[ShortestDouble.MostBytes];
        return Encoding.ASCII.GetString(text, 0, ShortestDouble.Write(value, text));
    }
}
