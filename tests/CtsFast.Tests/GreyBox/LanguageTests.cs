using CtsFast.GreyBox;

namespace CtsFast.Tests.GreyBox;

public class LanguageTests
{
    private const string Room = """
        system dT ~ ((Ta - T)/(R*C) + P/C)*dt
        observe y ~ T
        input Ta, P
        parameter T0 = 10
        parameter R = 5 in [1, 9]
        parameter C = 2
        """;

    [Fact]
    public void Names_come_from_the_statements_with_initial_states_first()
    {
        var model = SdeModel.Parse(
            "\uFEFFparameter θ.1 = log(2) in [0, Inf] prior sd 2 # rate\r\nhold first-order\r\ninput u v\r\n"
            + "system dx ~ (u - θ.1*x +\r\n\r\n  v)*dt +\r\n dw\r\nobserve x ~ x\r\nparameter x0 = -1 free\r\n");
        Assert.Equal(["x0", "θ.1"], model.Parameters.Select(parameter => parameter.Name));
        Assert.Equal(["u", "v"], model.Inputs);
        Assert.Equal(InputHold.FirstOrder, model.Hold);
        SdeParameter rate = model.With("θ.1", 3)["θ.1"];
        Assert.Equal(
            (3, 0, double.PositiveInfinity, Math.Log(2), 2), (rate.Value, rate.Lower, rate.Upper, rate.PriorMean, rate.PriorSd));
    }

