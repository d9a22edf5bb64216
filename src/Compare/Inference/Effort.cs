using System.Runtime.CompilerServices;

namespace IonoHil.Compare.Inference;

/// <summary>Counts the samples that a job fits. That stands for time, but is the same on every machine.</summary>
internal static class Effort
{
    /// <summary>Drawing a profile and solving for a step cost about what so many samples do.</summary>
    private const int OverheadSamples = 90;

    private static readonly AsyncLocal<StrongBox<long>?> Tally = new();

    /// <summary>Runs a job, and counts what it spends on any thread.</summary>
    public static (T Result, long Samples) Of<T>(Func<T> job)
    {
        StrongBox<long> own = Tally.Value = new();
        try
        {
            return (job(), own.Value);
        }
        finally
        {
            Tally.Value = null;
        }
    }

    public static void Spend(Samples samples)
    {
        if (Tally.Value is { } tally)
        {
            Interlocked.Add(ref tally.Value, samples.Count + OverheadSamples);
        }
    }
}
