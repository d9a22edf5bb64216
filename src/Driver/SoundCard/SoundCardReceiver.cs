using IonoHil.Core;
using IonoHil.Core.Recordings;
using IonoHil.Driver.Acquisition;
using IonoHil.Driver.Registry;
using static System.FormattableString;

namespace IonoHil.Driver.SoundCard;

/// <summary>The beat signal from a sound card. An overrun becomes a gap of the length that the clock gives.</summary>
internal sealed class SoundCardReceiver(string device, BeatFormat format, TimeProvider clock, Func<IPcmCapture>? open = null)
    : IBeatReceiver
{
    private const double RateTolerance = 0.005;

    // Frames come in bursts of up to a quarter of the card's buffer, so its count and the clock may differ by that much.
    private const double BurstS = 0.3;

    private static readonly TimeSpan SilenceLimit = TimeSpan.FromSeconds(3);

    private IPcmCapture? capture;
    private long started, lastRead, position;

    public static ReceiverKind Kind { get; } = new("sound-card", ["device"], keys =>
    {
        string device = keys.Text("device", "default");
        return host =>
        {
            host.Lock($"sound card {device}");
            return new SoundCardReceiver(device, host.Format, host.Clock);
        };
    });

    public string Description => $"sound card {device}";

    /// <summary>A card's converter and its USB link hold a few milliseconds, and Windows' mixer one period more.</summary>
    public double LatencyS => 0.02;

    public BeatFormat Format { get; private set; } = format;

    public Sweep Prepare(Sweep sweep, CancellationToken cancellation)
    {
        Dispose();
        capture = open?.Invoke()
            ?? (OperatingSystem.IsWindows() ? new WasapiCapture(device, Format) : new AlsaCapture(device, Format));
        if (!(Math.Abs((capture.SampleRateHz / Format.SampleRateHz) - 1) <= RateTolerance))
        {
            throw new DeviceException(Invariant(
                $"The sound card \"{device}\" runs at {capture.SampleRateHz:0.#} Hz; expected {Format.SampleRateHz:0.#} Hz."));
        }

        Format = Format with { SampleRateHz = capture.SampleRateHz };
        capture.Prepare();
        return sweep;
    }

    public void Start()
    {
        capture!.Start();
        started = lastRead = clock.GetTimestamp();
    }

    public BeatBlock Read(Span<float> values, CancellationToken cancellation)
    {
        int frames;
        while ((frames = capture!.Read(values)) == 0)
        {
            cancellation.ThrowIfCancellationRequested();
            if (clock.GetElapsedTime(lastRead) > SilenceLimit)
            {
                throw new DeviceException($"The sound card \"{device}\" has stopped giving samples.");
            }
        }

        BeatBlock block = new(frames);
        if (frames == IPcmCapture.Overrun)
        {
            capture.Prepare();
            capture.Start();
            block = new(
                0, Math.Max(1, (long)Math.Round(clock.GetElapsedTime(started).TotalSeconds * Format.SampleRateHz) - position));
        }

        position += block.Frames + block.LostFrames;
        lastRead = clock.GetTimestamp();
        return block;
    }

    public IReadOnlyList<string> Stop()
    {
        double clockS = clock.GetElapsedTime(started, lastRead).TotalSeconds, cardS = position / Format.SampleRateHz;
        bool offRate = position > 0 && Math.Abs(cardS - clockS) > BurstS + (RateTolerance * clockS);
        Dispose();
        return offRate
            ? [Invariant(
                $"The sound card gave {cardS:0.0} s of samples in {clockS:0.0} s. If its rate is wrong, so are the results.")]
            : [];
    }

    public void Dispose()
    {
        capture?.Dispose();
        (capture, position) = (null, 0);
    }
}
