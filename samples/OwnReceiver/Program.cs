// Sweeps with a station file's generator, and listens with a receiver of your own. This one makes up an echo from 250 km.
using IonoHil.Core;
using IonoHil.Station;

using Ionosonde ionosonde = Ionosonde.Open(args[0], new MadeUpReceiver());
IReadOnlyList<Echo> echoes = ionosonde.Sound().Echoes;
Console.WriteLine($"{echoes.Count} echoes from {echoes.Average(echo => echo.VirtualHeightKm):F0} km");

/// <summary>Two channels at 4000 samples a second, as the station file says.</summary>
internal sealed class MadeUpReceiver : ISampleSource
{
    private const double RateHz = 4000;

    private readonly Random noise = new(1);
    private double sweepHzS;
    private long frames;

    public double LatencyS => 0;

    public void Begin(Sweep sweep) => (sweepHzS, frames) = (1e3 * sweep.RateKhzS, 0);

    public int Read(Span<float> values, CancellationToken cancellation)
    {
        for (int i = 0; i < values.Length; i += 2)
        {
            // The beat is the chirp's rate times the delay. The echo rises through 250 km, as a real trace does.
            double timeS = frames++ / RateHz, phase = Math.Tau * sweepHzS * 2 * (240 + timeS) / 299_792.458 * timeS;
            values[i] = (float)((0.1 * Math.Cos(phase)) + (0.01 * (noise.NextDouble() - 0.5)));
            values[i + 1] = (float)((0.1 * Math.Sin(phase)) + (0.01 * (noise.NextDouble() - 0.5)));
        }

        return values.Length;
    }

    public void Finish()
    {
    }
}
