using IonoHil.Driver.Acquisition;
using IonoHil.Driver.Sdr;
using static System.FormattableString;

namespace IonoHil.Driver.Soapy;

/// <summary>A radio behind SoapySDR. Drivers round or ignore settings without a word, so each one is read back.</summary>
internal sealed class SoapyRadio(SoapyDevice device, RadioSettings settings) : IRadio
{
    private const double GainStepDb = 1, N200ClockHz = 100e6;

    private readonly SoapyClock hardwareClock = new(device, settings);

    private int inputs;

    public string? WhyUntimed => hardwareClock.WhyUntimed;

    public IReadOnlyList<double> SampleRatesHz => device.SampleRatesHz();

    public string Description => device.Name;

    public long TimeNs => hardwareClock.TimeNs;

    /// <summary>
    /// A USRP N2x0 decimates by two half-band filters where it can, and does not undo the droop of what is left.
    /// </summary>
    public IEnumerable<string> Objections(RadioTuning tuning) =>
        IsModel("N2", "USRP2") && Math.Round(N200ClockHz / tuning.SampleRateHz) is > 2 and var ratio && ratio % 4 != 0
            ? [Invariant($"At {tuning.SampleRateHz / 1e6:0.###} MS/s this radio loses 4 dB or more towards the band's edges. ")
                + "Take a rate that goes into 100 MS/s a multiple of four times, or calibrate through the loop."]
            : [];

    public RadioTime Synchronise(StationClock clock, CancellationToken cancellation) => hardwareClock.Set(clock, cancellation);

    public void Wait(TimeSpan time, CancellationToken cancellation) => SoapyClock.Sleep(time, cancellation);

    public IRadioInput OpenInput(RadioTuning wanted, int channels)
    {
        Require(SoapyApi.Rx, channels, "receive", " List one antenna, or on a USRP name both inputs with rx_subdev in device.");
        hardwareClock.ChooseSources();
        inputs = channels;
        IReadOnlyList<string> ports = settings.ReceiveAntennas;
        for (int channel = 0; channel < channels; channel++)
        {
            string? port = ports.Count == 0 ? null : ports[Math.Min(channel, ports.Count - 1)];
            Set(SoapyApi.Rx, (nuint)channel, wanted, port, settings.ReceiveGainDb);
        }

        // Read only now, because channels may share an oscillator or a clock.
        RadioTuning first = Tuning(SoapyApi.Rx, 0), last = Tuning(SoapyApi.Rx, (nuint)channels - 1);
        return first == last
            ? new SoapyInput(device, first, channels)
            : throw device.Error("does not tune its two channels alike");
    }

    public IRadioOutput OpenOutput(RadioTuning wanted)
    {
        Require(SoapyApi.Tx, 1, "transmit", "");
        Set(SoapyApi.Tx, 0, wanted, settings.TransmitAntenna, settings.TransmitGainDb);

        // A B210 refuses two receive channels with one transmit channel.
        int outputs = IsModel("B2") ? Math.Max(inputs, 1) : 1;
        if (outputs == 2)
        {
            Set(SoapyApi.Tx, 1, wanted, null, settings.TransmitGainDb);
        }

        return new SoapyOutput(device, Tuning(SoapyApi.Tx, 0), outputs);
    }

    public void Dispose() => device.Dispose();

    private bool IsModel(params string[] starts) =>
        starts.Any(start => device.Name.StartsWith(start, StringComparison.OrdinalIgnoreCase));

    private void Require(int direction, int channels, string kind, string advice)
    {
        if (device.Checked(SoapyApi.GetNumChannels(device.Handle, direction), "count its channels") is var found
            && found < (nuint)channels)
        {
            throw device.Error(
                $"has {found} {kind} {(found == 1 ? "channel" : "channels")}, and the station needs {channels}.{advice}");
        }
    }

    private void Set(int direction, nuint channel, RadioTuning tuning, string? antenna, double? gainDb)
    {
        nint handle = device.Handle;
        device.Checked(SoapyApi.SetSampleRate(handle, direction, channel, tuning.SampleRateHz), "set its sample rate");
        device.Checked(SoapyApi.SetFrequency(handle, direction, channel, tuning.CentreHz + settings.ConverterHz, 0), "tune");
        if (antenna is not null)
        {
            device.Checked(SoapyApi.SetAntenna(handle, direction, channel, antenna), $"choose the port {antenna}");
            if (device.Text(SoapyApi.GetAntenna(handle, direction, channel), "name its port") is var port && port != antenna)
            {
                throw device.Error($"uses the port {port}, not {antenna}");
            }
        }

        // Automatic gain would level the very amplitudes that are measured.
        if (direction == SoapyApi.Rx && SoapyApi.HasGainMode(handle, direction, channel) != 0)
        {
            device.Checked(SoapyApi.SetGainMode(handle, direction, channel, 0), "switch off its automatic gain");
        }

        if (gainDb is { } wantedDb)
        {
            device.Checked(SoapyApi.SetGain(handle, direction, channel, wantedDb), "set its gain");
            double foundDb = device.Checked(SoapyApi.GetGain(handle, direction, channel), "read its gain");
            if (!(Math.Abs(foundDb - wantedDb) <= GainStepDb))
            {
                throw device.Error(Invariant($"has a gain of {foundDb:0.#} dB, not {wantedDb:0.#}"));
            }
        }
    }

    private RadioTuning Tuning(int direction, nuint channel) => new(
        device.Checked(SoapyApi.GetSampleRate(device.Handle, direction, channel), "read its sample rate"),
        device.Checked(SoapyApi.GetFrequency(device.Handle, direction, channel), "read its frequency") - settings.ConverterHz);
}
