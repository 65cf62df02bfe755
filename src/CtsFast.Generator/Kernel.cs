namespace CtsFast.Generator;

/// <summary>One unrolled kernel: a recorded step, in a loop over the points of a chunk.</summary>
internal sealed record Kernel(Width Width, int Order, bool HasMean, bool Backward)
{
    public string Name => $"{(Backward ? "Backward" : HasMean ? "ForwardWithMean" : "Forward")}{Order}In{Width.Lanes}";

    public string SwitchArm => $"({Order}{(Backward ? "" : HasMean ? ", true" : ", false")}) => {Name}(chunk),";

    public string Source()
    {
        // The head of the state, hᵀu and hᵀx, lies on the path from one division to the next.
        Place[] carried = Backward ? [] : [new("state", 0), new("state", 1)];
        var writer = new TapeWriter(Width, carried);
        writer.Write(StepRecorder.Record(Order, HasMean, Backward));

        string type = Width.Type;
        int entries = 2 * ((Order + 1) / 2), bytes = 8 * Width.Lanes;
        string start = Backward
            ? $"""
                nint last = chunk.Length - 1;
                {type}* adjoint = ({type}*)chunk.Adjoint, slopes = ({type}*)chunk.Slopes + (last * {entries + 2});
                end = slot - 1; slot += last;
                state = ({type}*)((byte*)state + (last * stateStep));
                innovation += last; variance += last; ones += last;
                """
            : $"""
                nint rowStep = chunk.RowStep;
                {type}* totals = ({type}*)chunk.Totals, inputs = ({type}*)chunk.Inputs;
                {type} c0 = state[0], c1 = state[1];
                """;
        string advance = Backward
            ? $"state = ({type}*)((byte*)state - stateStep); slot--; innovation--; variance--; ones--; slopes -= {entries + 2};"
            : $"""
                state = next; slot++; inputs += 2;{(HasMean ? " ones++;" : "")}
                innovation = ({type}*)((byte*)innovation + rowStep); variance = ({type}*)((byte*)variance + rowStep);
                """;

        // The tool is precompiled for 256 bits. Any other width has to be left to the JIT, which knows the processor.
        string compiled = Width.Lanes == 4 ? "" : " | MethodImplOptions.AggressiveOptimization";
        return $$"""
            [SkipLocalsInit, MethodImpl(MethodImplOptions.NoInlining{{compiled}})]
            private static bool {{Name}}(in LaneChunk chunk)
            {
            {{(writer.Spills == 0 ? "" : $"byte* room = stackalloc byte[{(writer.Spills + 1) * bytes}];")}}
            {{(writer.Spills == 0 ? "" : $"var spills = ({type}*)(((nint)room + {bytes - 1}) & -{bytes});")}}
            nint stateStep = chunk.StateStep;
            byte* slot = chunk.Slots, end = slot + chunk.Length;
            {{type}}* state = ({{type}}*)chunk.State, factors = ({{type}}*)chunk.Factors;
            {{type}}* transitions = ({{type}}*)chunk.Transitions, ones = ({{type}}*)chunk.MeanInnovations;
            {{type}}* innovation = ({{type}}*)chunk.Innovations, variance = ({{type}}*)chunk.Variances;
            {{start}}
            {{type}} {{string.Join(", ", Enumerable.Range(0, writer.Registers).Select(i => $"r{i}"))}};
            do
            {
                {{type}}* transition = transitions + ((nint)(*slot) * {{entries}});
                {{type}}* next = ({{type}}*)((byte*)state + stateStep);
                {{string.Join("\n    ", writer.Lines)}}
                {{advance}}
            }
            while (slot != end);
            return true;
            }

            """;
    }
}
