using IonoHil.Driver.Acquisition;

namespace IonoHil.Driver.Sdr;

internal readonly record struct RadioTuning(double SampleRateHz, double CentreHz);

/// <summary>What set a radio's clock, and how far it can be trusted.</summary>
internal sealed record RadioTime(string Source, string Quality)
{
    public override string ToString() => $"{Source}, {Quality}";
}

/// <summary>What one read gave. Without samples, nothing came in time or the radio overflowed.</summary>
internal readonly record struct RadioBlock(int Samples, long TimeNs, bool Overflowed = false);

/// <summary>A wideband radio. Every failure is a <see cref="Core.DeviceException"/>.</summary>
internal interface IRadio : IDisposable
{
    string Description { get; }

    /// <summary>Why its streams cannot start on its own clock, to complete "It"; null if they can.</summary>
    string? WhyUntimed => null;

    /// <summary>The sample rates that it names; none if it takes any.</summary>
    IReadOnlyList<double> SampleRatesHz => [];

    /// <summary>What there is to say against a tuning on this model.</summary>
    IEnumerable<string> Objections(RadioTuning tuning) => [];

    /// <summary>Its own clock, as Unix time once it has been set.</summary>
    long TimeNs { get; }

    /// <summary>Sets the clock. This takes a few seconds where it must wait for pulses.</summary>
    RadioTime Synchronise(StationClock clock, CancellationToken cancellation);

    /// <summary>Lets some of its time pass.</summary>
    void Wait(TimeSpan time, CancellationToken cancellation);

    /// <summary>Opens an idle stream of coherent channels, tuned as near as the radio can.</summary>
    IRadioInput OpenInput(RadioTuning wanted, int channels);

    /// <summary>Opens an idle stream, which radiates nothing until it is written to.</summary>
    IRadioOutput OpenOutput(RadioTuning wanted);
}

internal interface IRadioInput : IDisposable
{
    /// <summary>As read back.</summary>
    RadioTuning Tuning { get; }

    /// <summary>Without a time it starts at once, and its samples need no stamps.</summary>
    void Start(long? timeNs);

    /// <summary>Fills a buffer for each channel with I then Q. Waits a fraction of a second at most.</summary>
    RadioBlock Read(float[][] buffers);
}

internal interface IRadioOutput : IDisposable
{
    /// <summary>As read back.</summary>
    RadioTuning Tuning { get; }

    /// <summary>Sets the time of the first sample.</summary>
    void Start(long timeNs);

    /// <summary>Returns how many samples it took, within a fraction of a second. Throws if any went out late.</summary>
    int Write(ReadOnlySpan<float> samples);

    /// <summary>Ends the burst. Throws if the radio does not confirm that within a few seconds.</summary>
    void End();
}
