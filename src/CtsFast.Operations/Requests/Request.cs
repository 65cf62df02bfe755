namespace CtsFast.Operations;

/// <summary>
/// One call of a verb, with its data and options. A request does not copy its lists and arrays, so leave them as they are
/// while it runs. It may be run again, and by several threads at once, unless it reads a stream.
/// </summary>
public abstract class Request
{
    private protected Request()
    {
    }

    /// <summary>The spelling of the <see cref="RequestBuilder"/> that made and checked it; null for a typed request.</summary>
    internal OptionSpelling? Spelling { get; set; }

    /// <summary>The options that were given by name, even at their defaults. Empty for a typed request.</summary>
    internal string[] GivenNames { get; set; } = [];

    /// <summary>Reads a request from a JSON object whose keys are the names of the tool's flags, without their dashes.</summary>
    /// <param name="verb">The verb's name, such as "fit" or "sde fit".</param>
    /// <param name="json">The options, such as <c>{"data": {"time": [0, 1, 3], "value": [5, 6, 8]}, "order": 1}</c>.</param>
    /// <param name="allowFiles">Whether it may name files to read and write. Never allow that of a stranger's text.</param>
    /// <exception cref="RequestException">The verb, the text or an option is wrong.</exception>
    public static Request FromJson(string verb, string json, bool allowFiles = false) =>
        new RequestBuilder(Verb.Of(verb)).AddJson(json, allowFiles).Build();

    /// <summary>Does the work, on the calling thread and on as many others as the options allow.</summary>
    /// <param name="options">Who is told of notes, warnings and progress; null for nobody.</param>
    /// <param name="cancellationToken">Stops the work, and any that the response does later to draw its charts or report.</param>
    /// <exception cref="RequestException">The options, the data or a model cannot be used, or have no finite answer.</exception>
    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    public Response Run(RunOptions? options = null, CancellationToken cancellationToken = default)
    {
        OptionSpelling spelling = Spelling ?? ((option, value) => AsProperty(GetVerb(), option, value));
        var job = new Job(GetVerb(), spelling, options ?? new RunOptions(), cancellationToken);
        return job.Guard(() =>
        {
            if (Spelling is null)
                OptionValues.Check(this, spelling);
            cancellationToken.ThrowIfCancellationRequested();
            Response response = Respond(job);
            response.Job = job;
            return response;
        });
    }

    internal abstract Verb GetVerb();

    internal abstract void ListValues(OptionValues values);

    private protected abstract Response Respond(Job job);
}

/// <summary>A request whose response has a known type.</summary>
/// <typeparam name="TResponse">The type of its response.</typeparam>
public abstract class Request<TResponse> : Request
    where TResponse : Response
{
    private protected Request()
    {
    }

    /// <inheritdoc cref="Request.Run"/>
    public new TResponse Run(RunOptions? options = null, CancellationToken cancellationToken = default) =>
        (TResponse)base.Run(options, cancellationToken);
}
