namespace IonoHil.Compare.Inference;

internal static class Concurrent
{
    /// <summary>Set on a thread that is already one of several, where splitting further would only add overhead.</summary>
    [ThreadStatic]
    private static bool isWorker;

    public static void For(int count, Action<int> run)
    {
        if (count == 1 || isWorker || Environment.ProcessorCount == 1)
        {
            for (int i = 0; i < count; i++)
            {
                run(i);
            }

            return;
        }

        OnAllCores(count, run);
    }

    /// <summary>Runs a job whose own parts all stay on this thread.</summary>
    public static T Alone<T>(Func<T> job)
    {
        (bool before, isWorker) = (isWorker, true);
        try
        {
            return job();
        }
        finally
        {
            isWorker = before;
        }
    }

    /// <summary>Runs independent jobs on all cores, keeping their order so that no result depends on timing.</summary>
    public static TResult[] Each<T, TResult>(IEnumerable<T> jobs, Func<T, TResult> run)
    {
        T[] all = [.. jobs];
        var results = new TResult[all.Length];
        For(all.Length, i => results[i] = run(all[i]));
        return results;
    }

    private static void OnAllCores(int count, Action<int> run) =>
        Parallel.For(0, count, new() { MaxDegreeOfParallelism = Environment.ProcessorCount }, i => Alone(() =>
        {
            run(i);
            return i;
        }));
}
