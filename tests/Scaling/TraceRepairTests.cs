using IonoHil.Core;
using IonoHil.Scaling.Clutter;
using IonoHil.Scaling.Physics;
using IonoHil.Scaling.Traces;
using IonoHil.Sim;

namespace IonoHil.Tests.Scaling;

/// <summary>What is added to, or kept from, the traces that a reading's curves led to.</summary>
public sealed class TraceRepairTests
{
    private static readonly GeomagneticField Field = IonosphereModel.Paper.Field;

    [Fact]
    public void A_trace_is_carried_up_its_cusp_and_not_onto_a_speck()
    {
        static double CuspKm(double mhz) => 250 - (40 * Math.Log(5.01 - mhz));
        Picture picture = Picture.Of([.. Trace(3, 4.95, CuspKm), new(5, null, 30, 300)], Field);
        Peak[] followed = Between(picture, 3, 4.5);
        bool[] taken = [.. picture.Peaks.Select(followed.Contains)];

        var gleaned = new Gleaner(picture, labelsSwapped: false).Run([followed, []], taken);

        Assert.Equal(Between(picture, 4.55, 4.95), gleaned.Select(one => one.Peak).OrderBy(peak => peak.Index));
        Assert.All(gleaned, one => Assert.Equal(WaveMode.Ordinary, one.Mode));
    }

    [Fact]
    public void A_flank_that_both_traces_left_is_a_spare_of_the_mode_that_its_columns_lack()
    {
        // The o trace comes down to a crossing at 5 MHz, but was followed along the x trace up to there.
        IEnumerable<Echo> rising = Trace(4, 6, mhz => 250 + (40 * (mhz - 5))), falling = Trace(4.2, 6, mhz => 550 - (60 * mhz));
        Picture picture = Picture.Of([.. rising, .. falling, new(4.1, null, 30, 500)], Field);
        static bool IsRising(Peak peak) => Math.Abs(peak.HeightKm - 250 - (40 * (peak.FrequencyMhz - 5))) < 1e-6;
        Echo Followed(Peak peak) => peak.FrequencyMhz < 5 && !IsRising(peak) ? null : peak.Echo with
        {
            Mode = IsRising(peak) == peak.FrequencyMhz < 5 ? WaveMode.Ordinary : WaveMode.Extraordinary,
            Layer = Layer.F2,
        };

        Echo[] spares = new SpareEchoes(picture, [.. picture.Peaks.Select(Followed)], 0).Among(_ => true);

        // The echo within 5 km of the other trace may be a ripple on its pulse.
        Assert.Equal(Trace(4.2, 4.9, _ => 0).Select(echo => echo.FrequencyMhz), spares.Select(echo => echo.FrequencyMhz).Order());
        Assert.All(spares, echo => Assert.Equal(WaveMode.Extraordinary, echo.Mode));
    }

    [Fact]
    public void A_second_echo_past_the_o_traces_end_is_no_spare()
    {
        Picture picture = Picture.Of([.. Trace(4, 6, _ => 250), .. Trace(5.8, 6, _ => 256)], Field);
        Echo[] sorted =
        [
            .. picture.Peaks.Select(peak =>
                peak.HeightKm == 250 ? peak.Echo with { Mode = WaveMode.Extraordinary, Layer = Layer.F2 } : null),
        ];

        Assert.Empty(new SpareEchoes(picture, sorted, 0).Among(_ => true));
    }

    [Theory]
    [InlineData(3.0, 3.9, 0, true)] // under the cusp at which the trace begins
    [InlineData(2.5, 3.3, 0, false)] // far from it
    [InlineData(3.5, 4.6, 0, false)] // beside it
    [InlineData(6.05, 6.8, 0, false)] // past its end
    [InlineData(3.0, 3.9, 3.8, false)] // where the E layer lets nothing pass
    public void A_chain_is_part_of_a_trace_only_if_it_leads_up_to_it(double fromMhz, double toMhz, double foEMhz, bool isPart)
    {
        Picture picture = Picture.Of([.. Trace(2, 7, _ => 250), .. Trace(4, 6, _ => 400)], Field);
        Peak[] trace = Array.FindAll(picture.Peaks, peak => peak.HeightKm == 400);
        Peak[] chain = [.. Between(picture, fromMhz, toMhz).Except(trace)];

        var splice = new Splices([trace, []], labelsSwapped: false, foEMhz).Of(chain);

        Assert.Equal(isPart ? WaveMode.Ordinary : null, splice?.Mode);
        Assert.Equal(isPart ? chain : null, splice?.Peaks);
    }

    [Theory]
    [InlineData(3.05, WaveMode.Extraordinary)]
    [InlineData(3.7, WaveMode.Ordinary)]
    public void An_E_trace_that_runs_on_under_the_F_trace_ends_as_the_x_wave(double firstFMhz, WaveMode mode)
    {
        Picture picture = Picture.Of(
            [.. Trace(1.6, 3.65, mhz => 108 - (6 * Math.Log(3.7 - mhz))), .. Trace(firstFMhz, 6, mhz => 280 + (5 * mhz))], Field);
        LowTraces low = new(picture, null, new(Field, Daylight.Of(new())));

        Echo last = low.Sorted(Array.FindAll(picture.Peaks, peak => peak.HeightKm > 200)).Last().Echo;

        Assert.Equal((3.65, Layer.E, mode), (last.FrequencyMhz, last.Layer, last.Mode));
    }

    [Theory]
    [InlineData(0, true)]
    [InlineData(60, false)]
    public void A_noisy_level_line_is_stray_and_a_shallow_U_is_not(double bendKmPerMhz2, bool isStray)
    {
        Random random = new(1);
        double HeightKm(double mhz) => 250 + (bendKmPerMhz2 * Math.Pow(mhz - 8.7, 2)) + random.Next(-3, 4);
        Picture picture = Picture.Of(Trace(8, 9.4, HeightKm), Field);

        Assert.Equal(isStray, new Surroundings(picture, null, [], [[], []]).KindOf(picture.Peaks) == EchoKind.Stray);
    }

    private static IEnumerable<Echo> Trace(double fromMhz, double toMhz, Func<double, double> heightKm) =>
        from step in Enumerable.Range(0, (int)Math.Round((toMhz - fromMhz) / 0.05) + 1)
        let mhz = Math.Round(fromMhz + (0.05 * step), 2)
        select new Echo(mhz, null, 30, heightKm(mhz));

    private static Peak[] Between(Picture picture, double fromMhz, double toMhz) =>
        Array.FindAll(picture.Peaks, peak => peak.FrequencyMhz >= fromMhz && peak.FrequencyMhz <= toMhz);
}
