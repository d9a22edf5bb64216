using IonoHil.Core;
using IonoHil.Core.Recordings;
using IonoHil.Driver.Acquisition;
using IonoHil.Driver.Processing;
using IonoHil.Driver.Streams;
using IonoHil.Formats.Traces;
using IonoHil.Sim;
using IonoHil.Sim.Layered;
using IonoHil.Station.Sounder;

namespace IonoHil.Tests.Driver;

public class SweepStartTests
{
    private const string Sweep = "start_mhz = 5.6, stop_mhz = 6.8, rate_khz_s = 100";

    public static TheoryData<string, double> Starts
    {
        get
        {
            TheoryData<string, double> cases = [];
            Array.ForEach(TestRig.Generators, type => Array.ForEach([-3, -0.5, 0.1, 3], lateS => cases.Add(type, lateS)));
            return cases;
        }
    }

    [Theory]
    [MemberData(nameof(Starts))]
    public void A_stream_that_starts_early_or_late_is_placed_or_bounded(string type, double lateS)
    {
        TestRig test = new(TestRig.Text(type, sweep: Sweep));
        Sounding sounding = StationProcessing.Process(Record(test, lateS), test.Station);

        // The paper's o trace has a cusp at 6.484 MHz, so its heights give its frequencies away.
        LayeredSimulator sky = new(IonosphereModel.Paper with { Field = test.Station.Field });
        double Misfit(double offMhz) => Dsp.Median(sounding.Echoes.Where(echo => echo.Mode == WaveMode.Ordinary).Select(echo =>
            Math.Abs(sky.Echo(echo.FrequencyMhz + offMhz, WaveMode.Ordinary)?.VirtualHeightKm - echo.VirtualHeightKm ?? 1e3)));
        double errorMhz = Enumerable.Range(-200, 401).Select(step => step * 0.002).MinBy(Misfit);
        Assert.InRange(Math.Abs(errorMhz), 0, sounding.Doubts.FrequencyMhz + 0.004);
        Assert.True(sounding.Doubts.FrequencyMhz < 0.02 || type != TestRig.Dds, $"{sounding.Doubts}");
    }

    [Fact]
    public void The_direct_wave_takes_out_the_receivers_delay()
    {
        const string Delayed = "emulator.instrument.delay_us = 30\n";
        double MeanKm(string more)
        {
            TestRig test = new(TestRig.Text(TestRig.Dds) + "\n" + more);
            return StationProcessing.Process(test.Sweep(), test.Station).Echoes.Average(echo => echo.VirtualHeightKm.Value);
        }

        Assert.Equal(MeanKm("") + 4.5, MeanKm(Delayed), 0.2);
        Assert.Equal(MeanKm(""), MeanKm(Delayed + "generator.offset_hz = 25"), 0.2);
    }

    [Fact]
    public void A_receiver_that_goes_dead_is_named_and_moves_no_frequency()
    {
        TestRig test = new(TestRig.Text(TestRig.Dds, sweep: Sweep));
        Recording whole = test.Sweep();
        float[] samples = whole.Samples.ToArray();
        samples.AsSpan(samples.Length * 3 / 4).Clear();
        Sounding sounding = StationProcessing.Process(whole with { Samples = samples }, test.Station);
        Assert.Equal(SoundingFlaws.WentSilent, sounding.Doubts.Flaws);
        Assert.Equal(StationProcessing.Process(whole, test.Station)
            .Echoes[0].VirtualHeightKm.Value, sounding.Echoes[0].VirtualHeightKm.Value, 0.1);
    }

    [Fact]
    public void Doubts_outlast_a_trace_file()
    {
        using Scratch scratch = new();
        SoundingDoubts doubts = new() { FrequencyMhz = 0.3, HeightKm = 4.5, PathKm = 200, Flaws = SoundingFlaws.StartAssumed };
        TraceCsv.Write(scratch["trace.csv"], [new(5, WaveMode.Ordinary, 1, 250)], doubts);
        Sounding read = TraceCsv.Read(scratch["trace.csv"]);
        Assert.Equal(doubts, read.Doubts);
        Assert.Contains("start was assumed", Assert.Single(read.Warnings));
    }

    [Fact]
    public void A_long_recording_is_decimated_without_changing_its_beat()
    {
        BeatFormat format = new(96_000, 1);
        const int Frames = 9_600_000;
        RecordingBuilder builder = new(new(format), Frames, new(2, 12, 100));
        static float Beat(double timeS) => (float)(0.3 * double.SinPi(2 * 1234.5 * timeS));
        foreach (int[] block in Enumerable.Range(0, Frames).Chunk(7777))
        {
            builder.Append(Array.ConvertAll(block, i => Beat(i / 96e3) + (float)(0.3 * double.SinPi(i / 4.0))));
        }

        Recording kept = builder.Finish();
        Assert.InRange(kept.Info.Format.SampleRateHz, 5000, 6000);
        Assert.Equal(100, kept.DurationS, 0.001);
        Assert.All([1000, 77_777, 500_000], i =>
            Assert.Equal(Beat(i / kept.Info.Format.SampleRateHz), kept.Samples.Span[i], 1e-4));
    }

    private static Recording Record(TestRig test, double lateS)
    {
        using Rig rig = test.Open();
        int bytes = 8 * (int)(Math.Abs(lateS) * 4000);
        Stream Open()
        {
            using Stream card = test.Emulated.OpenSoundCard();
            const int Second = 8 * 4000;
            byte[] heard = new byte[test.GeneratorIsOn() ? 16 * Second : 0];
            for (int at = 0; at < heard.Length; at += Second)
            {
                card.ReadExactly(heard, at, Second);
                rig.Generator.Check(default);
            }

            return new MemoryStream(lateS > 0 ? [.. heard.Skip(bytes)] : [.. new byte[bytes], .. heard]);
        }

        using PcmStreamReceiver receiver = new("test", Rig.FormatOf(test.Station), Open) { LatencyS = 3 };
        return new SweepRecorder(rig.Generator, receiver, TimeProvider.System)
            .Record(rig.Request, new DiscardingSink(), null, default);
    }
}
