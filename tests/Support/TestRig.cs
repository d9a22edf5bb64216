using System.Text;
using IonoHil.Core;
using IonoHil.Core.Recordings;
using IonoHil.Emulator;
using IonoHil.Emulator.Ports;
using IonoHil.Sim;
using IonoHil.Station.Settings;
using IonoHil.Station.Sounder;

namespace IonoHil.Tests;

/// <summary>An emulated station of any kind, opened as `sound` opens it, whose generator's answers can be spoilt.</summary>
internal sealed class TestRig : ISerialDevice, IRecordingSink
{
    public const string Dds = "dds-sweeper", Afg = "afg-2125", Keysight = "33500b", Ad9910 = "ad9910", Sdr = "sdr";
    public const string Lines = "gpio = { board = 'ft232h', transmit_pin = 4, watchdog_pin = 5, loop_back_pin = 6";
    public const string Licensed = "enabled = true, licensed_bands_mhz = [[1, 20]]";
    public const string ShortSweep = "start_mhz = 5, stop_mhz = 5.5, rate_khz_s = 100";

    private readonly ISerialDevice instrument;

    public TestRig(string text, Func<IonosphereModel> sky = null)
    {
        Station = StationFile.Parse(text, "station.toml");
        Emulated = Emulation.Create(Station, TimeProvider.System, sky);
        Func<byte[], byte[]> bus = Emulated.Pins.Bus;
        (instrument, Emulated.Instrument) = (Emulated.Instrument, this);
        Emulated.Pins.Bus = sent =>
        {
            byte[] answer = Encoding.Latin1.GetBytes(Spoil(Encoding.Latin1.GetString(bus(sent))));
            Array.Resize(ref answer, sent.Length);
            return answer;
        };
    }

    public static string[] Generators { get; } = [Dds, Afg, Keysight, Ad9910];

    public static string[] Kinds { get; } = [.. Generators, Sdr];

    public StationFile Station { get; }

    public EmulatedStation Emulated { get; }

    /// <summary>Changes each answer on its way to the driver. The generator still hears everything.</summary>
    public Func<string, string> Spoil { get; set; } = answer => answer;

    /// <summary>Runs before each write, as the disk would.</summary>
    public Action Storing { get; set; } = () => { };

    /// <summary>How much has reached the sink.</summary>
    public double StoredS { get; private set; }

    /// <summary>A station file's text. By default only the rigs that need control lines have them.</summary>
    public static string Text(string type, string transmitter = Licensed, string sweep = ShortSweep, bool? lines = null) => $$"""
        field = { strength_nt = 46500, dip_deg = 45, declination_deg = 45 }
        sweep = { {{sweep}} }
        transmitter = { {{transmitter}} }
        receiver.antenna_azimuths_deg = [0, 90]
        receiver.full_scale_db = {{(type == Sdr ? 80 : 66)}}
        receiver.sample_rate_hz = 4000
        {{(type == Sdr ? "sdr = {}" : $"generator.type = '{type}'")}}
        {{(type == Ad9910 ? "generator.reference_mhz = 25" : "")}}
        {{(lines ?? type is not (Dds or Sdr) ? Lines + OwnPins(type) + " }" : "")}}

        """;

    /// <summary>Runs a case for each kind side by side, since such cases mostly wait for time-outs.</summary>
    public static Task ForEach(IEnumerable<string> kinds, Action<string> test) => Task.WhenAll(kinds.Select(kind =>
        Task.Factory.StartNew(
            () => Assert.True(Record.Exception(() => test(kind)) is var failure && failure is null, $"{kind}: {failure}"),
            CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default))).WaitAsync(TimeSpan.FromMinutes(2));

    public Rig Open() => Rig.Open(Station, TimeProvider.System, Emulated);

    /// <summary>One sweep, with something done 1.5 s into it.</summary>
    public Recording Sweep(Action midway = null, CancellationToken cancellation = default)
    {
        using Rig rig = Open();
        return rig.Sweep(this, Midway(midway), cancellation);
    }

    public static Action<Recording> Midway(Action action) => part =>
    {
        if (part.DurationS >= 1.5)
        {
            Interlocked.Exchange(ref action, null)?.Invoke();
        }
    };

    public DeviceException Failure(Action midway = null) => Assert.Throws<DeviceException>(() => Sweep(midway));

    /// <summary>Commands that were sent blind may still be on their way.</summary>
    public void AssertSilent() => Assert.True(SpinWait.SpinUntil(() => !Emulated.IsTransmitting && !GeneratorIsOn(), 10_000));

    public bool GeneratorIsOn() => Emulated.Generator.Transmitter(Emulated.Clock.NowS).IsOn;

    /// <summary>Gives the instrument a command as someone else would.</summary>
    public string Meddle(string lines) => Encoding.Latin1.GetString(instrument.Receive(Encoding.Latin1.GetBytes(lines)));

    byte[] ISerialDevice.Receive(ReadOnlySpan<byte> bytes) => instrument.Receive(bytes) is { Length: > 0 } answer
        ? Encoding.Latin1.GetBytes(Spoil(Encoding.Latin1.GetString(answer)))
        : [];

    void IRecordingSink.Describe(RecordingInfo info)
    {
    }

    void IRecordingSink.Append(ReadOnlySpan<float> values)
    {
        Storing();
        StoredS += values.Length / (2.0 * Station.Receiver.SampleRateHz);
    }

    private static string OwnPins(string type) => type switch
    {
        Afg => ", trigger_pin = 7",
        Ad9910 => ", update_pin = 8, reset_pin = 9, ramp_pin = 10, lock_pin = 11",
        _ => "",
    };
}
