using System.Numerics;
using CtsFast.Numerics;

namespace CtsFast.Carma;

/// <summary>The roots behind one component: a real root, a conjugate pair, or several that are too close to tell apart.</summary>
/// <param name="Members">Positions among the roots, slowest first.</param>
/// <param name="IsJoint">Whether some of the roots coincide.</param>
/// <param name="Output">c, with cᵀx the component in the standard form of the unit-variance process.</param>
internal sealed record RootGroup(int[] Members, bool IsJoint, double[] Output)
{
    /// <summary>Roots coincide when their distance is below this share of their decay rate.</summary>
    private const double CoincidenceShare = 0.01;

    /// <summary>A component whose sd is this many times the process's merely cancels against a neighbour, and joins it.</summary>
    private const double LargestSd = 1e3;

    /// <summary>Groups a process's roots, slowest first.</summary>
    public static RootGroup[] Of(Process process)
    {
        Complex[] roots = process.Modes.Roots;
        int[] labels = [.. Enumerable.Range(0, roots.Length)];
        for (int i = 1; i < roots.Length; i++)
        {
            for (int j = 0; j < i; j++)
            {
                if (Distance(roots[i], roots[j]) < CoincidenceShare || (j == i - 1 && roots[i].Imaginary < 0))
                    Join(labels, i, j);
            }
        }

        while (true)
        {
            RootGroup[] groups = Build(process, labels);
            RootGroup? tooLarge = Array.Find(groups, group => !(Dense.Norm(group.Output) < LargestSd));
            if (tooLarge is null || groups.Length == 1)
                return groups;
            var (member, neighbour) = tooLarge.Members
                .SelectMany(i => Enumerable.Range(0, roots.Length).Except(tooLarge.Members).Select(j => (i, j)))
                .MinBy(pair => Distance(roots[pair.i], roots[pair.j]));
            Join(labels, member, neighbour);
        }
    }

    private static double Distance(Complex a, Complex b) => (a - b).Magnitude / Math.Min(-a.Real, -b.Real);

    /// <summary>A group's label is its first member.</summary>
    private static void Join(int[] labels, int i, int j) =>
        labels.AsSpan().Replace(Math.Max(labels[i], labels[j]), Math.Min(labels[i], labels[j]));

    private static RootGroup[] Build(Process process, int[] labels)
    {
        using Workspace workspace = Workspace.Rent();
        var form = new StandardForm(process.Factored, workspace);
        Complex[] roots = process.Modes.Roots;
        Complex[] zeros = process.Factored.Zeros();
        List<RootGroup> groups = [];
        for (int first = 0; first < labels.Length; first++)
        {
            if (labels[first] != first)
                continue;
            var members = new int[labels.AsSpan().Count(first)];
            for (int i = first, count = 0; count < members.Length; i++)
            {
                if (labels[i] == first)
                    members[count++] = i;
            }

            bool isPair = members.Length == 2
                && roots[first].Imaginary > 0
                && Distance(roots[first], roots[first + 1]) >= CoincidenceShare;
            groups.Add(new RootGroup(members, members.Length > 1 && !isPair, OutputOf(form, roots, zeros, members, workspace)));
        }

        return [.. groups];
    }

    /// <summary>
    /// The sum of the residues of H(z)·(−A − z)⁻¹b at the members. That is the divided difference, over the members, of
    /// f = β(z)·(−A − z)⁻¹b/∏(z − other roots), which Leibniz's rule builds a factor at a time without dividing by any distance
    /// between members. Row j of the table is f[r₁, …, rⱼ₊₁].
    /// </summary>
    private static double[] OutputOf(in StandardForm form, Complex[] roots, Complex[] zeros, int[] members, Workspace workspace)
    {
        int p = form.Order;
        Span<Complex> table = workspace.TakeSpan<Complex>(members.Length * p);
        double scale = 1 / Dense.Norm(form.Output);
        for (int j = 0; j < members.Length; j++)
        {
            for (int i = 0; i < p; i++)
                table[(j * p) + i] = j == 0 ? scale * form.Input[i] : table[((j - 1) * p) + i];
            form.Resolve(-roots[members[j]], table.Slice(j * p, p), 1, keep: false);
        }

        for (int k = 0; k < p; k++)
        {
            for (int at = table.Length - 1; at >= 0 && k < zeros.Length; at--)
                table[at] = ((roots[members[at / p]] - zeros[k]) * table[at]) + (at < p ? 0 : table[at - p]);
            for (int j = 0; j < members.Length && !members.Contains(k); j++)
            {
                Complex inverse = Complex.Reciprocal(roots[members[j]] - roots[k]);
                for (int at = j * p; at < (j + 1) * p; at++)
                    table[at] = (table[at] - (j == 0 ? 0 : table[at - p])) * inverse;
            }
        }

        var output = new double[p];
        for (int i = 0; i < p; i++)
            output[i] = table[table.Length - p + i].Real;
        return output;
    }
}
