using System.Globalization;
using System.Text;
using IonoHil.Core;
using IonoHil.Core.Recordings;
using IonoHil.Driver.Gps;
using IonoHil.Driver.Transports;
using IonoHil.Emulator.Gps;
using IonoHil.Emulator.Ports;
using IonoHil.Formats.Recordings;
using IonoHil.Station.Settings;
using IonoHil.Station.Sounder;
using Microsoft.Extensions.Time.Testing;

namespace IonoHil.Tests.Driver;

public sealed class GpsTests
{
    private readonly FakeTimeProvider system = new(Utc("2016-12-31 23:59:58"));

    [SkippableTheory]
    [InlineData("mtk-3301", 7, 4, "2008-08-23 08:14:39")]
    [InlineData("neo-m8n", 0, 23, "2015-03-18 17:19:48")]
    [InlineData("ublox-8", 0, 72, "2017-01-10 00:10:52")]
    public void Real_receivers_logs_give_their_time_through_a_serial_port(string name, int voids, int fixes, string last)
    {
        byte[] log = File.ReadAllBytes(Paths.External($"data/nmea/{name}.log"));
        NmeaTime[] times = [.. Encoding.Latin1.GetString(log).Split('\n').Select(NmeaTime.Parse).OfType<NmeaTime>()];
        Assert.Equal((voids, fixes), (times.Count(time => time.Utc is null), times.Count(time => time.Utc is not null)));

        Playback playback = new(log);
        using PseudoTerminal port = PseudoTerminal.TryOpen(playback);
        Skip.If(port is null, "No pseudo-terminals.");
        GpsClock clock = new(system);
        using GpsReceiver receiver = new(() => playback.Begin(SerialLink.Open(port.Path, 9600)), clock);
        Assert.True(SpinWait.SpinUntil(() => clock.GetUtcNow() == Utc(last), 30_000));
        Assert.Contains("GPS time is used; set the clock", Assert.Single(clock.Status.Warnings));

        port.Dispose();
        system.Advance(TimeSpan.FromSeconds(60));
        Assert.True(SpinWait.SpinUntil(() => clock.Status.Warnings[0].Contains("port failed", StringComparison.Ordinal), 30_000));
        Assert.Equal(("GPS holdover", Utc(last).AddSeconds(60)), (clock.Status.Source, clock.GetUtcNow()));
    }

    [Fact]
    public void A_leap_second_repeats_a_second_and_keeps_the_date()
    {
        GpsClock clock = new(system);
        foreach (var (time, date, expected) in new[]
        {
            ("235959.00", "311216", "2016-12-31 23:59:59"), ("235960.00", "311216", "2016-12-31 23:59:59"),
            ("000000.00", "010117", "2017-01-01 00:00:00"),
        })
        {
            system.Advance(TimeSpan.FromSeconds(1));
            clock.Hear(Rmc(time, date));
            Assert.Equal(Utc(expected), clock.GetUtcNow());
        }

        Assert.Contains("leap second", Assert.Single(clock.Status.Warnings));
    }

    [Fact]
    public void Void_fixes_never_set_the_clock()
    {
        GpsClock clock = new(system);
        clock.Hear(Rmc("120000", "050180", status: 'V'));
        clock.Hear(Rmc("120000", "050120", mode: 'S'));
        Assert.Equal(("system clock", system.GetUtcNow()), (clock.Status.Source, clock.GetUtcNow()));
        Assert.Contains("no fix", Assert.Single(clock.Status.Warnings));
    }

    [Theory]
    [InlineData("235957.70", null)]
    [InlineData("235950", "8.0 s ahead of GPS")]
    [InlineData("235959.5", "1.5 s behind GPS")]
    public void Disagreement_with_the_system_clock_is_a_warning(string time, string? warning)
    {
        GpsClock clock = new(system);
        clock.Hear(Rmc(time, "311216"));
        Assert.Equal(warning is null ? 0 : 1, clock.Status.Warnings.Count);
        Assert.All(clock.Status.Warnings, said => Assert.Contains(warning, said));
    }

    [Fact]
    public void A_late_sentence_does_not_set_the_clock_back()
    {
        GpsClock clock = new(system);
        clock.Hear(Rmc("235958", "311216"));
        system.Advance(TimeSpan.FromSeconds(1.7));
        clock.Hear(Rmc("235959", "311216"));
        Assert.Equal(system.GetUtcNow(), clock.GetUtcNow());
    }

