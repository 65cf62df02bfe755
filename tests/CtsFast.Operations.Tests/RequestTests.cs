using CtsFast.IO;

namespace CtsFast.Operations.Tests;

/// <summary>How requests are made, checked, followed and stopped.</summary>
public class RequestTests
{
    private const string Points = """ "data": {"time": [0, 1, 3, 4, 7, 8, 9, 12], "value": [5, 6, 8, 7, null, 2, 3, 6]} """;

    [Fact]
    public void Json_makes_the_typed_request()
    {
        const string Json = $$"""{{{Points}}, "max-order": 2, "noise": true, "ages": false, "criterion": "aic", "clip": null}""";
        var request = Assert.IsType<FitRequest>(Request.FromJson("fit", Json));
        var expected = new FittingOptions { MaxOrder = 2, Noise = true, Criterion = InformationCriterion.Aic };
        Assert.Equivalent(expected, request.Fitting);
        Assert.Equivalent(new ReadingOptions(), request.Reading);
        Assert.Equal(7, request.Answer().Data.Series.Count);
    }

    [Fact]
    public void Json_holds_lists_models_and_settings()
    {
        const string Model = """ "model": {"kind": "carma", "alpha": [0.5], "sigma2": 1, "mean": 5} """;
        var predict = (PredictRequest)Request.FromJson("predict", $$"""{{{Points}}, {{Model}}, "times": [1000, 12]}""");
        Assert.Equal([5, 6], predict.Answer().Predictions[0].Mean, (expected, actual) => Math.Abs(expected - actual) < 1e-9);

        var describe = (DescribeRequest)Request.FromJson("describe", """{"term": [[0.04, 0.005], "0.01,0.001,0.02,0.3"]}""");
        Assert.Equal([new(0.04, 0, 0.005, 0), new(0.01, 0.001, 0.02, 0.3)], describe.Term);

        const string Walk = """{"text": "system dx ~ s*dw1\nobserve y ~ x\nvariance y ~ 1\nparameter x0 = 0\nparameter s = 1"}""";
        var check = (SdeCheckRequest)Request.FromJson("sde check", $$$"""{"model": {{{Walk}}}, "set": {"s": 3}}""");
        Assert.Equal(3, check.Answer().Model.Parameters.Single(parameter => parameter.Name == "s").Value);
    }

