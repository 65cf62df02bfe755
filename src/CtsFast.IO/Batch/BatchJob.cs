using System.Collections.Concurrent;
using System.Diagnostics;
using CtsFast.Batch;

namespace CtsFast.IO;

/// <summary>One run of any <see cref="BatchWork"/>, from paths through the journal to the output and its record.</summary>
internal sealed class BatchJob
{
    private const double SecondsBetweenReports = 0.1;

    private readonly Stopwatch _clock = Stopwatch.StartNew();
    private readonly BatchWork _work;
    private readonly string _output;
    private readonly BatchOptions _options;
    private readonly Journal _journal;
    private readonly CancellationToken _cancellation;
    private long _resumed;
    private string? _firstFailure;

    private BatchJob(BatchWork work, string output, BatchOptions options, Journal journal, CancellationToken cancellation)
    {
        _work = work;
        _output = output;
        _options = options;
        _journal = journal;
        _cancellation = cancellation;
    }

    public static BatchProgress Run(
        BatchWork work,
        IReadOnlyList<string> paths,
        Func<Stream> standardInput,
        string output,
        BatchOptions options,
        CancellationToken cancellation)
    {
        if (options.Shard < 0 || options.Shard >= options.ShardCount)
        {
            string cause = $"There is no shard {options.Shard} of {options.ShardCount}.";
            throw InvalidInputException.About("shard", cause, "Count the shards from 0.");
        }

        string extension = ResultFile.ExtensionOf(output);
        AtomicFile.Check(output);
        using var journal = new Journal(output);
        var job = new BatchJob(work, output, options, journal, cancellation);
        var input = new BatchInput(paths, standardInput, options.NameOfInput, journal.ScratchPath, cancellation);
        ResultFile.RefuseAsOutput(output, input.Files.Select(file => file.Path));
        BatchColumn[] columns = [.. BatchColumn.Leading, .. work.Columns];
        var run = new RunRecord(extension, work.Settings, columns, input.Fingerprint, options.Shard, options.ShardCount);
        return job.Run(input, run with { IsPacked = extension == ResultFile.Parquet });
    }

    private BatchProgress Run(BatchInput input, RunRecord run)
    {
        RunRecord? state = _options.Resume ? Journal.StateOf(_output) : null;
        if (_options.Resume && FindFinished(run, state) is { } finished)
        {
            _journal.Discard();
            _work.Note(NoteKind.Resumed, $"{_output} is already complete.");
            long rows = finished.Rows;
            return new BatchProgress { Rows = rows, Failed = finished.Failed, Resumed = rows, Expected = rows };
        }

        bool areTables = _work.AreTables(input, _cancellation);
        run = Begin(run, state);
        while (true)
        {
            var feed = new BatchFeed(_work, input, areTables, run, _journal.ScratchPath + "ids");
            FitAll(feed, run);
            if (!feed.FoundRepeat)
                return Finish(run with { Series = feed.Count, Rows = _journal.Rows, Failed = _journal.Failed });

            _work.Note(
                NoteKind.Regrouped, "The rows are not grouped by id, so they are all read into memory. Sort them to spare that.");
            run = run with { Regrouped = true };
            _journal.Start(run);
            (_resumed, _firstFailure) = (0, null);
        }
    }

    /// <summary>The record of a complete output of this run. Refuses to resume any other run.</summary>
    private RunRecord? FindFinished(RunRecord run, RunRecord? state)
    {
        RunRecord? finished = File.Exists(_output) ? RunRecord.Load(_output + RunRecord.Suffix) : null;
        if ((state ?? finished) is { } earlier && Difference(earlier, run) is { } difference)
        {
            throw new InvalidFileException(
                FileProblem.CannotResume,
                $"{_output} cannot be resumed: it was begun with {difference}. " +
                $"Repeat that call, or leave out {BatchOptions.ResumeOption} to start again.");
        }

        return finished is not null && Difference(finished, run) is null && finished.Describes(_output, _cancellation)
            ? finished
            : null;
    }

