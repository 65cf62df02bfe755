using CsCheck;
using CtsFast.GreyBox;
using CtsFast.IO;
using CtsFast.StateSpace;
using CtsFast.Tests;

namespace CtsFast.Operations.Tests;

/// <summary>Data and models in memory give what their files give.</summary>
public sealed class InputTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void Arrays_text_a_stream_and_a_file_give_the_fit_of_the_engine()
    {
        using FileStream stream = File.OpenRead(Sample("cycle.csv"));
        string text = File.ReadAllText(Sample("cycle.csv"));
        Input[] inputs = [Arrays, Input.FromText(text), Input.FromStream(stream), Sample("cycle.csv")];
        double expected = ProcessFit.Fit(new TimeSeries(Times, Values), new() { Order = 3 }, Halt).LogLikelihood;
        foreach (Input input in inputs)
            Assert.Equal(expected, new FitRequest { Data = input, Fitting = new() { Order = 3 } }.Answer().Fit.LogLikelihood);
        Assert.True(stream.CanRead);
    }

    [Fact]
    public void Every_double_comes_through_unchanged() => Gen.Double[-1e100, 1e100].Array[3, 40].Check(
        values =>
        {
            double[] times = [.. values.Select((_, i) => 1.7e9 + (i * Math.PI))];
            var request = new ReadRequest { Data = Input.FromArrays(times, values), Reading = new() { Missing = ["none"] } };
            TimeSeries series = request.Answer().Data.Series;
            Assert.Equal(times, series.Times);
            Assert.Equal(values, series.Values);
        },
        "0000000000a1");

    [Fact]
    public void Columns_are_chosen_and_cleaned_as_those_of_a_file()
    {
        DateTime[] dates = [.. Enumerable.Range(0, 4).Select(i => new DateTime(2024, 3, 1, 6 * i, 0, 0, DateTimeKind.Utc))];
        Input data = Input.FromColumns(
        [
            Column.Of("site", ["a", "a", "a", "b"]),
            Column.Of("when", dates),
            Column.Of("flow", new[] { 1.5, double.NaN, 2.5, 9 }),
        ]);
        var reading = new ReadingOptions { Where = ["site=a"], TimeUnit = TimeUnit.Hours };
        ReadResponse response = new ReadRequest { Data = data, Reading = reading }.Answer();
        Assert.Equal([1.5, 2.5], response.Data.Series.Values);
        Assert.Equal(12, response.Data.Series.MedianGap, 1e-9);
        Assert.Equal([dates[0], dates[2]], response.GetTable().Named("date").Dates);
        Assert.Contains(response.Notices, notice => notice.Message.Contains("no value: row 2", StringComparison.Ordinal));
    }

    [Fact]
    public void A_missing_value_keeps_its_place_in_a_lone_column_and_among_several_outputs()
    {
        double[] values = Values;
        values[10] = double.NaN;
        var arima = new ArimaRequest { Data = Input.FromColumns([Column.Of("y", values)]), Order = new(1, 0, 0) }.Answer();
        Assert.Equal(ArimaFit.Fit(values, new() { Order = new(1, 0, 0) }, Halt).LogLikelihood, arima.Fit.LogLikelihood);

        const string Model =
            """{"kind":"statespace","T":[[0.9]],"Z":[[1],[1]],"h":[[1,0],[0,1]],"V":[[1]],"a":[0],"P":[[1]],"Pn":[[1]]}""";
        Input pair = Input.FromColumns([Column.Of("north", values), Column.Of("south", Values)]);
        KalmanResult result = new KalmanRequest { Data = pair, Model = Input.FromText(Model) }.Answer().Result;
        Assert.Equal(2 * values.Length, result.Residuals.Length);
        Assert.Equal([20], result.Residuals.Index().Where(each => double.IsNaN(each.Item)).Select(each => each.Index));
    }

    [Fact]
    public void A_fitted_model_and_a_simulated_table_feed_the_next_requests()
    {
        ProcessModel model = ModelFile.Load(Sample("cycle-model.json"));
        Input times = Input.FromColumns([Column.Of("time", Times)]);
        SimulateResponse draw = new SimulateRequest { Model = Input.FromModel(model), Times = times, Seed = 4 }.Answer();
        Assert.Equal(model.Simulate(Times, 4, null, Halt), draw.Values);

        var request = new LoglikRequest { Data = Input.FromColumns(draw.GetTable()), Model = Input.FromModel(model) };
        Assert.Equal(model.LogLikelihood(new TimeSeries(Times, [.. draw.Values])), request.Answer().LogLikelihood);
    }

    [Fact]
    public void A_grey_box_model_keeps_the_values_that_it_was_given()
    {
        SdeModel model = SdeModelFile.Load(Sample("house-simple.sde")).With("Ci", 2.25);
        Input[] data = [Sample("house.csv")];
        var replaced = new Dictionary<string, double> { ["Ci"] = 2.25 };
        Assert.Equal(
            new SdeLoglikRequest { Model = Sample("house-simple.sde"), Set = replaced, Data = data }.Answer().ToJson(),
            new SdeLoglikRequest { Model = Input.FromModel(model), Data = data }.Answer().ToJson());
    }

    [Fact]
    public void A_batch_takes_a_long_table_in_memory_and_gives_its_rows_back()
    {
        string[] ids = [.. Times.Select((_, i) => i < 150 ? "early" : i < 299 ? "late" : "lone")];
        Input table = Input.FromColumns([Column.Of("id", ids), Column.Of("time", Times), Column.Of("value", Values)]);
        var request = new BatchRequest { Data = [table], Fitting = new() { Drw = true }, Output = _folder.PathOf("fits.csv") };
        BatchResponse response = request.Answer();
        var wrong = new BatchRequest { Data = [table], Reading = new() { Value = "flux" }, Output = _folder.PathOf("none.csv") };
        Assert.StartsWith("data has no column", wrong.Refusal().Message, StringComparison.Ordinal);
        Assert.Equal((3, 1), (response.Counts.Rows, response.Counts.Failed));

        var rows = response.GetTable();
        Assert.Equal(["early", "late", "lone"], rows.Named("id").Texts);
        Assert.Equal([true, true, null], rows.Named("converged").Booleans);
        Assert.Equal([150, 149, double.NaN], rows.Named("n").Numbers.ToArray());
        Assert.Contains("too few points", response.ToHtml(), StringComparison.Ordinal);

        response.Save(_folder.PathOf("again.csv"), ResponseFormat.Csv);
        Assert.Equal(File.ReadAllText(response.Output), File.ReadAllText(_folder.PathOf("again.csv")));
    }

    [Fact]
    public void A_stream_answers_into_its_response_or_line_by_line()
    {
        double[] values = Values;
        values[^1] = double.NaN;
        var request = new StreamRequest { Data = Input.FromArrays(Times, values), Model = CycleModel };
        StreamResponse kept = request.Answer();
        var seen = new TimeSeries(Times.AsSpan(..^1), values.AsSpan(..^1));
        double expected = ModelFile.Load(Sample("cycle-model.json")).LogLikelihood(seen);
        Assert.Equal((300, 0, 299), (kept.Answered, kept.Refused, kept.State.Count));
        Assert.Equal(expected, kept.GetTable().Named("logLikelihood").Numbers.Span[^1], 1e-8);

        using var lines = new MemoryStream();
        Assert.Equal(0, request.Run(new() { Answers = lines }, Halt).GetTable().Named("z").Count);
        Assert.Equal(300, lines.ToArray().Count(next => next == '\n'));
    }

    [Fact]
    public void Columns_of_unequal_length_are_refused()
    {
        RequestException fault = Assert.Throws<RequestException>(() => Input.FromArrays(Times, new double[2]));
        Assert.Equal("shapeMismatch", fault.Code);
        Assert.Contains("'time' has 300 rows but 'value' has 2", fault.Message, StringComparison.Ordinal);
    }
}
