using IonoHil.Core;
using IonoHil.Core.Recordings;
using static System.FormattableString;

namespace IonoHil.Driver.Acquisition;

/// <summary>A range of frequencies.</summary>
internal readonly record struct FrequencyBand(double LowMhz, double HighMhz)
{
    private const int MostShown = 6;

    /// <summary>When a sweep is in each band.</summary>
    public static Stretch[] Frames(IEnumerable<FrequencyBand> bands, Sweep sweep, BeatFormat format)
    {
        long Frame(double mhz) => (long)Math.Round(Math.Clamp(sweep.TimeSAt(mhz), 0, sweep.DurationS) * format.SampleRateHz);
        return [.. bands.Select(band => Stretch.Between(Frame(band.LowMhz), Frame(band.HighMhz))).Where(part => part.Count > 0)];
    }

    /// <summary>Such as "2-3.5, 3.8-7 MHz".</summary>
    public static string Describe(IReadOnlyList<FrequencyBand> bands) =>
        string.Join(", ", bands.Take(MostShown).Select(band => Invariant($"{band.LowMhz:0.####}-{band.HighMhz:0.####}")))
        + (bands.Count > MostShown ? Invariant($" MHz and {bands.Count - MostShown} more") : " MHz");
}

/// <summary>The sweep that is wanted. Nothing is transmitted unless <paramref name="Transmit"/> is set.</summary>
internal sealed record SweepRequest(Sweep Sweep, bool Transmit)
{
    /// <summary>The transmitter's drive, as a share of the generator's full amplitude.</summary>
    public double Level { get; init; } = 1;

    /// <summary>Where the transmitter must stay silent. A generator that cannot mute refuses the sweep.</summary>
    public IReadOnlyList<FrequencyBand> Muted { get; init; } = [];

    /// <summary>The drive goes through the loop-back relay to the receiver, and the amplifier stays off.</summary>
    public bool LoopBack { get; init; }

    /// <summary>How far the oscillator runs above the transmitter. Only a generator with two outputs heeds it.</summary>
    public double OffsetHz { get; init; }
}

/// <summary>
/// Makes the transmitted sweep and the receiver's oscillator. Every failure is a <see cref="DeviceException"/>.
/// </summary>
internal interface ISweepGenerator : IDisposable
{
    /// <summary>What the device says it is.</summary>
    string Description { get; }

    /// <summary>What there is to say against the sweep that was last prepared, so far.</summary>
    IReadOnlyList<string> Warnings => [];

    /// <summary>The offset that the last prepared sweep really has.</summary>
    double OffsetHz => 0;

    /// <summary>
    /// If not, it holds a carrier from <see cref="Arm"/> to the sweep's start, and from its end to <see cref="Stop"/>.
    /// </summary>
    bool IsSilentOutsideSweep => false;

    /// <summary>Programs a sweep without radiating, and returns the one that the device will really make.</summary>
    Sweep Prepare(SweepRequest request, CancellationToken cancellation);

    /// <summary>Does what must come just before <see cref="Start"/>. From here on the start frequency may be radiated.</summary>
    void Arm()
    {
    }

    /// <summary>Starts the prepared sweep, and returns as soon as it has begun.</summary>
    void Start();

    /// <summary>Throws if the device has gone or has given up the sweep. Called for each second of samples.</summary>
    void Check(CancellationToken cancellation);

    /// <summary>Switches the outputs off, in any state and in bounded time. Throws if the device does not confirm it.</summary>
    void Stop();
}