    private static Sentence? Difference(RunRecord earlier, RunRecord run) =>
        earlier.DifferenceFrom(run)
        ?? (earlier.Shard == run.Shard ? null : Sentence.Of($"another shard ({earlier.Shard}, not {run.Shard})"));

    private RunRecord Begin(RunRecord run, RunRecord? state)
    {
        if (state is null)
        {
            if (_journal.HasState)
            {
                _work.Note(
                    NoteKind.RunDropped,
                    $"Dropped an unfinished run of {_output}. {BatchOptions.ResumeOption} would have continued it.");
            }

            _journal.Start(run);
            return run;
        }

        _journal.Recover(state, _cancellation);
        _resumed = _journal.Rows;
        _work.Note(NoteKind.Resumed, $"Resuming after {Phrases.Count(_resumed, "row")}.");
        if (state.Version != run.Version)
            _work.Note(NoteKind.Resumed, $"The run was begun by CtsFast {state.Version}, whose last digits may differ.");

        return state;
    }

    private void FitAll(BatchFeed feed, RunRecord run)
    {
        if (run.Extension == ResultFile.Csv && _journal.IsEmpty)
            _journal.Append(CsvRows.Header(run.Columns), 0, 0);

        var spare = new ConcurrentStack<BatchRows>();
        BatchRows Fit(BatchItem[] group, CancellationToken stop)
        {
            BatchRows rows = spare.TryPop(out BatchRows? used) ? used : new BatchRows(run, _work.Spelling);
            _work.Fit(group, rows, stop);
            return rows;
        }

        double nextReport = SecondsBetweenReports;
        try
        {
            foreach (BatchRows rows in BatchRunner.Run(feed.Items(_resumed, _cancellation), Fit, _work.Threads, _cancellation))
            {
                if (feed.FoundRepeat)
                    return;

                _journal.Append(rows.Bytes, rows.Count, rows.Failed);
                _firstFailure ??= rows.FirstFailure;
                rows.Clear();
                spare.Push(rows);
                if (_options.Progress is not null && _clock.Elapsed.TotalSeconds >= nextReport)
                {
                    _options.Progress(Progress(feed.ExpectedRows(_cancellation)));
                    nextReport = _clock.Elapsed.TotalSeconds + SecondsBetweenReports;
                }
            }
        }
        catch (InvalidFileException) when (_journal.Rows == 0)
        {
            _journal.Discard();
            throw;
        }
    }

    // The state goes last, so that a run that is ended anywhere in here is either resumed or found complete.
    private BatchProgress Finish(RunRecord run)
    {
        bool movable = run.Extension != ResultFile.Parquet && new FileInfo(_output).LinkTarget is null;
        _journal.Close(toDisk: movable);
        if (movable)
        {
            (run with { Output = Checksum.OfFile(_journal.RowsPath, _cancellation) }).Save(_output + RunRecord.Suffix);
            if (!OperatingSystem.IsWindows() && File.Exists(_output))
                File.SetUnixFileMode(_journal.RowsPath, File.GetUnixFileMode(_output));

            File.Move(_journal.RowsPath, _output, overwrite: true);
        }
        else
        {
            (string form, run) = (run.JournalForm, run with { IsPacked = false });
            try
            {
                ResultFile.Write(_output, run, [_journal.RowsPath], form, _journal.ScratchPath + "output", _cancellation);
            }
            catch (InvalidFileException failure) when (failure.InnerException is IOException cause)
            {
                throw new IOException(cause.Message, failure);
            }
        }

        _journal.Discard();
        return Progress(_journal.Rows);
    }

    private BatchProgress Progress(long? expected) => new()
    {
        Rows = _journal.Rows,
        Failed = _journal.Failed,
        Resumed = _resumed,
        Expected = expected is { } rows ? Math.Max(rows, _journal.Rows) : null,
        Elapsed = _clock.Elapsed,
        FirstFailure = _firstFailure,
    };
}
