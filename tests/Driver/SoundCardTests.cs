using IonoHil.Core;
using IonoHil.Core.Recordings;
using IonoHil.Driver.Acquisition;
using IonoHil.Driver.DdsSweeper;
using IonoHil.Driver.SoundCard;
using IonoHil.Emulator.DdsSweeper;
using IonoHil.Emulator.Ports;
using IonoHil.Formats.Recordings;
using Microsoft.Extensions.Time.Testing;

namespace IonoHil.Tests.Driver;

[Collection(AlsaFile.Collection)]
public sealed class SoundCardTests : IDisposable
{
    private static readonly Sweep Sweep = new(5, 6, 500);

    private readonly Scratch scratch = new();
    private readonly FakeTimeProvider clock = new();

    [SkippableFact]
    public void The_real_library_delivers_every_sample()
    {
        int[] words = [.. Enumerable.Range(0, 2 * 96_000).Select(i => (int)(i * 2_654_435_761u) & ~0xFF)];
        AlsaFile.Play(scratch, words);
        using SoundCardReceiver receiver = new(AlsaFile.Device, new(96_000, 2), clock);
        receiver.Prepare(Sweep, default);
        receiver.Start();

        float[] values = new float[words.Length];
        for (int done = 0; done < values.Length;)
        {
            done += 2 * receiver.Read(values.AsSpan(done, Math.Min(9600, values.Length - done)), default).Frames;
        }

        Assert.Equal(96_000, receiver.Format.SampleRateHz);
        Assert.Equal(words.Select(word => (float)(word / Math.Pow(2, 31))), values);
    }

    [Fact]
    public void An_overrun_is_a_gap_and_later_samples_keep_their_place()
    {
        Recording recording = Record(new Card(clock, 8000) { OverrunAtRead = 5 });
        Assert.Equal(new Stretch(3200, 2400), Assert.Single(recording.Info.Gaps));
        Assert.Equal(0, recording.Samples.Span[4000]);
        Assert.Equal(1.5, recording.Samples.Span[12_000], 1e-4);
        Assert.Empty(recording.Info.Warnings);
    }

    [Fact]
    public void A_card_that_reports_another_rate_is_refused() => Assert.Contains(
        "runs at 11025 Hz; expected 8000", Assert.Throws<DeviceException>(() => Record(new Card(clock, 11_025))).Message);

    [Fact]
    public void A_card_that_keeps_another_rate_than_it_reports_is_found_out() =>
        Assert.Contains("its rate is wrong", Assert.Single(Record(new Card(clock, 8000) { Slowness = 1.5 }).Info.Warnings));

    [Fact]
    public void A_card_that_falls_silent_is_an_error() =>
        Assert.Contains(
            "stopped giving", Assert.Throws<DeviceException>(() => Record(new Card(clock, 8000) { SilentFromRead = 3 })).Message);

    public void Dispose() => scratch.Dispose();

    private Recording Record(Card card)
    {
        using DdsSweeperGenerator generator = DdsSweeperGenerator.Connect(
            new(new MemoryPort(new DdsSweeperFirmware(new(clock, true))), "memory"), default);
        using SoundCardReceiver receiver = new("test", new(8000, 1), clock, () => card);
        using (SigMfWriter file = new(scratch["sweep"]))
        {
            new SweepRecorder(generator, receiver, clock).Record(new(Sweep, true), file, null, default);
        }

        return RecordingFile.Read(scratch["sweep"]);
    }

    /// <summary>
    /// ALSA's file plugin is not paced and cannot overrun. Each sample of this card is the time at which it was taken.
    /// </summary>
    private sealed class Card(FakeTimeProvider clock, double rateHz) : IPcmCapture
    {
        private readonly long began = clock.GetTimestamp();
        private int reads;

        public double SampleRateHz => rateHz;

        public int OverrunAtRead { get; init; }

        public int SilentFromRead { get; init; } = int.MaxValue;

        public double Slowness { get; init; } = 1;

        public void Prepare()
        {
        }

        public void Start()
        {
        }

        public int Read(Span<float> values)
        {
            if (++reads == OverrunAtRead || reads >= SilentFromRead)
            {
                clock.Advance(TimeSpan.FromSeconds(0.3));
                return reads == OverrunAtRead ? IPcmCapture.Overrun : 0;
            }

            for (int i = 0; i < values.Length; i++)
            {
                values[i] = (float)(clock.GetElapsedTime(began).TotalSeconds + (i / rateHz));
            }

            clock.Advance(TimeSpan.FromSeconds(Slowness * values.Length / rateHz));
            return values.Length;
        }

        public void Dispose()
        {
        }
    }
}
