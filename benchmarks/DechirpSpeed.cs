using System.Numerics;
using System.Runtime.Intrinsics;
using IonoHil.Core.Recordings;
using IonoHil.Driver.Dechirp;

namespace IonoHil.Benchmarks;

internal sealed class DechirpSpeed : IBenchmarkCommand
{
    private const double RateHz = 25e6;
    private const int Decimation = 625;

    public string Name => "dechirp";

    public string Description =>
        "25 MS/s by 625: one core's speed; then, unless 'speed' is given, the filter and the two-channel load.";

    public Task RunAsync(string[] args)
    {
        // 20 MB, so that the samples come from beyond the core's own caches.
        Random random = new(1);
        float[] samples = [.. Enumerable.Range(0, 2 * 4000 * Decimation).Select(_ => random.NextSingle() - 0.5f)];
        float[] beat = new float[2 * 4001];
        Dechirper dechirper = new(new(RateHz, -12e6, 100e3), Decimation);
        var (bestMs, medianMs) = Timing.Of(() => dechirper.Process(samples, beat), 200);
        int bits = Vector512.IsHardwareAccelerated ? 512 : 32 * Vector<float>.Count;
        Console.WriteLine($"{bits}-bit vectors: median {samples.Length / 2e3 / medianMs:F0} MS/s, "
            + $"best {samples.Length / 2e3 / bestMs:F0} MS/s (target 500)");
        if (args is ["speed"])
        {
            return Task.CompletedTask;
        }

        DechirpResponse response = new();
        double aliasDb = response.AliasDb(Enumerable.Range(-312, 625).Where(image => image != 0), 9);
        Console.WriteLine($"aliases {aliasDb:F1} dB (target -80), ripple {response.RippleDb(401):F4} dB (0.05), "
            + $"phase error after 300 s {response.PhaseErrorRad(300):E1} rad (0.01)");
        Stream(samples, 10, Decimation, paced: true);
        Stream(samples, 10, null, paced: true);
        Stream(samples, 20, Decimation, paced: false);
        Stream(samples, 200, Decimation, paced: false);
        return Task.CompletedTask;
    }

    private static void Stream(float[] samples, double durationS, int? decimation, bool paced)
    {
        DechirpPlan plan = new(new(1, 1 + (durationS / 10), 100), RateHz, 12.5e6, 2);
        plan = plan with { Decimation = decimation ?? plan.Decimation };
        float[] beat = new float[(int)(plan.Format.SampleRateHz / 10) * plan.Format.ValuesPerFrame];
        long before = GC.GetTotalAllocatedBytes(precise: true);
        using DechirpPipeline pipeline = new(plan);
        TimeSpan cpu = Environment.CpuUsage.TotalTime;
        pipeline.Start(new Copier(samples, paced));
        pipeline.Read(beat, CancellationToken.None);
        long running = GC.GetTotalAllocatedBytes(precise: true);
        while (pipeline.Read(beat, CancellationToken.None) != default)
        {
        }

        long after = GC.GetTotalAllocatedBytes(precise: true);
        Console.WriteLine($"two channels by {plan.Decimation}, {durationS} s {(paced ? "in real time" : "flat out")}: "
            + $"{100 * (Environment.CpuUsage.TotalTime - cpu).TotalSeconds / durationS:F1}% of a core (target 50), "
            + $"{(running - before) / 1e6:F0} MB at the start and {after - running} bytes after it");
    }

    /// <summary>Copies each block in, as a radio's driver would.</summary>
    private sealed class Copier(float[] samples, bool paced) : IWidebandSource
    {
        private readonly long began = TimeProvider.System.GetTimestamp();
        private long next;

        public Stretch Read(float[][] buffers, CancellationToken cancellation)
        {
            int count = buffers[0].Length / 2;
            while (paced && TimeProvider.System.GetElapsedTime(began).TotalSeconds < (next + count) / RateHz)
            {
                Thread.Sleep(1);
            }

            foreach (float[] buffer in buffers)
            {
                samples.AsSpan(2 * (int)(next % ((samples.Length / 2) - count)), buffer.Length).CopyTo(buffer);
            }

            next += count;
            return new(next - count, count);
        }
    }
}
