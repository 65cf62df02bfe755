using System.Buffers;
using System.Runtime.ExceptionServices;
using System.Text.Json;
using CtsFast.IO;

namespace CtsFast.Operations;

/// <summary>
/// Answers lines until they end or the job is cancelled, and then saves the state. A read cannot be cancelled, so the
/// lines have a thread of their own, which a cancellation leaves behind.
/// </summary>
internal sealed class StreamRun(
    Job job, OnlineFilter filter, PointReader points, string source, string? statePath, int? saveEvery)
{
    /// <summary>How long a cancellation waits for the last answer to be written. Its reader may have stalled.</summary>
    private const int PatienceMilliseconds = 300;

    private readonly Lock _filterLock = new();
    private readonly Lock _answerLock = new();
    private readonly ArrayBufferWriter<byte> _line = new();
    private readonly StreamAnswers _kept = new(hasBands: !filter.Model.Bands.IsEmpty, hasAlarms: filter.Robust is not null);
    private readonly bool _hasAlarms = filter.Robust is not null;
    private long _answered;
    private long _refused;
    private long _unsaved;
    private TimeUnit? _unitOfDates;

    public StreamResponse Run()
    {
        var ended = new TaskCompletionSource();
        ExceptionDispatchInfo? failure = null;
        var reader = new Thread(() =>
        {
            try
            {
                AnswerAll();
            }
#pragma warning disable CA1031 // It is thrown again on the calling thread.
            catch (Exception cause)
#pragma warning restore CA1031
            {
                failure = ExceptionDispatchInfo.Capture(cause);
            }

            ended.SetResult();
        });
        reader.IsBackground = true;
        reader.Start();
        try
        {
            ended.Task.Wait(job.Cancellation);
        }
        finally
        {
            if (_answerLock.TryEnter(PatienceMilliseconds))
                _answerLock.Exit();
            Save();
        }

        failure?.Throw();
        if (_refused > 0 && _answered == 0)
            throw new UsageException(
                $"No line of {source} could be used. Send lines such as '12.5,0.3', a time and a value.", "unreadable");
        if (_refused > 0)
            job.Note("refusedLines", $"Refused {Phrases.Count(_refused, "line")} of {_answered + _refused}.");
        return _kept.Describe(State(), _answered, _refused);
    }

    private void AnswerAll()
    {
        using var json = new Utf8JsonWriter(_line, JsonOutput.Options);
        while (true)
        {
            try
            {
                if (points.Next() is not { } point)
                    return;

                Answer(json, point);
                _answered++;
            }
            catch (Exception refusal) when (refusal is InvalidInputException or ComputationException)
            {
                _refused++;
                Notice cause = Notice.Of(refusal);
                job.Warn(cause.Code, $"{source}, line {points.Line}: {cause.Text}");
                json.WriteStartObject();
                json.WriteNumber("line"u8, points.Line);
                json.WriteString("refused"u8, cause.ToString(job.Spelling));
                EndLine(json);
            }

            if (_unsaved >= saveEvery)
                Save();
        }
    }

    private void Answer(Utf8JsonWriter json, StreamPoint point)
    {
        lock (_answerLock)
        {
            OnlineUpdate update = Score(point);
            if (job.Options.Answers is null)
            {
                _kept.Add(point, update);
                return;
            }

            json.WriteStartObject();
            json.WriteTime(point.Axis, point.Time);
            if (!filter.Model.Bands.IsEmpty)
                json.WriteString("band"u8, point.Band);
            json.WriteFinite("predicted", update.Predicted);
            json.WriteFinite("sd", update.Sd);
            json.WriteFinite("z", update.Z);
            json.WriteFinite("logLikelihood", update.LogLikelihood);
            if (_hasAlarms)
                json.WriteString("alarm"u8, StreamAnswers.Name(update.Alarm));
            if (update.Alarm == Alarm.Shift)
                json.WriteFinite("shift", filter.GetShift(point.Band));
            EndLine(json);
        }
    }

    private OnlineUpdate Score(StreamPoint point)
    {
        lock (_filterLock)
        {
            job.Cancellation.ThrowIfCancellationRequested();
            if (filter.LatestTime is { } last && point.Time < last && (point.Axis.IsDates || point.Axis.IsAges))
            {
                string cause = $"The time {point.Axis.Format(point.Time)} comes before the last one, {point.Axis.Format(last)}.";
                throw new InvalidInputException(InputProblem.EarlierTime, cause, "Send the points in order.");
            }

            OnlineForecast forecast = filter.ForecastWithRegressors(point.Time, point.Regressors, point.Band);
            double sd = Math.Sqrt(forecast.ObservationVariance + (point.Error * point.Error));
            if (point.Value is not { } value)
                return new OnlineUpdate(forecast.Mean, sd, double.NaN, filter.LogLikelihood);

            points.RefuseUndeclaredCode(value, forecast.Mean, Math.Sqrt(forecast.ObservationVariance + filter.Model.Variance));
            OnlineUpdate update = filter.AddWithRegressors(point.Time, value, point.Regressors, point.Error, point.Band);
            _unsaved++;
            if (point.Axis.IsDates)
                _unitOfDates = point.Axis.Unit;
            return update;
        }
    }

    private void EndLine(Utf8JsonWriter json)
    {
        json.WriteEndObject();
        json.Flush();
        json.Reset();
        _line.Write("\n"u8);
        job.Options.Answers?.Write(_line.WrittenSpan);
        _line.ResetWrittenCount();
        job.Options.Answers?.Flush();
    }

    /// <summary>A model that records no unit takes that of the dates that its state has counted.</summary>
    private OnlineState State()
    {
        OnlineState state = filter.GetState();
        return state.Under(state.Model.WithTimeUnit(_unitOfDates ?? state.Model.GetTimeUnit()));
    }

    private void Save()
    {
        if (statePath is null)
            return;

        lock (_filterLock)
        {
            OnlineStateFile.Save(State(), statePath);
            _unsaved = 0;
        }
    }
}
