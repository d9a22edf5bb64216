using System.Diagnostics;

namespace IonoHil.Benchmarks;

internal static class Timing
{
    /// <summary>The best and the median of repeated runs, after a warm-up for the optimising compiler.</summary>
    public static (double BestMs, double MedianMs) Of(Action work, int runs, double warmUpS = 1)
    {
        for (long start = Stopwatch.GetTimestamp(); Stopwatch.GetElapsedTime(start).TotalSeconds < warmUpS;)
        {
            work();
        }

        double[] timesMs = new double[runs];
        for (int i = 0; i < runs; i++)
        {
            long start = Stopwatch.GetTimestamp();
            work();
            timesMs[i] = Stopwatch.GetElapsedTime(start).TotalMilliseconds;
        }

        Array.Sort(timesMs);
        return (timesMs[0], timesMs[runs / 2]);
    }
}
