using System.Numerics;
using CtsFast.Numerics;

namespace CtsFast.Carma;

/// <summary>Works out the values of <see cref="FamiliarParameters"/>.</summary>
internal static class FamiliarValues
{
    public static FamiliarParameters Describe(ProcessModel model) =>
        new(model.Order, Array.ConvertAll(Of(model.Process), value => new Estimate(value)));

    /// <summary>
    /// The sd; at order 1 the time scale and no more; at order 2 the natural frequency and damping ratio; then the centre
    /// and width of each Lorentzian.
    /// </summary>
    public static double[] Of(Process process)
    {
        Factor first = process.Factored.Ar[0];
        if (process.Factored.Order == 1)
            return [process.Sd, -1 / (first.P * process.Rate)];
        List<double> values = [process.Sd];
        if (process.Factored.Order == 2)
            values.AddRange(Math.Sqrt(first.B) * process.Rate / Math.Tau, 0.5 * first.A / Math.Sqrt(first.B));
        foreach (Complex root in process.Roots)
        {
            if (root.Imaginary >= 0)
                values.AddRange(root.Imaginary / Math.Tau, -root.Real / Math.PI);
        }

        return [.. values];
    }
}
