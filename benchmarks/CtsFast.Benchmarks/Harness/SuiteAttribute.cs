namespace CtsFast.Benchmarks;

/// <summary>Marks a class of benchmarks that build/bench runs by this name. Its constructor does the set-up.</summary>
[AttributeUsage(AttributeTargets.Class)]
internal sealed class SuiteAttribute(string name) : Attribute
{
    public string Name => name;
}
