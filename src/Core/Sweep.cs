namespace IonoHil.Core;

/// <summary>A rising linear frequency sweep.</summary>
/// <param name="StartMhz">The frequency at time zero.</param>
/// <param name="StopMhz">The frequency at the end.</param>
/// <param name="RateKhzS">The sweep rate.</param>
public sealed record Sweep(double StartMhz, double StopMhz, double RateKhzS)
{
    /// <summary>How long the sweep takes.</summary>
    public double DurationS => (StopMhz - StartMhz) * 1e3 / RateKhzS;

    /// <summary>Beat frequency per km of virtual height: 2μ/c.</summary>
    internal double BeatHzPerKm => 2 * RateKhzS * 1e3 / Plasma.LightSpeedKmS;

    internal double TimeSAt(double frequencyMhz) => (frequencyMhz - StartMhz) * 1e3 / RateKhzS;

    internal double FrequencyMhzAt(double timeS) => StartMhz + (RateKhzS * 1e-3 * timeS);
}
