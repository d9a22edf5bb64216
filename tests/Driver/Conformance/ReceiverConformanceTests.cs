using System.Runtime.InteropServices;
using IonoHil.Compare;
using IonoHil.Core;
using IonoHil.Core.Recordings;
using IonoHil.Driver.Acquisition;
using IonoHil.Driver.SoundCard;
using IonoHil.Driver.Streams;
using IonoHil.Emulator.Ports;
using IonoHil.Station.Sounder;
using Microsoft.Extensions.Time.Testing;

namespace IonoHil.Tests.Driver;

/// <summary>What every receiver must do: the real ALSA library, a real socket and a stored file.</summary>
[Collection(AlsaFile.Collection)]
public sealed class ReceiverConformanceTests : IDisposable
{
    private const string Card = "sound-card", Stream = "stream", Replay = "file";

    private static readonly BeatFormat Format = new(4000, 2);
    private static readonly Random Noise = new(1);
    private static readonly int[] Words = [.. Enumerable.Range(0, 2 * 24_000).Select(_ => Noise.Next() << 8)];
    private static readonly float[] Values = Array.ConvertAll(Words, word => word / 2_147_483_648f);

    private readonly Scratch scratch = new();
    private readonly SampleServer server = new();
    private readonly CancellationTokenSource stop = new();
    private readonly FakeTimeProvider clock = new();
    private readonly TestRig test = new(TestRig.Text(TestRig.Dds));

    public static TheoryData<string> Receivers { get; } = [Card, Stream, Replay];

    [SkippableTheory]
    [MemberData(nameof(Receivers))]
    public void It_gives_every_sample_in_order_sweep_after_sweep(string type)
    {
        using IBeatReceiver receiver = Open(type);
        Assert.NotNull(receiver.Stop());
        for (int round = 0; round < 2; round++)
        {
            Recording recording = Record(receiver);
            Assert.Equal(5, recording.DurationS, 0.02);
            Assert.Equal(Values[..recording.Samples.Length], recording.Samples.ToArray());
            Assert.Empty(recording.Info.Gaps);
        }
    }

    [SkippableTheory]
    [MemberData(nameof(Receivers))]
    public void An_interruption_ends_it_with_the_transmitter_off(string type)
    {
        using IBeatReceiver receiver = Open(type);
        using CancellationTokenSource interrupt = new();
        Assert.ThrowsAny<OperationCanceledException>(() => Record(receiver, interrupt.Cancel, interrupt.Token));
        Assert.InRange(test.StoredS, 1.49, 2);
        Assert.False(test.GeneratorIsOn());
    }

    [SkippableTheory]
    [InlineData(Card, "\"absent\" cannot be opened")]
    [InlineData(Stream, "Cannot reach the sample stream")]
    public void One_that_is_not_there_is_named_before_anything_is_transmitted(string type, string message)
    {
        using IBeatReceiver there = Open(type);
        using IBeatReceiver receiver = type == Card ? new SoundCardReceiver("absent", Format, clock) : there;
        server.Dispose();
        Assert.Contains(message, Assert.Throws<DeviceException>(() => Record(receiver)).Message);
        Assert.False(test.GeneratorIsOn());
        Assert.Equal(0, test.StoredS);
    }

    [Theory]
    [InlineData(Card, "unplugged")]
    [InlineData(Stream, "disconnected")]
    [InlineData(Replay, "before the sweep does")]
    public void One_that_goes_in_mid_sweep_is_an_error_with_the_transmitter_off(string type, string message)
    {
        using IBeatReceiver receiver = type == Card
            ? new SoundCardReceiver("test", Format, clock, () => new FailingCard(clock, overruns: false))
            : Open(type, frames: 8000);
        Assert.Contains(message, Assert.Throws<DeviceException>(() => Record(receiver)).Message);
        Assert.Equal(2, test.StoredS, 0.001);
        Assert.False(test.GeneratorIsOn());
    }

