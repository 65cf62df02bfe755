namespace CtsFast;

/// <summary>
/// A term exp(−Cτ)·(A·cos Dτ + B·sin Dτ) of an autocovariance, as celerite's ComplexTerm. With B = D = 0 it is a RealTerm.
/// </summary>
/// <param name="A">The term's share of the variance, which may be negative.</param>
/// <param name="B">The weight of the sine.</param>
/// <param name="C">The rate of decay, above zero.</param>
/// <param name="D">The angular frequency.</param>
public sealed record CeleriteTerm(double A, double B, double C, double D);
