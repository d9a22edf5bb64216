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