    [Theory]
    [InlineData(Card)]
    [InlineData(Replay)]
    public void Lost_samples_are_a_gap_and_later_ones_keep_their_place(string type)
    {
        Stretch gap = new(8000, 2000);
        using IBeatReceiver receiver = type == Card
            ? new SoundCardReceiver("test", Format, clock, () => new FailingCard(clock, overruns: true))
            : new ReplayReceiver("test", new(new(Format) { Gaps = [gap] }, Values), test.Station.Sweep);
        Recording recording = Record(receiver);
        Assert.Equal(gap, Assert.Single(recording.Info.Gaps));
        Assert.Equal(Values[20_000..40_000], recording.Samples[20_000..40_000].ToArray());
    }

    [SkippableTheory]
    [InlineData(Card, 0.02)]
    [InlineData(Stream, 3)]
    public void A_slow_start_and_the_receivers_latency_bound_the_frequencies(string type, double latencyS)
    {
        using IBeatReceiver receiver = Open(type);
        clock.AutoAdvanceAmount = TimeSpan.FromSeconds(0.2);
        Recording recording = Record(receiver);
        double rate = (recording.Info.Sweep ?? test.Station.Sweep).RateKhzS / 1e3;
        Assert.InRange(Math.Round(recording.Info.AlignmentS.Value - latencyS, 9), 0.2, 0.4);
        Assert.Equal(recording.Info.AlignmentS.Value * rate, StationProcessing.Process(recording, test.Station)
            .Doubts.FrequencyMhz, 1e-6);
    }

    [SkippableTheory]
    [MemberData(nameof(Receivers))]
    public void Garbage_gives_no_echo(string type)
    {
        using IBeatReceiver receiver = Open(type);
        Sounding sounding = StationProcessing.Process(Record(receiver), test.Station);
        Assert.Empty(sounding.Echoes);
        Assert.Contains("No echo was found.", sounding.Warnings);
    }

    public void Dispose()
    {
        stop.Cancel();
        Array.ForEach<IDisposable>([server, stop, scratch], part => part.Dispose());
    }

    private IBeatReceiver Open(string type, int frames = 24_000)
    {
        switch (type)
        {
            case Card:
                AlsaFile.Play(scratch, Words);
                return new SoundCardReceiver(AlsaFile.Device, Format, clock);
            case Stream:
                byte[] bytes = MemoryMarshal.AsBytes(Words.AsSpan(0, 2 * frames)).ToArray();
                _ = server.ServeAsync(() => new MemoryStream(bytes), stop.Token);
                return PcmStreamReceiver.OverTcp(server.Address.Address.ToString(), server.Address.Port, Format);
            default:
                return new ReplayReceiver("test", new(new(Format), Values.AsMemory(0, 2 * frames)), test.Station.Sweep);
        }
    }

    private Recording Record(IBeatReceiver receiver, Action midway = null, CancellationToken cancellation = default)
    {
        using Rig rig = test.Open();
        return new SweepRecorder(rig.Generator, receiver, clock).Record(rig.Request, test, TestRig.Midway(midway), cancellation);
    }

    /// <summary>The file plugin can neither overrun nor be unplugged. This card does one or the other after 2 s.</summary>
    private sealed class FailingCard(FakeTimeProvider clock, bool overruns) : IPcmCapture
    {
        private int position;

        public double SampleRateHz => Format.SampleRateHz;

        public void Prepare()
        {
        }

        public void Start()
        {
        }

        public int Read(Span<float> values)
        {
            bool fails = position == 16_000;
            int count = fails ? 4000 : values.Length;
            Values.AsSpan(position, values.Length).CopyTo(values);
            position += count;
            clock.Advance(TimeSpan.FromMilliseconds(count / 8.0));
            return !fails ? count / 2 : overruns ? IPcmCapture.Overrun : throw new DeviceException("It was unplugged.");
        }

        public void Dispose()
        {
        }
    }
}
