using System.Numerics.Tensors;
using IonoHil.Core;
using IonoHil.Core.Recordings;
using IonoHil.Driver.Acquisition;
using IonoHil.Driver.Dechirp;
using static System.FormattableString;

namespace IonoHil.Driver.Sdr;

/// <summary>A wideband radio as both generator and receiver. Both streams start at one time on the radio's own clock.</summary>
internal sealed class SdrSounder : ISweepGenerator, IBeatReceiver
{
    // Time for the start commands and the first samples to reach the radio, and for the rig to get ready after Prepare.
    private const long Millisecond = 1_000_000, LeadNs = 300 * Millisecond, LeastLeadNs = 50 * Millisecond;
    private const long ScheduledLeadNs = 1000 * Millisecond;

    private readonly IRadio radio;
    private readonly RadioSettings settings;
    private readonly StationClock clock;
    private readonly List<string> warnings = [];
    private DechirpPlan plan;
    private IRadioInput? input;
    private DechirpPipeline? pipeline;
    private ChirpTransmitter? transmitter;
    private RadioTime? time;
    private long? scheduledNs, startNs;
    private bool stuck, disposed;

    /// <summary>
    /// Tunes for a sweep at once, so that a radio that cannot hold it fails here. It owns the radio if it succeeds.
    /// </summary>
    public SdrSounder(IRadio radio, RadioSettings settings, Sweep sweep, int channels, StationClock clock)
    {
        (this.radio, this.settings, this.clock) = (radio, settings, clock);
        using IRadioInput trial = radio.OpenInput(settings.TuningFor(sweep), channels);
        plan = Plan(trial.Tuning, sweep, channels);
    }

    public string Description => radio.Description;

    string IBeatReceiver.Description => Invariant(
        $"{plan.Channels} × {plan.SampleRateHz / 1e6:0.######} MS/s at {plan.CentreHz / 1e6:0.######} MHz");

    public BeatFormat Format => plan.Format;

    public bool StartsWithSweep => true;

    public StartTime? StartedAt => startNs is { } ns ? new(ChirpSchedule.FromUnixNs(ns), time?.Source) : null;

    public string? TimeQuality => time?.Quality;

    /// <summary>What there is to say against the tuning.</summary>
    public IReadOnlyList<string> Warnings => warnings;

    /// <summary>With a schedule, this waits until a second before the next chirp.</summary>
    public Sweep Prepare(SweepRequest request, CancellationToken cancellation)
    {
        Close();
        (startNs, scheduledNs) = (null, null);
        time = radio.Synchronise(clock, cancellation);
        RadioTuning wanted = settings.TuningFor(request.Sweep);
        input = radio.OpenInput(wanted, plan.Channels);
        plan = Plan(input.Tuning, request.Sweep, plan.Channels);
        pipeline = new(plan);
        if (request.Transmit)
        {
            transmitter = new(radio.OpenOutput(wanted), request);

            // A chirp that left the band would fold back into it, on frequencies that nobody has checked against the licence.
            CheckHolds(transmitter.Tuning, request.Sweep);
        }

        if (settings.Schedule is { } schedule && !request.LoopBack)
        {
            WaitFor((scheduledNs = schedule.NextStartNs(request.Sweep, radio.TimeNs + ScheduledLeadNs)).Value, cancellation);
        }

        return request.Sweep;
    }

    /// <summary>Returns up to a second before the first sample, whose time is <see cref="StartedAt"/>.</summary>
    void ISweepGenerator.Start()
    {
        long nowNs = radio.TimeNs;
        startNs = scheduledNs ?? ((nowNs + LeadNs) / Millisecond * Millisecond);
        if (startNs - nowNs < LeastLeadNs)
        {
            throw new DeviceException($"{Description}: the computer was too late for the chirp's start. Is it overloaded?");
        }

        transmitter?.Start(startNs.Value);
    }

    public void Check(CancellationToken cancellation) => transmitter?.Check();

