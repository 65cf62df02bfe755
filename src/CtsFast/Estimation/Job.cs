using System.Runtime.CompilerServices;
using System.Runtime.ExceptionServices;

namespace CtsFast.Estimation;

/// <summary>
/// The result of an async method that waits for a <see cref="Scheduler"/>, and its builder. Unlike a task it never changes
/// thread and captures no context: whoever awaits it goes on at once when it ends, so the order of all work is fixed.
/// </summary>
[AsyncMethodBuilder(typeof(Job<>))]
internal sealed class Job<T> : INotifyCompletion
{
    private T? _result;
    private ExceptionDispatchInfo? _failure;
    private Action? _resume, _waiting;

    public bool IsCompleted { get; private set; }

    public Job<T> Task => this;

    public static Job<T> Create() => new();

    public Job<T> GetAwaiter() => this;

    public void OnCompleted(Action continuation) => _waiting += continuation;

    public T GetResult()
    {
        _failure?.Throw();
        return IsCompleted ? _result! : throw new InvalidOperationException("The job has not ended.");
    }

#pragma warning disable CA1822 // The compiler calls these on the instance.
    public void Start<TMachine>(ref TMachine machine)
        where TMachine : IAsyncStateMachine => machine.MoveNext();

    public void SetStateMachine(IAsyncStateMachine _)
    {
    }
#pragma warning restore CA1822

    public void AwaitOnCompleted<TAwaiter, TMachine>(ref TAwaiter awaiter, ref TMachine machine)
        where TAwaiter : INotifyCompletion
        where TMachine : IAsyncStateMachine => awaiter.OnCompleted(_resume ??= ((IAsyncStateMachine)machine).MoveNext);

    public void AwaitUnsafeOnCompleted<TAwaiter, TMachine>(ref TAwaiter awaiter, ref TMachine machine)
        where TAwaiter : ICriticalNotifyCompletion
        where TMachine : IAsyncStateMachine => throw new NotSupportedException("A job can wait only for trials and jobs.");

    public void SetResult(T result)
    {
        _result = result;
        Complete();
    }

    public void SetException(Exception failure)
    {
        _failure = ExceptionDispatchInfo.Capture(failure);
        Complete();
    }

    private void Complete()
    {
        Action? waiting = _waiting;
        (IsCompleted, _resume, _waiting) = (true, null, null);
        waiting?.Invoke();
    }
}
