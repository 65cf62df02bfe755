namespace CtsFast.Carma;

/// <summary>
/// The steps of a smoother for the unit-variance process U, in one basis of the state. Forward it is a Kalman filter.
/// Backward it carries de Jong's r and N, which hold what the later data say: a target whose covariance with the filtered
/// state is g gains gᵀr in its mean, and loses gᵀNg of its variance. Target 0 is U, and the others are its components.
/// </summary>
internal unsafe interface ISmoothingForm
{
    /// <summary>The length of a gain g.</summary>
    int Width { get; }

    /// <summary>The length of what <see cref="Advance"/> records.</summary>
    int TransitionLength { get; }

    /// <summary>The length of what <see cref="Save"/> writes.</summary>
    int StateLength { get; }

    void Save(Span<double> state);

    void Load(ReadOnlySpan<double> state);

    /// <summary>Moves the filter on, and records the transition.</summary>
    void Advance(double gap, double* transition);

    /// <summary>A target's filtered mean and variance, and its gain.</summary>
    (double Mean, double Variance) Look(int target, double* gain);

    /// <summary>Takes in an observation of U, given U's gain, the innovation v and its variance F.</summary>
    void Observe(double* gain, double innovation, double variance, double noiseVariance);

    /// <summary>gᵀr and gᵀNg.</summary>
    (double Shift, double Reduction) Weigh(double* gain);

    /// <summary>
    /// Steps back over an observation. With K = g/F it returns e = v/F − Kᵀr and D = 1/F + KᵀNK: all the other points
    /// predict this one with the error e/D and the variance 1/D.
    /// </summary>
    (double Error, double Precision) Absorb(double* gain, double innovation, double variance);

    /// <summary>r ← Tᵀr, N ← TᵀNT.</summary>
    void Retreat(double* transition);
}
