using System.Text;
using IonoHil.Core;
using IonoHil.Driver;
using IonoHil.Emulator;
using IonoHil.Formats;
using IonoHil.Sim;

namespace IonoHil.Tests.Driver;

/// <summary>The driver through System.IO.Ports and a real pseudo-terminal, with faults on the line.</summary>
public sealed class SerialSweepTests : ISerialDevice, IDisposable
{
    private static readonly SweepRequest Request = new(new(5, 5.5, 100), Transmit: true);

    private readonly Scratch scratch = new();
    private readonly EmulatedStation station = new(() =>
        IonosphereModel.Paper, new(4000, [0, 90], 66), new(TimeProvider.System, false));
    private readonly PseudoTerminal port;
    private volatile Func<string, string> spoil = answer => answer;

    public SerialSweepTests() => port = PseudoTerminal.TryOpen(this);

    [SkippableFact]
    public void A_sweep_is_stored_with_the_rate_obtained_and_leaves_the_transmitter_off()
    {
        bool radiated = false;
        Sweep(() => radiated = station.IsTransmitting);

        Recording stored = Stored();
        Assert.True(radiated);
        Assert.False(station.IsTransmitting);
        Assert.Equal(99.671, stored.Info.Sweep.RateKhzS, 0.001);
        Assert.Equal(500 / 99.671, stored.DurationS, 0.001);
    }

    [SkippableFact]
    public void Without_permission_only_the_oscillator_runs()
    {
        (bool Transmitter, bool Oscillator) on = default;
        Sweep(() => on =
            (station.IsTransmitting, station.Sweeper.Oscillator(station.Clock.NowS).IsOn), Request with { Transmit = false });
        Assert.Equal((false, true), on);
    }

    [SkippableFact]
    public void An_interruption_switches_off_and_keeps_the_samples()
    {
        using CancellationTokenSource stop = new();
        Assert.ThrowsAny<OperationCanceledException>(() => Sweep(stop.Cancel, cancellation: stop.Token));
        Assert.False(station.IsTransmitting);
        Assert.InRange(Stored().DurationS, 1.5, 2);
    }

    [SkippableTheory]
    [InlineData("", "did not answer")]
    [InlineData("\u00fe\u001b[2J\n", "answered \"status\" with \"??[2J\"")]
    public void A_device_that_fails_in_mid_sweep_is_switched_off_blind(string answer, string message)
    {
        DeviceException failure = Assert.Throws<DeviceException>(() => Sweep(() => spoil = _ => answer));
        Assert.Contains(message, failure.Message);
        Assert.Contains("could not be confirmed off", failure.Message);
        Assert.True(SpinWait.SpinUntil(() => !station.IsTransmitting, 10_000));
        Assert.InRange(Stored().DurationS, 1.5, 2.5);
    }

    [SkippableFact]
    public void After_an_unplug_the_table_itself_ends_the_transmission()
    {
        DeviceException failure = Assert.Throws<DeviceException>(() => Sweep(() => port.Dispose()));
        Assert.Contains(port.Path, failure.Message);
        Assert.InRange(Stored().DurationS, 1.5, 2.5);
        Assert.True(station.Sweeper.Transmitter(4.9).IsOn);
        Assert.False(station.Sweeper.Transmitter(5.1).IsOn);
    }

    [SkippableFact]
    public void A_sweep_that_the_device_gave_up_is_an_error()
    {
        Assert.Contains(
            "gave up", Assert.Throws<DeviceException>(() => Sweep(() => station.Sweeper.Receive("abort\n"u8))).Message);
        Assert.False(station.IsTransmitting);
    }

    [SkippableTheory]
    [InlineData("(?s).+", "", "Nothing answers")]
    [InlineData("(?s).+", "$GPGGA,1\r\n", "answered \"$GPGGA,1\"")]
    [InlineData("0\\.4\\.0", "0.3.1", "0.4.0 or later")]
    [InlineData("^9\n", "9\nInsufficient space for instruction\n", "Insufficient space")]
    [InlineData("125000000.000000", "10000000.000000", "clkstatus")]
    public void A_wrong_device_or_a_refusal_stops_the_sweep_before_it_starts(string pattern, string replacement, string message)
    {
        spoil = answer => System.Text.RegularExpressions.Regex.Replace(answer, pattern, _ => replacement);
        Assert.Contains(message, Assert.Throws<DeviceException>(() => Sweep(() => Assert.Fail("It swept."))).Message);
        Assert.False(station.IsTransmitting);
        Assert.Empty(Directory.GetFiles(scratch.Folder));
    }

    [SkippableFact]
    public void Connecting_silences_what_a_crashed_program_left_running()
    {
        Skip.If(port is null, "No pseudo-terminals.");
        station.Sweeper.Receive("mode 2 1\nset 0 0 1e6 2e6 1e5 10\nset 4 1\nstart\nsetfr"u8);
        Assert.True(station.IsTransmitting);
        using DdsSweeper sweeper = DdsSweeper.Connect(SerialLink.Open(port.Path), default);
        Assert.False(station.IsTransmitting);
    }

    [Fact]
    public void A_missing_port_is_named() =>
        Assert.Contains("no such port", Assert.Throws<DeviceException>(() => SerialLink.Open(scratch["ttyNone"])).Message);

    byte[] ISerialDevice.Receive(ReadOnlySpan<byte> bytes) =>
        Encoding.Latin1.GetBytes(spoil(Encoding.Latin1.GetString(station.Sweeper.Receive(bytes))));

    public void Dispose()
    {
        port?.Dispose();
        scratch.Dispose();
    }

    private Recording Stored() => RecordingFile.Read(scratch["sweep"]);

    private void Sweep(Action midway, SweepRequest request = null, CancellationToken cancellation = default)
    {
        Skip.If(port is null, "No pseudo-terminals.");
        using DdsSweeper generator = DdsSweeper.Connect(SerialLink.Open(port.Path), default);
        using PcmStreamReceiver receiver = new("test", new(4000, 2), station.OpenSoundCard);
        using SigMfWriter file = new(scratch["sweep"]);
        new SweepRecorder(generator, receiver, TimeProvider.System).Record(request ?? Request, file, Progress, cancellation);

        void Progress(Recording part)
        {
            if (part.DurationS >= 1.5)
            {
                midway?.Invoke();
                midway = null;
            }
        }
    }
}
