using System.Diagnostics;
using IonoHil.Core;
using IonoHil.Core.Recordings;
using IonoHil.Driver.Dechirp;

namespace IonoHil.Driver.Sdr;

/// <summary>Indexes the samples of a radio without time stamps by counting them.</summary>
internal sealed class CountedSource(IRadioInput input, string name) : IWidebandSource
{
    private const double PatienceS = 3;

    private long next;

    /// <summary>How often samples were lost. Nothing says how many, so the indices do not show it.</summary>
    public int Losses { get; private set; }

    public Stretch Read(float[][] buffers, CancellationToken cancellation)
    {
        for (long began = Stopwatch.GetTimestamp(); Stopwatch.GetElapsedTime(began).TotalSeconds < PatienceS;)
        {
            cancellation.ThrowIfCancellationRequested();
            RadioBlock block = input.Read(buffers);
            Losses += block.Overflowed ? 1 : 0;
            if (block.Samples > 0)
            {
                next += block.Samples;
                return new(next - block.Samples, block.Samples);
            }
        }

        throw new DeviceException(
            $"{name} sent no samples for {PatienceS} s. Check its cable and power, or lower the sample rate.");
    }
}
