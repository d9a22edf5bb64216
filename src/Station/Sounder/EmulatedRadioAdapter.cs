using IonoHil.Core;
using IonoHil.Driver.Acquisition;
using IonoHil.Driver.Dechirp;
using IonoHil.Driver.Sdr;
using IonoHil.Emulator;
using IonoHil.Emulator.Radio;

namespace IonoHil.Station.Sounder;

/// <summary>Joins the SDR driver to the emulated radio, in place of SoapySDR, whose modules would have to be compiled.</summary>
internal sealed class EmulatedRadioAdapter(EmulatedStation station, Sweep sweep, ChirpSchedule? schedule) : IRadio
{
    private readonly EmulatedRadio radio = new(
        station, schedule is null ? null : new(sweep, schedule.PeriodS, schedule.OffsetS, schedule.OffsetMhz ?? sweep.StartMhz));

    public string Description => "software-defined radio";

    public long TimeNs => radio.TimeNs;

    public RadioTime Synchronise(StationClock clock, CancellationToken cancellation)
    {
        radio.TimeNs = ChirpSchedule.UnixNs(clock.GetUtcNow());
        return new(clock.Status.Source, clock.Status.Quality);
    }

    public void Wait(TimeSpan time, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        radio.Wait(time, cancellation);
    }

    public IRadioInput OpenInput(RadioTuning wanted, int channels) => new Input(radio, wanted, sweep);

    public IRadioOutput OpenOutput(RadioTuning wanted) => new Output(radio, wanted);

    public void Dispose() => radio.Burst?.End();

    private sealed class Input(EmulatedRadio radio, RadioTuning tuning, Sweep sweep) : IRadioInput
    {
        private Func<float[][], (int Samples, long TimeNs)>? read;

        public RadioTuning Tuning => tuning;

        public void Start(long? timeNs) => read = timeNs is { } ns
            ? radio.Listen(tuning.SampleRateHz, tuning.CentreHz, ns)
            : radio.ListenUntimed(tuning.SampleRateHz, tuning.CentreHz, sweep.RateKhzS * 1e3);

        public RadioBlock Read(float[][] buffers) =>
            read?.Invoke(buffers) is var (samples, timeNs) ? new(samples, timeNs) : default;

        public void Dispose()
        {
        }
    }

    private sealed class Output(EmulatedRadio radio, RadioTuning tuning) : IRadioOutput
    {
        private readonly RadioBurst burst = new();

        public RadioTuning Tuning => tuning;

        public void Start(long timeNs) => radio.Burst = burst;

        public int Write(ReadOnlySpan<float> samples) => burst.TryWrite(samples) ? samples.Length / 2 : 0;

        public void End() => burst.End();

        public void Dispose()
        {
            burst.End();
            radio.Burst = null;
        }
    }
}
