using IonoHil.Core;
using IonoHil.Driver.Acquisition;
using IonoHil.Driver.Sdr;
using IonoHil.Driver.Soapy;
using IonoHil.Emulator;
using IonoHil.Formats.Text;
using IonoHil.Station.Settings;
using static System.FormattableString;

namespace IonoHil.Station.Sounder;

/// <summary>A software-defined radio as both generator and receiver.</summary>
internal static class SdrRig
{
    private const string UsbDevices = "/sys/bus/usb/devices", EttusVendor = "2500";

    /// <param name="station">Has an [sdr] table.</param>
    /// <param name="clock">Follows GPS where the station has a [gps] table; its status says whether it does now.</param>
    /// <param name="emulated">Stands in for the radio and the sky; null for a real radio.</param>
    /// <param name="cancellation">Stops the wait for the radio.</param>
    public static (ISweepGenerator Generator, IBeatReceiver Receiver) Open(
        StationFile station, StationClock clock, EmulatedStation? emulated, CancellationToken cancellation = default)
    {
        var (radio, receiver) = Connect(station, clock, emulated, cancellation);
        return (receiver as ISweepGenerator ?? new NoGenerator(radio.Description), receiver);
    }

    /// <summary>Names the real radio, so that two programs never open it at once.</summary>
    public static string DeviceName(StationFile station) => $"sdr {Identity(station.Sdr?.Device ?? "")}";

    /// <summary>USRPs on USB, and the modules installed. No module is loaded, because some would search the network.</summary>
    public static IReadOnlyList<string> List()
    {
        if (!SoapyApi.IsInstalled)
        {
            return [.. UsbRadios(), $"SoapySDR is not installed; only an [sdr] station needs it. {SoapyDevice.InstallAdvice}"];
        }

        string[] modules = [.. SoapyDevice.Modules().Select(path => Path.GetFileNameWithoutExtension(path))
            .Select(name => name.StartsWith("lib", StringComparison.Ordinal) ? name[3..] : name)
            .Select(name => name.Replace("Support", "", StringComparison.Ordinal))];
        return
        [
            .. UsbRadios(),
            modules.Length == 0
                ? $"SoapySDR has no modules. {SoapyDevice.InstallAdvice}"
                : $"SoapySDR modules: {string.Join(", ", modules)}. `SoapySDRUtil --find` searches for radios with them.",
        ];
    }

    /// <summary>Checks the station's radio without transmitting. Nothing else has it open.</summary>
    public static IReadOnlyList<Finding> Check(StationFile station, CancellationToken cancellation = default)
    {
        List<Finding> findings = [];
        string subject = "Radio";
        try
        {
            StationClock clock = StationClock.Of(TimeProvider.System);
            var (radio, connected) =
                Connect(station, clock, station.Emulator is null ? null : Emulation.Create(station, clock), cancellation);
            using IBeatReceiver receiver = connected;
            RadioTuning tuning = (receiver as ChirpListener)?.Wanted ?? station.Sdr!.Radio.TuningFor(station.Sweep!);
            findings.Add(new(Health.Good, subject, $"{radio.Description}: {receiver.Description}"));
            findings.AddRange(((receiver as SdrSounder)?.Warnings ?? [])
                .Select(warning => new Finding(Health.Doubtful, subject, warning)));
            if (station.Transmitter.Enabled)
            {
                radio.OpenOutput(tuning).Dispose();
            }

            subject = "Radio's clock";
            findings.Add(receiver is ChirpListener { Band: var band }
                ? new(Health.Doubtful, subject, Invariant(
                    $"Not used. It waits for a chirp at {band.StartMhz:0.##} to {band.StopMhz:0.##} MHz, and needs its ground wave for heights."))
                : new(Health.Good, subject, radio.Synchronise(clock, cancellation).ToString()));
            subject = "Radio's levels";
            findings.AddRange(RadioLevels.Check(radio, tuning, receiver.Format.Channels, receiver is SdrSounder, cancellation));
        }
        catch (DeviceException failure)
        {
            findings.Add(new(Health.Failed, subject, failure.Message));
        }

        return findings;
    }

    private static (IRadio Radio, IBeatReceiver Receiver) Connect(
        StationFile station, StationClock clock, EmulatedStation? emulated, CancellationToken cancellation)
    {
        SdrTable table = station.Sdr ?? throw station.Missing("the table [sdr]");
        Sweep sweep = station.Sweep ?? throw station.Missing("the table [sweep]");
        int channels = StationProcessing.AzimuthsOf(station).Count;
        RadioSettings settings = table.Radio;
        IRadio radio = emulated is not null
            ? new EmulatedRadioAdapter(emulated, sweep, settings.Schedule)
            : new SoapyRadio(
                SoapyDevice.Open(table.Device ?? throw station.Missing("device in [sdr]"), table.ModulePath, cancellation),
                settings);
        try
        {
            if (settings.Searches || radio.WhyUntimed is not null)
            {
                return !station.Transmitter.Enabled ? (radio, new ChirpListener(radio, settings, sweep, channels, clock))
                    : throw new DeviceException(
                        $"{radio.Description} {radio.WhyUntimed ?? "is set to search"}, so it cannot send a timed "
                        + "chirp. With enabled = false in [transmitter] it listens for another station's.");
            }

            CheckTimed(station, settings, sweep, isEmulated: emulated is not null);
            return (radio, new SdrSounder(radio, settings, sweep, channels, clock));
        }
        catch
        {
            radio.Dispose();
            throw;
        }
    }

    private static void CheckTimed(StationFile station, RadioSettings settings, Sweep sweep, bool isEmulated)
    {
        if (RadioSettings.Reach(settings.TuningFor(sweep), sweep) >= 0.5)
        {
            throw new InputException(station.Path, null, "the sweep does not fit in sample_rate_hz around centre_mhz in [sdr].");
        }

        if (!isEmulated && !station.Transmitter.Enabled
            && settings is { Schedule: not null } and not { HasPulse: true, HasReference: true })
        {
            throw new InputException(station.Path, null, "listening to a timed chirp needs GPS as both time_source and "
                + "clock_source in [sdr]: each millisecond of error is 150 km of height. Without GPS, set search = true.");
        }
    }

    /// <summary>The arguments that tell one radio from another, as against those that set it up.</summary>
    private static string Identity(string arguments)
    {
        string[] pairs = [.. arguments.Split(',').Select(pair => pair.Replace(" ", "", StringComparison.Ordinal))
            .Order(StringComparer.Ordinal)];
        return pairs.FirstOrDefault(pair => pair.Split('=')[0] is "addr" or "serial") ?? string.Join(',', pairs);
    }

    private static IEnumerable<string> UsbRadios()
    {
        static string? Read(string folder, string name)
        {
            try
            {
                return Hints.Printable(File.ReadAllText(Path.Combine(folder, name)).Trim());
            }
            catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
            {
                return null;
            }
        }

        return from folder in Directory.Exists(UsbDevices) ? Directory.GetDirectories(UsbDevices) : []
               where Read(folder, "idVendor") == EttusVendor
               select $"{Read(folder, "product") ?? "USRP"} on USB, serial {Read(folder, "serial") ?? "unknown"}";
    }
}
