using CtsFast.Numerics;

namespace CtsFast.GreyBox;

/// <summary>The joint normal prior of the parameters that have one.</summary>
internal sealed class GaussianPrior
{
    private readonly SdeParameter[] _members;
    private readonly int[] _positions;
    private readonly double[] _factor;
    private readonly double _constant;

    public GaussianPrior(SdeParameter[] parameters, List<DeclaredCorrelation> correlations)
    {
        _members = Array.FindAll(parameters, parameter => parameter.PriorSd is not null);
        int m = Count;
        _positions = new int[m];
        _factor = new double[m * m];
        Dense.SetIdentity(_factor, m);
        foreach (DeclaredCorrelation correlation in correlations)
        {
            (int i, int j) = (Find(correlation.First), Find(correlation.Second));
            if (_factor[(i * m) + j] != 0)
                throw correlation.First.Fault("this correlation is already set.", "Name two different parameters, once.");
            _factor[(i * m) + j] = _factor[(j * m) + i] = correlation.Value;
        }

        if (!Cholesky.Factor(_factor, m))
        {
            throw correlations[^1].First.Fault(
                "the prior correlations are not positive definite.", "Keep each between -1 and 1, and make them weaker.");
        }

        for (int i = 0; i < m; i++)
        {
            _positions[i] = Array.IndexOf(parameters, _members[i]);
            _constant += Math.Log(_members[i].PriorSd!.Value * _factor[(i * m) + i] * Math.Sqrt(2 * Math.PI));
        }
    }

    public int Count => _members.Length;

    /// <summary>Minus the log density. It also gives the deviations from the mean, made independent and of variance 1.</summary>
    public double Cost(ReadOnlySpan<double> parameters, Span<double> whitened)
    {
        for (int i = 0; i < Count; i++)
            whitened[i] = (parameters[_positions[i]] - _members[i].PriorMean!.Value) / _members[i].PriorSd!.Value;
        Cholesky.Forward(_factor, whitened);
        return _constant + (0.5 * Dense.Dot(whitened, whitened));
    }

    private int Find(Token name) => Array.FindIndex(_members, member => member.Name == name.Text) is var position and >= 0
        ? position
        : throw name.Fault(
            $"{name.Quoted} is not a parameter with a prior sd.",
            Spelling.Offer(name.Text, "parameters with a prior", _members.Select(member => member.Name)));
}
