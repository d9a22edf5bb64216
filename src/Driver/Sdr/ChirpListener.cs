using IonoHil.Core;
using IonoHil.Core.Recordings;
using IonoHil.Driver.Acquisition;
using IonoHil.Driver.Dechirp;
using IonoHil.Driver.Search;
using static System.FormattableString;

namespace IonoHil.Driver.Sdr;

/// <summary>A radio without time stamps, which waits for another station's chirp and follows it through its own band.</summary>
internal sealed class ChirpListener : IBeatReceiver
{
    /// <summary>An RTL-SDR loses samples above this.</summary>
    private const double UsualRateHz = 2.4e6;

    /// <summary>Sounders repeat at least this often.</summary>
    private const double UsualPeriodS = 900;

    /// <summary>A chirp is followed this long, or until it has been silent this long, before its line is taken.</summary>
    private const double EnoughS = 1.5, GoneS = 0.3;

    /// <summary>The samples that are held meanwhile, in all channels: 130 MB.</summary>
    private const int MostHeld = 1 << 24, BlockSamples = 1 << 15;

    /// <summary>Within this share of the station file's rate, that is known better than a short track gives it.</summary>
    private const double SameRateShare = 0.002;

    private readonly IRadio radio;
    private readonly RadioSettings settings;
    private readonly StationClock clock;
    private readonly BeatFormat wide;
    private DechirpPlan plan;
    private IRadioInput? input;
    private Backlog? source;
    private DechirpPipeline? pipeline;
    private bool stuck;

    /// <summary>
    /// Tunes at once, so that a radio that holds none of the sweep fails here. It owns the radio if it succeeds.
    /// </summary>
    public ChirpListener(IRadio radio, RadioSettings settings, Sweep sweep, int channels, StationClock clock)
    {
        (this.radio, this.settings, this.clock) = (radio, settings, clock);
        double[] ratesHz = [.. radio.SampleRatesHz.Order()];
        Wanted = new(
            settings.SampleRateHz ?? ratesHz.LastOrDefault(rateHz => rateHz <= UsualRateHz, ratesHz.FirstOrDefault(UsualRateHz)),
            settings.TuningFor(sweep).CentreHz);
        using IRadioInput trial = radio.OpenInput(Wanted, channels);
        var (rateHz, centreHz) = trial.Tuning;
        wide = new(rateHz, channels, IsComplex: true);
        Band = DechirpPlan.InBand(sweep, wide, centreHz) ?? throw new DeviceException(
            Invariant(
                $"{radio.Description} gives {rateHz / 1e6:0.###} MS/s at {centreHz / 1e6:0.###} MHz, which holds under 0.1 MHz ")
            + "of the sweep. Check its range, and [sdr].");
        plan = new(Band, rateHz, centreHz, channels);
    }

    public RadioTuning Wanted { get; }

    /// <summary>The part of the sweep that it spans.</summary>
    public Sweep Band { get; }

    public string Description =>
        Invariant($"{wide.Channels} × {wide.SampleRateHz / 1e6:0.######} MS/s at {plan.CentreHz / 1e6:0.######} MHz");

    public BeatFormat Format => plan.Format;

    public bool StartsWithSweep => true;

    public StartTime? StartedAt { get; private set; }

    /// <summary>Waits for a chirp.</summary>
    public Sweep Prepare(Sweep sweep, CancellationToken cancellation)
    {
        Stop();
        input = radio.OpenInput(Wanted, wide.Channels);
        input.Start(null);
        source = new(new(input, radio.Description));
        var (heard, fromS) = Await(source, cancellation);
        bool isShort = heard.LengthS < Band.DurationS / 2;
        bool isStated = Math.Abs((heard.RateHzS / 1e3 / Band.RateKhzS) - 1) < SameRateShare;
        heard = isShort && isStated ? heard with { RateHzS = Band.RateKhzS * 1e3 } : heard;
        (plan, source.Origin) = DechirpPlan.From(
            Band with { RateKhzS = heard.RateHzS / 1e3 }, fromS + heard.TimeSAt((Band.StartMhz * 1e6) - plan.CentreHz),
            source.Held.Peek().Index.Start / wide.SampleRateHz, wide, plan.CentreHz);
        StartedAt = new(clock.GetUtcNow()
            .AddSeconds((source.Origin - source.Held.Last().Index.End) / wide.SampleRateHz), clock.Status.Source);
        pipeline = plan.Sweep.StopMhz > plan.Sweep.StartMhz ? new(plan)
            : throw new DeviceException($"{Description}: the chirp that was heard lies outside the station's sweep.");
        pipeline.Start(source);
        return plan.Sweep;
    }

