using CsCheck;

namespace CtsFast.Tests.Carma;

public class SamplingTests
{
    [Fact]
    public void The_median_and_typical_gaps_are_those_of_the_sorted_gaps() => Gen.Int[1, 12].Array[1, 80].Check(
        gaps =>
        {
            double time = 0;
            double[] times = [0, 0, .. gaps.Select(gap => time += gap)];
            var series = new TimeSeries(times, times);
            int[] sorted = [.. gaps.Order()];
            Assert.Equal(0.5 * (sorted[(gaps.Length - 1) / 2] + sorted[gaps.Length / 2]), series.MedianGap);
            Assert.Equal(
                gaps.Average(gap => Math.Min(gap, sorted[(int)(0.9 * (gaps.Length - 1))])), series.Sampling.TypicalGap, 1e-12);
            Assert.Equal(sorted[0], series.Sampling.SmallestGap);
        },
        seed: "0000000carma",
        iter: 300);
}
