using CtsFast.Estimation;

namespace CtsFast.Tests.Estimation;

public class ParameterRuleTests
{
    [Fact]
    public void Text_gives_the_rule_that_the_library_gives()
    {
        Assert.Equal(ParameterRule.Fix("sd", 0.2), ParameterRule.Parse("fix", "sd=2e-1"));
        Assert.Equal(ParameterRule.Bounds("sd", 1, double.PositiveInfinity), ParameterRule.Parse("bounds", "sd = 1, inf"));
        Assert.Equal(ParameterRule.LogUniform("sd", 1, 10), ParameterRule.Parse("prior", "sd=LogUniform(1, 10)"));
        Assert.Equal("mean[g]=normal(-1,2)", ParameterRule.Parse("prior", "mean[g]=normal(-1,2)").ToString());
    }

    [Theory]
    [InlineData("fix", "sd")]
    [InlineData("fix", "sd=inf")]
    [InlineData("bounds", "sd=2,1")]
    [InlineData("bounds", "sd=1")]
    [InlineData("prior", "sd=gamma(1,2)")]
    [InlineData("prior", "sd=loguniform(0,2)")]
    [InlineData("prior", "sd=normal(1,0)")]
    public void A_bad_rule_is_refused_with_its_option(string option, string text) =>
        Assert.Equal(option, Assert.Throws<InvalidInputException>(() => ParameterRule.Parse(option, text)).Notice.Option);

    [Fact]
    public void Bounds_and_a_prior_combine_and_a_wrong_name_gets_the_list()
    {
        ParameterRule[] rules = [ParameterRule.Bounds("sd", -1, 5), ParameterRule.Normal("sd", 1, 2)];
        Parameter[] parameters = [new("mean"), new("sd", Transform.Log)];

        ParameterRule.Apply(rules, parameters);

        Assert.Equal((0, 5, new PriorDensity(false, 1, 2)), (parameters[1].Lower, parameters[1].Upper, parameters[1].Prior));
        Assert.Equal(new Parameter("mean"), parameters[0]);
        var fault = Assert.Throws<InvalidInputException>(() => ParameterRule.Check(rules, ["a", "b"]));
        Assert.Equal("Its parameters are a, b.", fault.Remedy);
    }
}
