using System.Diagnostics;

namespace IonoHil.Benchmarks;

internal static class Timing
{
    /// <summary>The best and the median of repeated runs, after a second's warm-up for the optimising compiler.</summary>
    public static (double BestMs, double MedianMs) Of(Action work, int runs)
    {
        for (long start = Stopwatch.GetTimestamp(); Stopwatch.GetElapsedTime(start).TotalSeconds < 1;)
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
