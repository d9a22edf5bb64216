namespace IonoHil.Compare;

internal static class Concurrent
{
    private static readonly ParallelOptions Cores = new() { MaxDegreeOfParallelism = Environment.ProcessorCount };

    /// <summary>Runs independent jobs on all cores, keeping their order so that no result depends on timing.</summary>
    public static TResult[] Each<T, TResult>(IEnumerable<T> jobs, Func<T, TResult> run)
    {
        T[] all = [.. jobs];
        var results = new TResult[all.Length];
        Parallel.For(0, all.Length, Cores, i => results[i] = run(all[i]));
        return results;
    }
}
