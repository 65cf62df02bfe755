namespace CtsFast;

/// <summary>Marks the exceptions that blame one input, here and in CtsFast.IO, so that a batch goes on past them.</summary>
internal interface IUnusableInput
{
    Notice Notice { get; }
}
