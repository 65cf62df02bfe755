using CtsFast.GreyBox;
using static CtsFast.Tests.GreyBox.Sde;

namespace CtsFast.Tests.GreyBox;

[Trait("Category", "Numerical")]
public sealed class SwitchTests
{
    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Theory]
    [InlineData("(t > 12.2 & t < 12.21)", 0.01)]
    [InlineData("ifelse(t >= 10, 1, 0)*(t <= 10.5)", 0.5)]
    [InlineData("(t %% 24 > 3 & t %% 24 < 3.1)", 0.5)]
    [InlineData("(t %% 24 < 0.1)", 0.5)]
    [InlineData("(u > 0.5 & u < 0.501)", 0.09)]
    [InlineData("sign(t - 50) - sign(t - 50.25)", 0.5)]
    public void No_step_passes_over_a_pulse(string pulse, double area)
    {
        SdeModel model = Model($"system dx ~ ({pulse})*dt; observe y ~ x + 0*u; input u; hold first-order; parameter x0 = 0");
        SdeData data = Data([0, 10, 100], ("u", [0, 0, 1]), ("y", [double.NaN, double.NaN, double.NaN]));
        Assert.Equal(area, model.OpenLoop(data, null, Token).States[0].Mean[^1], 1e-10);
        Assert.Equal(area, model.Smooth(data, null, Token).States[0].Mean[^1], 1e-10);
        Assert.Equal(area, model.Simulate(data, 1, cancellationToken: Token).Single().States[0][^1], 1e-10);
    }

    [Fact]
    public void A_daily_dose_is_estimated_from_samples_that_miss_it()
    {
        // Each dose adds d·(1 − exp(−0.1k))/k, which then decays for 0.55 until the next row.
        double[] levels = new double[12];
        for (int i = 1; i < levels.Length; i++)
            levels[i] = (levels[i - 1] * Math.Exp(-0.3)) + (20 * (1 - Math.Exp(-0.03)) / 0.3 * Math.Exp(-0.3 * 0.55));

        SdeModel model = Model(
            "system dx ~ (d*(t %% 1 > 0.35 & t %% 1 < 0.45) - k*x)*dt; observe y ~ x; variance y ~ 1e-4; parameter x0 = 0;"
            + "parameter d = 5 in [0, 100]; parameter k = 1 in [0, 10]");
        var fit = SdeFit.Fit(model, [Data(Sequence(12, i => i), ("y", levels))], null, Token);
        Assert.Equal(20, fit.Model.Parameters.Single(parameter => parameter.Name == "d").Value, 1e-3);
        Assert.Equal(0.3, fit.Model.Parameters.Single(parameter => parameter.Name == "k").Value, 1e-5);
    }
}
