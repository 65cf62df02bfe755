using System.Text;
using CtsFast.StateSpace;
using CtsFast.Tests;

namespace CtsFast.IO.Tests;

public class StateSpaceFileTests
{
    [Theory]
    [InlineData(1, 1, 1)]
    [InlineData(1, 1, 3)]
    [InlineData(2, 1, 1)]
    [InlineData(2, 1, 3)]
    [InlineData(1, 2, 1)]
    [InlineData(3, 2, 4)]
    public void A_saved_model_loads_bit_for_bit(int states, int outputs, int steps)
    {
        var random = new Random(7);
        SystemMatrix Any(int rows, int columns) =>
            new(rows, columns, [.. Enumerable.Range(0, steps * rows * columns).Select(_ => random.NextDouble())]);
        SystemMatrix Diagonal(int size, int count) => new(
            size,
            size,
            [.. Enumerable.Range(0, count * size * size)
                .Select(i => i % (size * size) % (size + 1) == 0 ? random.NextDouble() : 0)]);
        static SystemMatrix[] Parts(StateSpaceModel of) =>
            [of.Transition, of.Design, of.StateNoise, of.ObservationNoise, of.InitialCovariance, of.PredictedCovariance];
        static double[] Entries(SystemMatrix matrix) =>
            [matrix.Rows, matrix.Columns, .. Enumerable.Range(0, matrix.Steps).SelectMany(step => matrix.At(step).ToArray())];

        var model = new StateSpaceModel(
            Any(states, states), Any(outputs, states), Diagonal(states, steps), Diagonal(outputs, steps),
            Any(1, states).At(0).ToArray(), Diagonal(states, 1), Diagonal(states, 1));
        using var folder = new ScratchFolder();
        string path = folder.PathOf("model.json");
        StateSpaceFile.Save(model, path);
        StateSpaceModel loaded = StateSpaceFile.Load(path);
        Assert.Equal(Parts(model).Select(Entries), Parts(loaded).Select(Entries));
        Assert.Equal(model.InitialState.ToArray(), loaded.InitialState.ToArray());
    }

    [Fact]
    public void A_start_that_varies_with_time_is_refused()
    {
        const string Json = """{"format":1,"kind":"statespace","T":1,"Z":1,"V":1,"h":1,"a":[[[0]],[[5]]]}""";
        Tables.Refuses("one list of numbers", () => StateSpaceFile.Read(new MemoryStream(Encoding.UTF8.GetBytes(Json)), "m"));
    }

    [Fact]
    public void An_absent_file_is_named() => Tables.Refuses("absent.json", () => StateSpaceFile.Load("absent.json"));
}