    [Fact]
    public void A_receiver_that_is_1024_weeks_behind_is_corrected()
    {
        GpsClock clock = new(system);
        clock.Hear(Rmc("235958", "170597"));
        Assert.Equal(system.GetUtcNow(), clock.GetUtcNow());
        Assert.Contains("1024 weeks", Assert.Single(clock.Status.Warnings));
    }

    [Fact]
    public void One_damaged_sentence_cannot_move_the_clock_but_two_that_agree_do()
    {
        string good = Rmc("120000.00", "180315");
        Assert.Null(NmeaTime.Parse(good[..good.IndexOf('*')]));
        Assert.Null(NmeaTime.Parse(Rmc("125960", "310215")));
        Assert.Equal(Utc("2015-03-18 12:00:00"), NmeaTime.Parse("\u00b5b\u0001" + good)?.Utc);
        GpsClock clock = new(system);
        for (int seed = 0; seed < 3000; seed++)
        {
            string mutant = Encoding.Latin1.GetString(Mutations.Mutate(Encoding.Latin1.GetBytes(good), seed));
            clock.Hear(good);
            clock.Hear(mutant);
            Assert.Equal(Utc("2015-03-18 12:00:00"), clock.GetUtcNow(), TimeSpan.FromSeconds(1));
        }

        clock.Hear(Rmc("110000", "180315"));
        clock.Hear(Rmc("110001", "180315"));
        Assert.Equal(Utc("2015-03-18 11:00:01"), clock.GetUtcNow());
    }

    [Fact]
    public void A_recording_stores_the_times_source_and_quality()
    {
        using Scratch scratch = new();
        using Rig rig = new TestRig(TestRig.Text(TestRig.Dds) + "[gps]").Open();
        Assert.True(SpinWait.SpinUntil(() => rig.Clock.Status.IsGps, 30_000));
        using (SigMfWriter file = new(scratch["sweep"]))
        {
            rig.Sweep(file);
        }

        RecordingInfo info = RecordingFile.Read(scratch["sweep"]).Info;
        Assert.Equal("GPS", info.Start.Source);
        Assert.Contains("NMEA", info.TimeQuality);
        Assert.Equal(DateTimeOffset.UtcNow, info.Start.Utc, TimeSpan.FromMinutes(1));
    }

    [SkippableTheory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_missing_receiver_is_a_warning_unless_it_is_required(bool required)
    {
        using Scratch scratch = new();
        TestRig test = new(TestRig.Text(TestRig.Dds));
        using PseudoTerminal port = PseudoTerminal.TryOpen(test);
        Skip.If(port is null, "No pseudo-terminals.");
        using (SigMfWriter file = new(scratch["sweep"]))
        using (Rig recorder = test.Open())
        {
            recorder.Sweep(file);
        }

        StationFile wired = StationFile.Parse(
            $"generator = {{ type = 'dds-sweeper', port = '{port.Path}' }}\nreceiver = {{ type = 'file', path = 'sweep.sigmf-meta' }}", scratch["a"]);
        StationFile station = test.Station with
        {
            Generator = wired.Generator,
            Receiver = test.Station.Receiver with { Open = wired.Receiver.Open },
            Gps = new(scratch["ttyNone"], 9600, required),
        };
        using Rig rig = Rig.Open(station, TimeProvider.System);
        string said = required
            ? Assert.Throws<DeviceException>(() => rig.Sweep(test)).Message
            : string.Concat(rig.Sweep(test).Info.Warnings);
        Assert.Matches("no GPS time.*no such port", said);
    }

    private static DateTimeOffset Utc(string text) =>
        DateTimeOffset.Parse(text, CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal);

    private static string Rmc(string time, string date, char status = 'A', char mode = 'A') =>
        GpsModule.Sentence($"GPRMC,{time},{status},5212.98,N,00653.10,E,0.0,0.0,{date},,,{mode}");

    /// <summary>Sends a log once the port is open, in pieces that fit the port's buffer.</summary>
    private sealed class Playback(byte[] log) : ISerialDevice
    {
        private readonly Queue<byte[]> pieces = new(log.Chunk(2000));
        private volatile bool begun;

        public LineLink Begin(LineLink link)
        {
            begun = true;
            return link;
        }

        public byte[] Receive(ReadOnlySpan<byte> bytes) => [];

        public byte[] Volunteer() => begun && pieces.TryDequeue(out byte[] piece) ? piece : [];
    }
}
