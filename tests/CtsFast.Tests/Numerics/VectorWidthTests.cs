using System.Globalization;

namespace CtsFast.Tests.Numerics;

[Trait("Category", "Numerical")]
public class VectorWidthTests
{
    [Fact]
    public void The_expected_width_is_in_force()
    {
        var expected = Environment.GetEnvironmentVariable("CTSFAST_EXPECT_VECTOR_BITS");
        string[] allowed = string.IsNullOrEmpty(expected) ? ["512", "256", "128", "64"] : [expected];
        Assert.Contains(EngineInfo.VectorBits.ToString(CultureInfo.InvariantCulture), allowed);
    }
}
