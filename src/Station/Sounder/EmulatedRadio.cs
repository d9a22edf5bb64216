using IonoHil.Compare;
using IonoHil.Core;
using IonoHil.Driver;
using IonoHil.Emulator;

namespace IonoHil.Station;

/// <summary>Joins the SDR driver to the emulated sky, in place of SoapySDR, whose modules would have to be compiled.</summary>
/// <param name="station">The sky, the receiver's faults and the time.</param>
/// <param name="sweep">The chirp of the other station, which is on the air if there is a schedule and this one is silent.</param>
/// <param name="schedule">When that chirp passes.</param>
internal sealed class EmulatedRadio(EmulatedStation station, Sweep sweep, ChirpSchedule? schedule) : IRadio
{
    private long offsetNs;
    private RadioBurst? burst;

    public string Description => "software-defined radio";

    public long TimeNs => offsetNs + (long)(station.Clock.NowS * 1e9);

    public bool IsTransmitting => burst?.IsOn ?? false;

    public RadioTime Synchronise(StationClock clock, CancellationToken cancellation)
    {
        offsetNs += ChirpSchedule.UnixNs(clock.GetUtcNow()) - TimeNs;
        return new(clock.Status.Source, clock.Status.Quality);
    }

    public void Wait(TimeSpan time, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        station.Clock.ReachAsync(station.Clock.NowS + time.TotalSeconds, cancellation).GetAwaiter().GetResult();
    }

    public IRadioInput OpenInput(RadioTuning wanted, int channels) => new Input(this, wanted);

    public IRadioOutput OpenOutput(RadioTuning wanted) => new Output(this, wanted);

    public void Dispose() => burst?.End();

    private (WidebandSky Sky, IWidebandSignal Signal) OnAir(RadioTuning tuning, long startNs)
    {
        var (model, reception) = station.NextCapture();
        WidebandSky sky = new(model, reception with { SampleRateHz = tuning.SampleRateHz }, tuning.CentreHz);
        if (burst is not null)
        {
            return (sky, burst);
        }

        if (schedule is null)
        {
            RadioBurst silence = new();
            silence.End();
            return (sky, silence);
        }

        // Worked out apart from the driver's schedule, so that a mistake there cannot cancel.
        double rateHzS = sweep.RateKhzS * 1e3, passedHz = (schedule.OffsetMhz ?? sweep.StartMhz) * 1e6;
        double sincePassedS = (double)((startNs / 1e9m) % (decimal)schedule.PeriodS) - schedule.OffsetS;
        double aheadS = Math.IEEERemainder(sincePassedS + ((passedHz - (sweep.StartMhz * 1e6)) / rateHzS), schedule.PeriodS);
        return (sky, new DistantChirp(
            tuning.SampleRateHz, (sweep.StartMhz * 1e6) + (rateHzS * aheadS) - tuning.CentreHz, rateHzS));
    }

    private void Reach(long timeNs) =>
        station.Clock.ReachAsync((timeNs - offsetNs) / 1e9, CancellationToken.None).GetAwaiter().GetResult();

    private sealed class Input(EmulatedRadio radio, RadioTuning tuning) : IRadioInput
    {
        private (WidebandSky Sky, IWidebandSignal Signal) air;
        private float[] slice = [];
        private long startNs, next;

        public RadioTuning Tuning => tuning;

        public void Start(long timeNs)
        {
            (startNs, air) = (timeNs, radio.OnAir(tuning, timeNs));
            slice = new float[2 * air.Sky.SliceSamples];
        }

        public RadioBlock Read(float[][] buffers)
        {
            int at = 0;
            for (; at + slice.Length <= buffers[0].Length && air.Signal.TryTake(slice); at += slice.Length)
            {
                air.Sky.Hear(slice, buffers, at);
            }

            RadioBlock block = new(at / 2, TimeOf(next));
            radio.Reach(TimeOf(next += block.Samples));
            return block;
        }

        public void Dispose()
        {
        }

        private long TimeOf(long sample) => startNs + (long)Math.Round(sample * 1e9 / tuning.SampleRateHz);
    }

    private sealed class Output(EmulatedRadio radio, RadioTuning tuning) : IRadioOutput
    {
        private readonly RadioBurst burst = new();

        public RadioTuning Tuning => tuning;

        public void Start(long timeNs) => radio.burst = burst;

        public int Write(ReadOnlySpan<float> samples) => burst.TryWrite(samples) ? samples.Length / 2 : 0;

        public void End() => burst.End();

        public void Dispose()
        {
            burst.End();
            radio.burst = null;
        }
    }
}
