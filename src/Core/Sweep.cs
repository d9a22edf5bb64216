namespace IonoHil.Core;

/// <summary>A rising linear frequency sweep.</summary>
/// <param name="StartMhz">The frequency at time zero.</param>
/// <param name="StopMhz">The frequency at the end.</param>
/// <param name="RateKhzS">The sweep rate.</param>
public sealed record Sweep(double StartMhz, double StopMhz, double RateKhzS)
{
    /// <summary>How long the sweep takes.</summary>
    public double DurationS => TimeSAt(StopMhz);

    /// <summary>Ranges that it jumps over in no time, rising.</summary>
    internal IReadOnlyList<(double FromMhz, double ToMhz)> Skipped { get; init; } = Array.Empty<(double, double)>();

    /// <summary>Beat frequency per km of virtual height: 2μ/c.</summary>
    internal double BeatHzPerKm => 2 * RateKhzS * 1e3 / Plasma.LightSpeedKmS;

    internal double TimeSAt(double frequencyMhz)
    {
        double sweptMhz = frequencyMhz - StartMhz;
        for (int i = 0; i < Skipped.Count; i++)
        {
            sweptMhz -= Math.Clamp(frequencyMhz, Skipped[i].FromMhz, Skipped[i].ToMhz) - Skipped[i].FromMhz;
        }

        return sweptMhz * 1e3 / RateKhzS;
    }

    internal double FrequencyMhzAt(double timeS)
    {
        double frequencyMhz = StartMhz + (RateKhzS * 1e-3 * timeS);
        for (int i = 0; i < Skipped.Count && frequencyMhz > Skipped[i].FromMhz; i++)
        {
            frequencyMhz += Skipped[i].ToMhz - Skipped[i].FromMhz;
        }

        return frequencyMhz;
    }
}
