namespace CtsFast.GreyBox;

/// <summary>The largest model that is accepted.</summary>
internal static class Limits
{
    public const int TextLength = 1_000_000;
    public const int NameLength = 100;
    public const int Nesting = 100;
    public const int States = 200;
    public const int Outputs = 200;
    public const int Inputs = 1000;
    public const int Parameters = 1000;
    public const int Noises = 400;

    /// <summary>Refuses the token that would be one more than the most.</summary>
    public static void CheckRoom(int count, int most, string things, Token token)
    {
        if (count >= most)
            throw token.Fault($"the model has more than {most} {things}.", "Make it smaller.");
    }
}