    public RecordingInfo Amend(RecordingInfo info) =>
        info with { Zero = RangeZero.Sought, Warnings = [.. info.Warnings.Except([SweepRecorder.OnlyListened])] };

    /// <summary>The stream runs already.</summary>
    public void Start()
    {
    }

    public BeatBlock Read(Span<float> values, CancellationToken cancellation) =>
        pipeline!.Read(values, cancellation) is var block && block != default ? block
            : throw new DeviceException($"{radio.Description}: the sweep is over.");

    public IReadOnlyList<string> Stop()
    {
        pipeline?.Dispose();
        IReadOnlyList<string> said = pipeline?.Warnings ?? [];
        stuck |= pipeline is { IsIdle: false };
        (stuck ? null : input)?.Dispose();
        (pipeline, input, source) = (null, null, null);
        return said;
    }

    /// <summary>
    /// A radio in whose driver a thread is stuck stays open: closing it under that thread would crash the program.
    /// </summary>
    public void Dispose()
    {
        Stop();
        (stuck ? null : radio)?.Dispose();
    }

    /// <summary>
    /// The chirp, and the time in the stream from which its search ran. A loss of samples begins the search afresh.
    /// </summary>
    private (HeardChirp Heard, double FromS) Await(Backlog backlog, CancellationToken cancellation)
    {
        double limitS = (settings.Schedule?.PeriodS ?? UsualPeriodS) + Band.DurationS;
        double heldS = Math.Min(2 * EnoughS, MostHeld / wide.Channels / wide.SampleRateHz);
        (ChirpSearch search, double fromS) = (new(wide.SampleRateHz, wide.Channels), 0);
        float[][] buffers = [.. Enumerable.Range(0, wide.Channels).Select(_ => new float[2 * BlockSamples])];
        for (Stretch read = default; read.End < limitS * wide.SampleRateHz;)
        {
            read = backlog.Live.Read(buffers, cancellation);
            if (backlog.Live.Losses > backlog.KnownLosses)
            {
                (search, fromS, backlog.KnownLosses) =
                    (new(wide.SampleRateHz, wide.Channels), read.Start / wide.SampleRateHz, backlog.Live.Losses);
                backlog.Held.Clear();
            }

            backlog.Held.Enqueue((read, Array.ConvertAll(buffers, buffer => buffer[..(2 * (int)read.Count)])));
            while (read.End - backlog.Held.Peek().Index.End > heldS * wide.SampleRateHz)
            {
                backlog.Held.Dequeue();
            }

            search.Add(buffers, (int)read.Count);
            if (search.Best is { } heard && (heard.LengthS > EnoughS || search.SilenceS > GoneS))
            {
                return (heard, fromS);
            }
        }

        throw new DeviceException(
            Invariant($"{radio.Description} heard no chirp at {Band.StartMhz:0.##} to {Band.StopMhz:0.##} MHz in {limitS:0} s."));
    }

    /// <summary>The samples that were held during the search, and then the radio's.</summary>
    private sealed class Backlog(CountedSource live) : IWidebandSource
    {
        public CountedSource Live => live;

        public Queue<(Stretch Index, float[][] Channels)> Held { get; } = [];

        public int KnownLosses { get; set; }

        /// <summary>The sample that is given the index 0.</summary>
        public long Origin { get; set; }

        public Stretch Read(float[][] buffers, CancellationToken cancellation)
        {
            while (true)
            {
                var (index, channels) = Held.TryDequeue(out var block) ? block : (live.Read(buffers, cancellation), buffers);
                if (live.Losses > KnownLosses)
                {
                    throw new DeviceException(
                        "The radio lost samples, and without time stamps the rest cannot be placed. Lower the sample rate.");
                }

                if (index.End > Origin)
                {
                    int skipped = (int)Math.Max(0, Origin - index.Start);
                    for (int channel = 0; channel < buffers.Length; channel++)
                    {
                        channels[channel].AsSpan((2 * skipped)..(2 * (int)index.Count)).CopyTo(buffers[channel]);
                    }

                    return Stretch.Between(index.Start + skipped - Origin, index.End - Origin);
                }
            }
        }
    }
}
