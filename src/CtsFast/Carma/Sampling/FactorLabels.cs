using System.Numerics;
using CtsFast.Numerics;

namespace CtsFast.Carma;

/// <summary>
/// Gives each polynomial one set of names, since its factors could come in any order and its real roots in any pairs. The factors
/// rise in natural frequency, and real roots are paired closest first, as <see cref="Polynomial.Group"/> pairs them. A factor
/// that one of the caller's rules names stays as it is, and takes no part.
/// </summary>
internal sealed class FactorLabels
{
    /// <summary>The coordinates of the factors that take part: log ω and log ζ for each pair, and perhaps a last log τ.</summary>
    private readonly int[] _coordinates;

    /// <summary>For the polynomial of some degree whose coordinates begin at some place.</summary>
    public FactorLabels(int first, int degree, Predicate<int> isRuled) => _coordinates =
    [
        .. Enumerable.Range(first, degree).Chunk(2).Where(factor => !Array.Exists(factor, isRuled)).SelectMany(factor => factor),
    ];

    public bool Admits(ReadOnlySpan<double> point)
    {
        int degree = _coordinates.Length, count = 0;
        if (degree < 3)
            return true;
        for (int i = 2; i + 1 < degree; i += 2)
        {
            if (point[_coordinates[i]] < point[_coordinates[i - 2]])
                return false;
        }

        // The real roots, by the logarithms of their rates: those of a pair are log ω ± acosh ζ.
        Span<double> rates = stackalloc double[degree];
        Span<int> owners = stackalloc int[degree];
        for (int i = 0; i < degree; i++)
        {
            bool isLone = i % 2 == 0 && i + 1 == degree;
            if (!isLone && point[_coordinates[i | 1]] <= 0)
                continue;
            rates[count] = isLone
                ? -point[_coordinates[i]]
                : point[_coordinates[i & -2]] + ((i % 2 == 0 ? -1 : 1) * Math.Acosh(Math.Exp(point[_coordinates[i | 1]])));
            owners[count++] = i / 2;
        }

        rates[..count].Sort(owners[..count]);
        for (; count > 2; count -= 2)
        {
            int closest = 0;
            for (int i = 1; i + 1 < count; i++)
                closest = rates[i + 1] - rates[i] < rates[closest + 1] - rates[closest] ? i : closest;
            if (owners[closest] != owners[closest + 1])
                return false;
            rates[(closest + 2)..count].CopyTo(rates[closest..]);
            owners[(closest + 2)..count].CopyTo(owners[closest..]);
        }

        return true;
    }

    /// <summary>Gives a point the names that are admitted, for the same roots.</summary>
    public void Relabel(Span<double> point)
    {
        int degree = _coordinates.Length;
        if (degree < 3)
            return;
        var own = new double[degree];
        for (int i = 0; i < degree; i++)
            own[i] = point[_coordinates[i]];

        var coordinates = new FactorCoordinates(degree, 0);
        FactoredModel factored = coordinates.NewModel();
        coordinates.PlaceExactly(own, factored);
        Complex[] roots = factored.Poles();
        Polynomial.Group(roots, factored.Ar);
        factored.Ar.AsSpan(0, degree / 2).Sort((first, second) => first.B.CompareTo(second.B));
        own = coordinates.PointOf(factored, []);
        for (int i = 0; i < degree; i++)
            point[_coordinates[i]] = own[i];
    }
}
