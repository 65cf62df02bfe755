using CtsFast.GreyBox;

namespace CtsFast.Tests.GreyBox;

/// <summary>Operators and functions, their derivatives, and the two ways to evaluate them.</summary>
public class FormulaTests
{
    /// <summary>The expected values are those of R, at x = 0.7.</summary>
    [Theory]
    [InlineData("-x^2", -0.49)]
    [InlineData("2^-x", 0.615572206672458)]
    [InlineData("2**x**2", 1.404444875738)]
    [InlineData("-2^-x^2*3", -2.13607529339561)]
    [InlineData("2^-1*x", 0.35)]
    [InlineData("x/2/4 - 1 - x - -x + +1", 0.0875000000000001)]
    [InlineData("3*-x^3 + x^4 - x^-2 + x^0.5 + x^2.5 + x^x", -0.80403697432439)]
    [InlineData("-7 %% 3 + 5 * x %% 0.3 + -x %/% 0.3", -0.5)]
    [InlineData("1e-2*x + .5 + 2. + 3L + 0x10 + 1E+1 + pi", 34.6485926535898)]
    [InlineData("(x > 0.5) + 2*(x <= 0.5) + 4*(x >= 1) + 8*(x != 1) + 16*(x == 1) + 32*(x < 1)", 41)]
    [InlineData("(!x > 1) + 2*(x > 1 | x > 0 & TRUE) + 4*(x && FALSE || 0)", 3)]
    [InlineData("1 + if (x > 1) 2 else 3*x + 1", 4.1)]
    [InlineData("ifelse(x < 1, x^2, x) + as.numeric(x > 0)", 1.49)]
    [InlineData("min(x, 2, 3*x) + max(x^2, 0.1) + pmin(1, x) + pmax(x, 1)", 2.89)]
    [InlineData("abs(-x) + sign(-x) + sqrt(x)", 0.536660026534076)]
    [InlineData("floor(3*x) + 2*ceiling(x) + trunc(-3*x) + round(2.5) + round(x*1.234, digits = 2)", 4.86)]
    [InlineData("exp(x) + log(x) + log(x, 3) + log(base = x, 5) + log2(x) + log10(x)", -3.84939492034987)]
    [InlineData("1e12*expm1(1e-12*x) + 1e12*log1p(1e-12*x) + expm1(2*x) + log1p(x)", 4.98582821790684)]
    [InlineData("sin(x) + 2*cos(x) + 3*tan(x) + sinpi(x) + 2*cospi(x) + 3*tanpi(x)", 0.205067931572386)]
    [InlineData("asin(x) + 2*acos(x) + 3*atan(x) + atan2(x, -x^2)", 6.37989534133077)]
    [InlineData("sinh(x) + 2*cosh(x) + 3*tanh(x) + asinh(x) + 2*acosh(1 + x) + 3*atanh(x)", 10.583055158792)]
    [InlineData("gamma(x) + lgamma(x) + lgamma(-x) + factorial(x) + lfactorial(x) + beta(x, 2) + lbeta(3, x)", 4.19050478826226)]
    [InlineData("digamma(x) + trigamma(x) + digamma(-x)", -0.459927190632028)]
    [InlineData("dnorm(x, 1, 2) + pnorm(x, sd = 2) + qnorm(x) + plogis(x, 1) + qlogis(x)", 2.63132617291315)]
    public void A_formula_has_Rs_value_and_the_slope_of_its_differences(string formula, double expected)
    {
        CompiledModel model = Observing(formula).Compiled;
        double[] interpreted = Evaluate(model, 0.7);
        Assert.Equal(expected, interpreted[0], 1e-12 * Math.Max(1, Math.Abs(expected)));
        double slope = (Evaluate(model, 0.7 + 1e-6)[0] - Evaluate(model, 0.7 - 1e-6)[0]) / 2e-6;
        Assert.Equal(slope, interpreted[1], 1e-7 * Math.Max(1, Math.Abs(slope)));

        model.Observation.Compile();
        Assert.Equal(interpreted, Evaluate(model, 0.7));
    }

    [Theory]
    [InlineData("(1 + u - 2*x)", true)]
    [InlineData("(sin(t)*x + u^2)", true)]
    [InlineData("ifelse(u > 0, -x, -2*x)", true)]
    [InlineData("(x^1 - x/u + 0*x^2)", true)]
    [InlineData("-x^2", false)]
    [InlineData("-abs(x)", false)]
    [InlineData("(x > 1)", false)]
    [InlineData("floor(x)", false)]
    public void Linearity_is_detected(string drift, bool isLinear) =>
        Assert.Equal(isLinear, Sde.Model($"system dx ~ {drift}*dt + dw1; observe y ~ x; input u; parameter x0 = 1").IsLinear);

    [Theory]
    [InlineData("sqrt(max(x, 0))", -1)]
    [InlineData("sqrt(max(0, x))", 0)]
    [InlineData("ifelse(x > 0, log(x), 0)", -1)]
    public void A_flat_branch_has_no_slope_even_beside_a_singular_one(string formula, double x) =>
        Assert.Equal([0, 0], Evaluate(Observing(formula).Compiled, x)[..2]);

    [Fact]
    public void A_shared_subexpression_is_one_node()
    {
        var equations = new Equations(new Declarations(
            "system dx ~ -exp(2*x)*dt\nobserve y ~ exp(x*2) + exp(2*x)^2\nparameter x0 = 1"));
        Node[] all = [.. equations.Drift, .. equations.Observation];
        Assert.Single(
            Graph.Below([.. all, .. Calculus.Jacobian(all, equations.Names.States)]), node => node.Function == Functions.Exp);
    }

    [Fact]
    public void A_sum_of_very_many_terms_needs_no_deep_stack() =>
        Assert.Equal([25_000, 50_000], Evaluate(Observing(string.Join('+', Enumerable.Repeat("x", 50_000))).Compiled, 0.5)[..2]);

    private static SdeModel Observing(string formula) => Sde.Model($"system dx ~ dw1; observe y ~ {formula}; parameter x0 = 0");

    private static double[] Evaluate(CompiledModel model, double x)
    {
        var evaluator = new Evaluator(model);
        var results = new double[model.Observation.Count];
        evaluator.Load([0]);
        evaluator.Run(model.Observation, [x], results);
        return results;
    }
}
