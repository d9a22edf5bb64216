using CsCheck;
using IonoHil.Benchmarks;
using IonoHil.Compare;
using IonoHil.Core;
using IonoHil.Core.Recordings;
using IonoHil.Driver.Acquisition;
using IonoHil.Driver.Dechirp;

namespace IonoHil.Tests.Driver;

public sealed class DechirperTests
{
    [Theory]
    [InlineData(25e6, 625)]
    [InlineData(2e6, 1250)]
    [InlineData(1e6, 35)]
    [InlineData(1e5, 7)]
    public void The_beat_band_is_flat_and_free_of_aliases(double rateHz, int decimation)
    {
        DechirpResponse response = new((decimal)rateHz, decimation, (decimal)(-0.3 * rateHz));
        Assert.InRange(response.RippleDb(9), 0, 0.05);
        int[] images = [.. new[] { 1, -1, 2, 4, 5, -5, 10, 25, 100 }.Where(image => Math.Abs(image) < decimation / 2.0)];
        Assert.InRange(response.AliasDb(images, 4), -200, -80);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(300)]
    public void The_phase_follows_the_closed_form(int atS) => Assert.InRange(new DechirpResponse().PhaseErrorRad(atS), 0, 0.01);

    [Fact]
    public void An_index_far_into_the_sweep_gives_the_closed_form()
    {
        float[] re = new float[Chirp.Chunk], im = new float[Chirp.Chunk];
        new Chirp(25e6, -12e6, 80_000.3).Fill(7_500_000_123, re, im);
        for (int i = 0; i < re.Length; i++)
        {
            decimal t = (7_500_000_123 + i) / 25e6m;
            double phase = Math.Tau * (double)((t * (-12e6m + (80_000.3m * t / 2))) % 1);
            Assert.InRange(double.Hypot(re[i] - Math.Cos(phase), im[i] - Math.Sin(phase)), 0, 1e-4);
        }
    }

    [Fact]
    public void How_the_samples_are_cut_into_blocks_does_not_matter()
    {
        float[] samples = Noise(20_000), whole = Dechirp(samples, [20_000]);
        Gen.Int[1, 1500].Array[40].Sample(
            sizes => Assert.Equal(whole, Dechirp(samples, [.. sizes, 20_000]), (a, b) => Math.Abs(a - b) < 1e-5),
            seed: "0N0XIzNsQ0O2",
            iter: 20,
            threads: 1);
    }

    [Fact]
    public void Streaming_allocates_nothing()
    {
        Dechirper dechirper = new(new(25e6, -1e6, 1e5), 625);
        float[] samples = Noise(10_007), beat = new float[100];
        dechirper.Process(samples, beat);
        dechirper.Skip(1000, beat);
        long before = GC.GetAllocatedBytesForCurrentThread();
        for (int i = 0; i < 50; i++)
        {
            dechirper.Process(samples, beat);
            dechirper.Skip(1000, beat);
        }

        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
    }

    [Theory]
    [InlineData(0.9f, false)]
    [InlineData(1f, true)]
    [InlineData(700f, false)]
    public void Only_a_rail_at_full_scale_is_an_overload(float peak, bool overloaded)
    {
        Dechirper dechirper = new(new(1e6, 0, 1e5), 50);
        dechirper.Process([.. Noise(5000).Select(value => Math.Clamp(4 * peak * value, -peak, peak))], new float[300]);
        Assert.Equal(overloaded, dechirper.ClippedSamples > 0);
    }

    [Fact]
    public void The_pipeline_equals_one_dechirper_with_zeros_for_what_was_lost()
    {
        // Both rings wrap in 30 s. Losses: at the start, tiny, longer than the beat ring, and over the end.
        DechirpPlan plan = new(new(1, 1.3, 10), 20_000, 1.1e6, 2) { Decimation = 50 };
        Stretch[] lost = [new(0, 777), new(20_000, 1), new(20_010, 300), new(100_003, 200_000), new(590_000, 50_000)];
        float[] samples = Noise(650_000);
        Array.ForEach(lost, part => samples.AsSpan(2 * (int)part.Start, 2 * (int)part.Count).Clear());
        float[] wanted = new float[30_000], frames = new float[4 * 37];
        new Dechirper(plan.NewChirp(), 50).Process(samples, wanted);

        using DechirpPipeline pipeline = new(plan);
        pipeline.Start(new Source(samples, lost));
        List<long> missing = [];
        long done = 0;
        for (BeatBlock block; (block = pipeline.Read(frames, default)) != default; done += block.LostFrames + block.Frames)
        {
            missing.AddRange(Enumerable.Range((int)done, (int)block.LostFrames).Select(frame => (long)frame));
            for (int k = 0; k < block.Frames; k++)
            {
                Assert.Equal(wanted[(2 * (done + k)) + 1], frames[(4 * k) + 1], 1e-5);
                Assert.Equal(-wanted[2 * (done + k)], frames[(4 * k) + 2], 1e-5);
            }
        }

        Assert.Equal(12_000, done);
        Assert.Equal(
            Enumerable.Range(0, 12_000).Select(k => (long)k)
                .Where(k => lost.Any(part => part.Start < 50 * (k + 1) && part.End > 50 * k)),
            missing);
    }

    [Theory]
    [InlineData(54, null, 1_800_000_054_000_000_000)]
    [InlineData(-6, null, 1_800_000_054_000_000_000)]
    [InlineData(0, null, 1_800_000_000_000_000_000)]
    [InlineData(54, 0.0, 1_800_000_057_999_932_801)]
    public void A_schedule_gives_the_next_start_to_the_nanosecond(double offsetS, double? offsetMhz, long startNs)
    {
        ChirpSchedule schedule = new(60, offsetS, offsetMhz);
        Assert.Equal(startNs, schedule.NextStartNs(new Sweep(2, 16, 500.0084), 1_800_000_000_000_000_000));
    }

    private static float[] Noise(int count)
    {
        Random random = new(1);
        return [.. Enumerable.Range(0, 2 * count).Select(_ => random.NextSingle() - 0.5f)];
    }

    private static float[] Dechirp(float[] samples, int[] sizes)
    {
        Dechirper dechirper = new(new(1e6, -2e5, 5e5), 35);
        float[] beat = new float[samples.Length];
        int at = 0, frames = 0;
        foreach (int size in sizes)
        {
            int end = Math.Min(samples.Length, at + (2 * size));
            frames += dechirper.Process(samples.AsSpan(at..end), beat.AsSpan(2 * frames));
            at = end;
        }

        return beat[..(2 * frames)];
    }

    /// <summary>The second channel is the first, negated.</summary>
    private sealed class Source(float[] samples, Stretch[] lost) : IWidebandSource
    {
        private long next;

        public Stretch Read(float[][] buffers, CancellationToken cancellation)
        {
            next += lost.Where(part => part.Start == next).Sum(part => part.Count);
            int count = (int)lost.Where(part => part.Start > next).Select(part => part.Start - next).Append(1013).Min();
            for (int i = 0; i < 2 * count; i++)
            {
                (buffers[0][i], buffers[1][i]) = (samples[(2 * next) + i], -samples[(2 * next) + i]);
            }

            next += count;
            return new(next - count, count);
        }
    }
}
