using CtsFast.Diagnostics;
using CtsFast.GreyBox;

namespace CtsFast.Operations;

/// <summary>The standardised one-step errors of one output, where it was observed, over all data sets in turn.</summary>
internal sealed class OutputResiduals
{
    private readonly List<(int Set, int Row)> _places = [];

    public OutputResiduals(List<SourcedData> sets, List<SdePrediction> predictions, int output)
    {
        Name = predictions[0].Outputs[output].Name;
        var residuals = new List<double>();
        for (int set = 0; set < sets.Count; set++)
        {
            SdeTrack track = predictions[set].Outputs[output];
            ReadOnlySpan<double> observed = sets[set].Data[Name].AsSpan();
            for (int row = 0; row < observed.Length; row++)
            {
                double residual = (observed[row] - track.Mean[row]) / track.Sd[row];
                if (!double.IsFinite(residual))
                    continue;
                residuals.Add(residual);
                _places.Add((set, row));
            }
        }

        Values = [.. residuals];
        Tests = Values.Length >= 3 && Values.Min() < Values.Max() ? ResidualDiagnostics.Of(Values) : null;
    }

    public string Name { get; }

    public double[] Values { get; }

    /// <summary>Null where the residuals are too few to test.</summary>
    public ResidualDiagnostics? Tests { get; }

    /// <summary>Some other quantity, by data set and row, at each residual.</summary>
    public double[] Beside(Func<int, int, double> quantity) => [.. _places.Select(place => quantity(place.Set, place.Row))];
}
