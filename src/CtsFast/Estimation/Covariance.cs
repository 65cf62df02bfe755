using CtsFast.Numerics;

namespace CtsFast.Estimation;

/// <summary>The covariance of some estimates: the inverse curvature of their negative log-likelihood.</summary>
/// <param name="Matrix">Row-major.</param>
/// <param name="Inflation">The largest factor by which correlation inflates a variance.</param>
internal sealed record Covariance(double[] Matrix, double Inflation)
{
    /// <summary>Inverts an n × n Hessian in place. Null if it is not positive definite.</summary>
    public static Covariance? FromHessian(double[] hessian, int n) =>
        Cholesky.Factor([.. hessian], n) ? FromInformation(hessian, n) : null;

    /// <summary>Inverts an n × n information matrix in place, with the least ridge that allows it.</summary>
    public static Covariance FromInformation(double[] information, int n) =>
        new(information, Cholesky.InvertInformation(information, n));
}
