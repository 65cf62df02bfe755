using System.Numerics;

namespace CtsFast.Carma;

internal ref partial struct DiagonalFilter
{
    /// <summary>Copies out a one-column filter: p states, p gains, and the triangle of S.</summary>
    public readonly void SaveState(Span<Complex> state)
    {
        _states.CopyTo(state);
        _gain.CopyTo(state[_gain.Length..]);
        _explained.CopyTo(state[(2 * _gain.Length)..]);
    }

    public readonly void LoadState(ReadOnlySpan<Complex> state)
    {
        state[.._gain.Length].CopyTo(_states);
        state.Slice(_gain.Length, _gain.Length).CopyTo(_gain);
        state[(2 * _gain.Length)..].CopyTo(_explained);
    }
}

internal ref partial struct StandardFilter
{
    /// <summary>Copies out a one-column filter: p states, and the p × p root.</summary>
    public readonly void SaveState(Span<double> state)
    {
        _states.CopyTo(state);
        _root.CopyTo(state[_order..]);
    }

    public readonly void LoadState(ReadOnlySpan<double> state)
    {
        state[.._order].CopyTo(_states);
        state[_order..].CopyTo(_root);
        Look();
    }
}