    [Theory]
    [InlineData("(R*C)", "(Rr*C)", "Line 1, column 24", "'Rr'", "Did you mean 'R'?", "Ta, P, T0, R, C, T")]
    [InlineData("C = 2", "C = 2\nparameter Cc = 1", "Line 7, column 11", "no formula uses", "T0, R, C")]
    [InlineData("parameter T0 = 10", "", "Line 1, column 8", "no initial value 'T0'")]
    [InlineData("R = 5", "R = 15", "Line 5, column 15", "bounds [1, 9]")]
    [InlineData("*dt", "*dt + 2*sqrt(T)*dw1", "Line 1, column 48", "'T'", "Lamperti")]
    [InlineData("*dt", "*dt + dw1/T", "Line 1, column 45", "Lamperti")]
    [InlineData("*dt", "*dt + 1", "Line 1, column 8", "multiplied by dt")]
    [InlineData("*dt", "*dt*dw1", "Line 1, column 8", "multiplied by dt")]
    [InlineData("*dt", "*dt + exp(dw1)", "Line 1, column 8", "multiplied by dt")]
    [InlineData("P/C)", "P/C", "Line 1, column 37", "expected ')'")]
    [InlineData("P/C", "P C", "Line 1, column 33", "'C'")]
    [InlineData("P/C", "P/*C", "Line 1, column 33", "'*'")]
    [InlineData("P/C", "2P/C", "Line 1, column 31", "'2P'")]
    [InlineData("P/C", "P\u2212C", "Line 1, column 32", "U+2212")]
    [InlineData("P/C", "exq(P)/C", "Line 1, column 31", "Did you mean 'exp'?")]
    [InlineData("P/C", "exp(P, C)", "too many arguments")]
    [InlineData("P/C", "(1 < P < C)", "chained")]
    [InlineData("y ~ T", "y ~ T\nvariance yy ~ T", "Line 3, column 15", "state 'T'")]
    [InlineData("y ~ T", "y ~ T\nvariance z ~ 1", "Line 3, column 10", "outputs are y")]
    [InlineData("y ~ T", "y ~ T*dt", "Line 2, column 15")]
    [InlineData("observe", "obsreve", "Line 2, column 1", "Did you mean 'observe'?")]
    [InlineData("observe y ~ T", "", "no observe statement")]
    [InlineData("Ta, P", "Ta, P, C", "declared twice")]
    [InlineData("Ta, P", "Ta, P, t", "reserved")]
    [InlineData("C = 2", "C = 2 prior sd 1", "fixed")]
    [InlineData("C = 2", "C = 2\nprior correlation R C = 0.5", "Line 7, column 19", "prior sd")]
    public void A_fault_is_refused_with_its_place(string part, string replacement, params string[] phrases)
    {
        string message = Assert.Throws<InvalidInputException>(
            () => SdeModel.Parse(Room.Replace(part, replacement, StringComparison.Ordinal))).Message;
        Assert.All(phrases, phrase => Assert.Contains(phrase, message, StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("(", "nested")]
    [InlineData("-", "nested")]
    [InlineData("2^", "nested")]
    [InlineData("exp(", "nested")]
    [InlineData("T", "name is longer")]
    [InlineData("T + T + T + ", "model is longer")]
    public void Size_and_nesting_are_limited(string unit, string phrase)
    {
        string text = Room.Replace("y ~ T", $"y ~ {string.Concat(Enumerable.Repeat(unit, 100_000))}T", StringComparison.Ordinal);
        Assert.Contains(
            phrase, Assert.Throws<InvalidInputException>(() => SdeModel.Parse(text)).Message, StringComparison.Ordinal);
    }

    [Fact]
    public void A_misspelt_name_in_a_call_lists_the_valid_ones() => Assert.Contains(
        "T0, R, C", Assert.Throws<InvalidInputException>(() => SdeModel.Parse(Room).With("Rr", 1)).Message,
        StringComparison.Ordinal);

    [Fact]
    public void Damaged_text_is_refused_or_gives_a_model_that_runs()
    {
        string[] pieces =
        [
            "", "(", ")", "*dw1", "+dw2", "*dt", "^", "-", "T", "*T", "/0", ",", "~", "\n", "#", "1e999", "if", " else ", "max(",
            "log(", "=", "[", "]", " free", "%%", "<", "!", "\0", "\ud800", "system ", "variance ", "initial scale ~ ",
            "t", ".", "0x", "Inf", "+t",
        ];
        SdeData data = Sde.Data([0, 1, 2], ("Ta", [1, 2, 3]), ("P", [0, 1, 0]), ("y", [9, 8, 7]));
        int accepted = 0;
        var random = new Random(1);
        for (int trial = 0; trial < 5000; trial++)
        {
            string text = Room;
            for (int edit = 0; edit <= trial % 3; edit++)
            {
                int place = random.Next(text.Length - 2);
                text = text[..place] + pieces[random.Next(pieces.Length)] + text[(place + random.Next(3))..];
            }

            Exception refusal = Record.Exception(
                () => Assert.True(double.IsFinite(SdeModel.Parse(text).Likelihood([data], cancellationToken: Halt).Nll)));
            Assert.True(refusal is null or InvalidInputException or ComputationException, $"{text}\n{refusal}");
            accepted += refusal is null ? 1 : 0;
        }

        Assert.True(accepted > 20);
    }

    [Fact]
    public void A_loop_builds_a_large_model()
    {
        const int Layers = 60;
        SdeModelBuilder builder = new SdeModelBuilder().Input("u").Observe($"y ~ x{Layers}_").Fix("k", 50);
        for (int i = 1; i <= Layers; i++)
            builder.System($"dx{i}_ ~ k*({(i == 1 ? "u" : $"x{i - 1}_")} - x{i}_)*dt # layer\n").Fix($"x{i}_0", 0);

        // The step response of a chain of equal lags is the tail of a Poisson distribution.
        double below = Enumerable.Range(0, Layers).Sum(
            i => Math.Exp((i * Math.Log(50)) - 50 - MathNet.Numerics.SpecialFunctions.FactorialLn(i)));
        Assert.Equal(
            1 - below,
            builder.Build().OpenLoop(Sde.Data([0, 1], ("u", [1, 1])), cancellationToken: Halt).Outputs[0].Mean[1],
            1e-12);
    }
}
