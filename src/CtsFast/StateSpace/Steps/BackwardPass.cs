using CtsFast.Numerics;

namespace CtsFast.StateSpace;

/// <summary>
/// The smoother's backward recursion. What later rows say about the state is a score r and an information N, and the smoothed
/// moments are x + Pr and P − PNP for the filtered x and P. Nothing is inverted, so P may be singular. N is kept as SᵀS:
/// after a diffuse start, N itself would round away the small terms that a wide P then magnifies.
/// </summary>
internal sealed class BackwardPass(int states, int outputs)
{
    private readonly double[] _score = new double[states];
    private readonly double[] _scratch = new double[Math.Max(states, outputs)];
    private double[] _rows = new double[((2 * states) + outputs) * states];
    private double[] _spare = new double[((2 * states) + outputs) * states];
    private int _count;

    /// <summary>Starts after the last row, where nothing is known.</summary>
    public void Reset()
    {
        Array.Clear(_score);
        _count = 0;
    }

    /// <summary>Takes over from a recursion on N itself, by pivoted Cholesky. N is destroyed.</summary>
    public void Resume(ReadOnlySpan<double> score, Span<double> information)
    {
        score[..states].CopyTo(_score);
        for (int i = 0; i < states; i++)
            _scratch[i] = information[(i * states) + i];
        for (_count = 0; _count < states; _count++)
        {
            int pivot = -1;
            double largest = 1e-14;
            for (int i = 0; i < states; i++)
            {
                if (_scratch[i] > 0 && information[(i * states) + i] > largest * _scratch[i])
                    (pivot, largest) = (i, information[(i * states) + i] / _scratch[i]);
            }

            if (pivot < 0)
                return;
            Span<double> row = Row(_count);
            information.Slice(pivot * states, states).CopyTo(row);
            Dense.Scale(row, 1 / Math.Sqrt(row[pivot]));
            for (int i = 0; i < states; i++)
                Dense.AddScaled(information.Slice(i * states, states), -row[i], row);
        }
    }

    /// <summary>Turns the filtered moments of the current step into smoothed ones.</summary>
    public void Smooth(Span<double> mean, Span<double> covariance)
    {
        for (int i = 0; i < states; i++)
            mean[i] += Dense.Dot(_score, covariance[(i * states)..]);
        Dense.Multiply(_rows, covariance, _spare, _count, states, states);
        for (int k = 0; k < _count; k++)
        {
            ReadOnlySpan<double> row = _spare.AsSpan(k * states, states);
            for (int i = 0; i < states; i++)
                Dense.AddScaled(covariance.Slice(i * states, states), -row[i], row);
        }
    }

    /// <summary>
    /// What smoothing adds to the mean, and takes from the variance, of a quantity of covariance c with the state.
    /// </summary>
    public (double Shift, double Explained) Project(ReadOnlySpan<double> c)
    {
        Dense.Apply(_rows, c, _spare.AsSpan(0, _count));
        return (Dense.Dot(_score, c), Dense.Dot(_spare.AsSpan(0, _count), _spare));
    }

    /// <summary>
    /// Takes in the current step's row, as <see cref="MeasurementUpdate"/> left it: r += Bᵀ(e − Wr), S ← [S(I − WᵀB); B].
    /// </summary>
    public void Absorb(ReadOnlySpan<double> whitened, ReadOnlySpan<double> design, ReadOnlySpan<double> gains)
    {
        if (_count > 2 * states)
            Compress();
        Span<double> weights = _scratch.AsSpan(0, whitened.Length);
        Dense.Apply(gains, _score, weights);
        for (int j = 0; j < weights.Length; j++)
            Dense.AddScaled(_score, whitened[j] - weights[j], design[(j * states)..]);
        for (int k = 0; k < _count; k++)
        {
            Dense.Apply(gains, Row(k), weights);
            for (int j = 0; j < weights.Length; j++)
                Dense.AddScaled(Row(k), -weights[j], design[(j * states)..]);
        }

        design[..(weights.Length * states)].CopyTo(_rows.AsSpan(_count * states));
        _count += weights.Length;
    }

    /// <summary>Moves to the step before, through the T that led from there to here: r ← Tᵀr, S ← ST.</summary>
    public void Retreat(ReadOnlySpan<double> transition)
    {
        Dense.Multiply(_score, transition, _scratch, 1, states, states);
        _scratch.AsSpan(0, states).CopyTo(_score);
        Dense.Multiply(_rows, transition, _spare, _count, states, states);
        (_rows, _spare) = (_spare, _rows);
    }

    private Span<double> Row(int k) => _rows.AsSpan(k * states, states);

    /// <summary>Cuts S to at most one row a state, by Gram-Schmidt on its columns. Pivoting keeps small rows accurate.</summary>
    private void Compress()
    {
        int kept = 0;
        for (; kept < states; kept++)
        {
            Span<double> squares = _scratch.AsSpan(0, states);
            squares.Clear();
            for (int k = 0; k < _count; k++)
            {
                ReadOnlySpan<double> row = Row(k);
                for (int i = 0; i < states; i++)
                    squares[i] += row[i] * row[i];
            }

            int pivot = 0;
            for (int i = 1; i < states; i++)
                pivot = squares[i] > squares[pivot] ? i : pivot;
            if (squares[pivot] < 1e-300)
                break;

            double inverse = 1 / Math.Sqrt(squares[pivot]);
            Span<double> result = _spare.AsSpan(kept * states, states);
            result.Clear();
            for (int k = 0; k < _count; k++)
                Dense.AddScaled(result, Row(k)[pivot] * inverse, Row(k));
            for (int k = 0; k < _count; k++)
            {
                Dense.AddScaled(Row(k), -Row(k)[pivot] * inverse, result);
                Row(k)[pivot] = 0;
            }
        }

        (_rows, _spare, _count) = (_spare, _rows, kept);
    }
}
