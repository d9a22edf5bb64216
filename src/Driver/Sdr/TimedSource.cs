using System.Diagnostics;
using IonoHil.Core;
using IonoHil.Core.Recordings;
using IonoHil.Driver.Dechirp;

namespace IonoHil.Driver.Sdr;

/// <summary>Indexes a radio's samples by their time stamps, so that a loss shifts nothing that follows it.</summary>
internal sealed class TimedSource(IRadioInput input, long startNs, string name) : IWidebandSource
{
    // The first samples are due up to a second after the stream is started.
    private const double PatienceS = 2, FirstPatienceS = 3;

    private (long TimeNs, long Index)? anchor;
    private long next = long.MinValue;

    public Stretch Read(float[][] buffers, CancellationToken cancellation)
    {
        long began = Stopwatch.GetTimestamp();
        double patienceS = next > 0 ? PatienceS : FirstPatienceS;
        do
        {
            cancellation.ThrowIfCancellationRequested();
            if (input.Read(buffers) is not { Samples: > 0 } block)
            {
                continue;
            }

            // Stamps may lie half a sample off the start's grid, where rounding would jitter. The first block's grid is exact.
            anchor ??= (block.TimeNs, Samples(block.TimeNs - startNs));
            long index = anchor.Value.Index + Samples(block.TimeNs - anchor.Value.TimeNs);
            next = index >= next ? index + block.Samples : throw new DeviceException($"{name}: its time stamps went backwards.");
            if (next > 0)
            {
                int early = (int)Math.Max(0, -index);
                foreach (float[] buffer in early > 0 ? buffers : [])
                {
                    buffer.AsSpan((2 * early)..(2 * block.Samples)).CopyTo(buffer);
                }

                return new(index + early, block.Samples - early);
            }
        }
        while (Stopwatch.GetElapsedTime(began).TotalSeconds < patienceS);

        throw new DeviceException(
            $"{name} sent no samples for {patienceS} s. Check its cable and power, or lower the sample rate.");
    }

    private long Samples(long spanNs) => (long)Math.Round(Math.Clamp(spanNs * 1e-9, -1e6, 1e6) * input.Tuning.SampleRateHz);
}