    void ISweepGenerator.Stop()
    {
        ChirpTransmitter? running = transmitter;
        transmitter = null;
        try
        {
            running?.Stop();
        }
        finally
        {
            stuck |= running is { IsIdle: false };
        }
    }

    Sweep IBeatReceiver.Prepare(Sweep sweep, CancellationToken cancellation) =>
        pipeline is not null && sweep == plan.Sweep ? sweep : Prepare(new(sweep, Transmit: false), cancellation);

    void IBeatReceiver.Start()
    {
        if (startNs is null)
        {
            ((ISweepGenerator)this).Start();
        }

        input!.Start(startNs!.Value);
        pipeline!.Start(new TimedSource(input, startNs.Value, Description));
    }

    public BeatBlock Read(Span<float> values, CancellationToken cancellation)
    {
        transmitter?.Check();
        BeatBlock block = pipeline!.Read(values, cancellation);
        return block == default ? throw new DeviceException($"{Description}: the sweep is over.")
            : block.Frames == 0 || TensorPrimitives.IsFiniteAll<float>(values[..(2 * plan.Channels * block.Frames)]) ? block
            : throw new DeviceException($"{Description} sent samples that are not numbers.");
    }

    IReadOnlyList<string> IBeatReceiver.Stop()
    {
        pipeline?.Dispose();
        string[] said = [.. warnings, .. pipeline?.Warnings ?? []];
        stuck |= pipeline is { IsIdle: false };
        if (pipeline is not { IsIdle: false })
        {
            input?.Dispose();
        }

        (pipeline, input) = (null, null);
        return said;
    }

    /// <summary>
    /// A radio in whose driver a thread is stuck stays open: closing it under that thread would crash the program.
    /// </summary>
    public void Dispose()
    {
        Close();
        if (!stuck && !disposed)
        {
            disposed = true;
            radio.Dispose();
        }
    }

    private void Close()
    {
        try
        {
            ((ISweepGenerator)this).Stop();
        }
        catch (DeviceException)
        {
            // Whoever ran the sweep has stopped it and been told. This is only the last try.
        }

        ((IBeatReceiver)this).Stop();
    }

    private void WaitFor(long chirpNs, CancellationToken cancellation)
    {
        for (long nowNs = radio.TimeNs, leftNs; (leftNs = chirpNs - ScheduledLeadNs - nowNs) > 10 * Millisecond;)
        {
            radio.Wait(TimeSpan.FromTicks(Math.Min(leftNs, ScheduledLeadNs) / 100), cancellation);
            nowNs = radio.TimeNs is var next && next > nowNs
                ? next
                : throw new DeviceException($"{Description}: its clock has stopped.");
        }
    }

    private DechirpPlan Plan(RadioTuning tuning, Sweep sweep, int channels)
    {
        CheckHolds(tuning, sweep);
        warnings.Clear();
        warnings.AddRange(radio.Objections(tuning));
        if (settings.SampleRateHz is { } wantedHz && Math.Abs((tuning.SampleRateHz / wantedHz) - 1) > 1e-6)
        {
            warnings.Add(
                Invariant($"The radio runs at {tuning.SampleRateHz / 1e6:0.######} MS/s, not {wantedHz / 1e6:0.######}."));
        }

        if (RadioSettings.Reach(tuning, sweep) > RadioSettings.FlatBand + 0.01)
        {
            warnings.Add(
                "The sweep reaches the edge of the radio's band, where amplitudes fall unless a loop-back corrects them.");
        }

        return new(sweep, tuning.SampleRateHz, tuning.CentreHz, channels);
    }

    private void CheckHolds(RadioTuning tuning, Sweep sweep)
    {
        if (!(RadioSettings.Reach(tuning, sweep) < 0.5))
        {
            throw new DeviceException(
                Invariant($"{Description} gives {tuning.SampleRateHz / 1e6:0.###} MS/s at {tuning.CentreHz / 1e6:0.###} MHz, ")
                + Invariant($"which does not hold {sweep.StartMhz} to {sweep.StopMhz} MHz. Check its range, and [sdr]."));
        }
    }
}