    [Theory]
    [InlineData("fti", "{}", "unknownVerb", null, "Did you mean fit?")]
    [InlineData("fit", "[1]", "invalidJson", null, "a JSON object")]
    [InlineData("fit", "{\"order\": ", "invalidJson", null, "not valid JSON")]
    [InlineData("fit", "{\"time\": \"\\ud800\"}", "invalidJson", null, "not valid JSON")]
    [InlineData("fit", "{}", "missingOption", "data", "fit needs \"data\".")]
    [InlineData("fit", "{\"max_order\": 2}", "unknownOption", "max_order", "Did you mean \"max-order\"?")]
    [InlineData("fit", "{\"data\": \"cycle.csv\"}", "filesNotAllowed", "data", "\"data\" names a file")]
    [InlineData("batch", "{\"output\": \"fits.csv\"}", "filesNotAllowed", "output", "\"output\" names a file")]
    [InlineData("stream", "{\"state\": [\"state.json\"]}", "filesNotAllowed", "state", "\"state\" names a file")]
    [InlineData("fit", "{\"data\": 3}", "invalidOption", "data", "an object of columns")]
    [InlineData("fit", "{\"data\": {\"time\": [[1]]}}", "invalidOption", "data", "'time' of \"data\" holds a list")]
    [InlineData("fit", "{\"data\": {\"time\": [1, 2], \"value\": [1]}}", "shapeMismatch", null, "equal length")]
    [InlineData("fit", "{" + Points + ", \"order\": 1.5}", "invalidOption", "order", "\"order\" takes a whole number from 1")]
    [InlineData("fit", "{" + Points + ", \"order\": true}", "invalidOption", "order", "not 'true'")]
    [InlineData("fit", "{" + Points + ", \"noise\": 1}", "invalidOption", "noise", "true or false")]
    [InlineData("fit", "{" + Points + ", \"order\": 1, \"order\": 2}", "invalidOption", "order", "more than once")]
    [InlineData("fit", "{" + Points + ", \"drw\": true, \"ma\": 0}", "conflictingOptions", "drw", "\"drw\" and \"ma\"")]
    public void Wrong_json_gets_a_code_and_a_remedy(string verb, string json, string code, string? option, string words)
    {
        RequestException fault = Assert.Throws<RequestException>(() => Request.FromJson(verb, json));
        Assert.Equal((code, option, true), (fault.Code, fault.Option, fault.IsBadInput));
        Assert.Contains(words, fault.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void A_typed_request_meets_the_same_rules_in_its_own_words()
    {
        (Request Request, string Option, string Words)[] cases =
        [
            (new FitRequest { Data = Arrays, Fitting = new() { Effort = 0 } }, "effort", "Fitting.Effort takes a whole number"),
            (new FitRequest { Data = Arrays, Fitting = new() { Scale = double.NaN } }, "scale", "a finite number"),
            (new FitRequest { Data = Arrays, Fitting = new() { Mean = (MeanMode)9 } }, "mean", "estimate, subtract"),
            (new FitRequest { Data = Arrays, Reading = new() { Where = [null] } }, "where", "Reading.Where cannot be null"),
            (new FitRequest { Data = Arrays, Reading = new() { Value = "flux" } }, "value", "Give Reading.Value one of"),
            (new FitRequest { Data = null }, "data", "fit needs Data."),
            (new ScanRequest { Data = Arrays, Fitting = new() { Order = 2 } }, "order", "scan has no option Order"),
            (new LoglikRequest { Data = Arrays, Model = CycleModel, Fitting = new() { Noise = true } },
                "model", "Model and Fitting.Noise"),
            (new MakeArimaRequest { Phi = [double.PositiveInfinity] }, "phi", "Phi takes a finite number"),
            (new MergeRequest { Parts = [], Output = "fits.csv" }, "parts", "merge needs Parts."),
        ];
        foreach ((Request request, string option, string words) in cases)
        {
            RequestException fault = request.Refusal();
            Assert.Equal(option, fault.Option);
            Assert.Contains(words, fault.Message, StringComparison.Ordinal);
        }
    }

    [Fact]
    public void Each_front_spells_one_fault_in_its_own_way()
    {
        Input twice = Input.FromArrays((double[])[0, 1, 1, 2, 3, 4, 5], (double[])[1, 2, 3, 2, 1, 2, 3]);
        RequestException Of(OptionSpelling spelling) =>
            new RequestBuilder(Verb.Of("fit"), spelling).Add("data", twice).Add("order", "1").Build().Refusal();
        RequestException[] faults =
        [
            new FitRequest { Data = twice, Fitting = new() { Order = 1 } }.Refusal(),
            Of(null),
            Of((option, value) => value is null ? $"{option}=" : $"{option}='{value}'"),
        ];
        Assert.All(faults, fault => Assert.Equal(("repeatedTimes", "noise"), (fault.Code, fault.Option)));
        Assert.All(faults, fault => Assert.StartsWith("data, rows 2 and 3: ", fault.Message, StringComparison.Ordinal));
        Assert.EndsWith("with Reading.Duplicates = DuplicateTimes.Mean.", faults[0].Message, StringComparison.Ordinal);
        Assert.EndsWith("with \"duplicates\": \"mean\".", faults[1].Message, StringComparison.Ordinal);
        Assert.EndsWith("with duplicates='mean'.", faults[2].Message, StringComparison.Ordinal);
        Assert.IsType<InvalidInputException>(faults[0].InnerException);
    }

    [Fact]
    public void Warnings_come_as_they_arise_and_stay_with_the_response()
    {
        List<Notice> told = [];
        var request = new FitRequest { Data = Arrays, Fitting = new() { Order = 1, Scale = 500 } };
        Assert.Equal(told, request.Run(new() { OnNotice = told.Add }, Halt).Notices);
        Notice warning = told.Single(notice => notice.Code == "scaleFarFromSampling");
        Assert.Equal(("scale", true), (warning.Option, warning.IsWarning));
        Assert.EndsWith("Change Fitting.Scale, or leave it out.", warning.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void Following_a_fit_does_not_change_it()
    {
        List<RunProgress> trials = [];
        var request = new FitRequest { Data = Arrays, Fitting = new() { Order = 3 } };
        FitResponse followed = request.Run(new() { OnProgress = trials.Add }, Halt);
        Assert.Equal(request.Answer().ToJson(), followed.ToJson());
        Assert.Equal(-followed.Fit.LogLikelihood, trials.Min(trial => trial.Objective.Value), 1e-2);
    }

    [Fact]
    public void A_fit_stops_when_it_is_cancelled_on_its_way()
    {
        Request[] requests =
        [
            new ScanRequest { Data = Arrays },
            new SdeFitRequest { Model = Sample("house.sde"), Data = [Sample("house.csv")] },
        ];
        foreach (Request request in requests)
        {
            using var stop = new CancellationTokenSource();
            var options = new RunOptions { OnProgress = _ => stop.Cancel() };
            Assert.ThrowsAny<OperationCanceledException>(() => request.Run(options, stop.Token));
        }
    }

    [Fact]
    public void The_verbs_describe_every_request_and_its_options()
    {
        Type[] requests =
            [.. typeof(Request).Assembly.ExportedTypes.Where(type => type.IsSubclassOf(typeof(Request)) && type.IsSealed)];
        Assert.Equal(
            requests.Select(type => type.Name.ToUpperInvariant()).Order(),
            Verb.All.Select(verb => $"{string.Concat(verb.Name.Where(char.IsLetter))}Request".ToUpperInvariant()).Order());

        VerbOption Option(string name) => Verb.Of("fit").Options.Single(option => option.Name == name);
        Assert.Equal((OptionType.WholeNumber, "1"), (Option("effort").Type, Option("effort").Default));
        Assert.Equal("Try about N times as many starts. Default: 1.", Option("effort").GetHelp());
        Assert.Equal(["s", "min", "h", "d", "y"], Option("time-unit").Choices);
        Assert.Equal("Fit a damped random walk: <order> 1 <ma> 0.", Option("drw").GetHelp((name, _) => $"<{name}>"));
        Assert.True(Option("where").IsRepeatable && Option("data") is { IsRequired: true, IsOperand: true });
    }

    [Fact]
    public void No_caller_can_derive_a_type_or_change_one_that_is_made()
    {
        Type[] types = [.. typeof(Request).Assembly.ExportedTypes.Except([typeof(RequestException)])];
        Assert.All(types.Where(type => !type.IsSealed), type => Assert.DoesNotContain(
            type.GetConstructors(System.Reflection.BindingFlags.Instance | System.Reflection.BindingFlags.NonPublic),
            constructor => constructor.IsFamily || constructor.IsFamilyOrAssembly));
        var setters = types.SelectMany(type => type.GetProperties(), (_, property) => property.GetSetMethod());
        foreach (var set in setters.Where(set => set is not null))
            Assert.NotEmpty(set.ReturnParameter.GetRequiredCustomModifiers());
    }
}
