using IonoHil.Compare;
using IonoHil.Compare.Models;
using IonoHil.Core;
using IonoHil.Scaling;
using IonoHil.Scaling.Physics;
using IonoHil.Scaling.Profiles;
using IonoHil.Sim;
using IonoHil.Sim.Layered;

namespace IonoHil.Tests.Compare;

/// <summary>What the unseen valley does to intervals.</summary>
public class HiddenGapTests
{
    private const double FirstMhz = 5.2, HeightKm = 200, HalfWidthKm = 8;

    private static readonly IonosphereModel Quiet = IonosphereModel.Paper with { Disturbances = [] };

    [Fact]
    public void The_intervals_hold_every_sky_that_gives_the_same_o_trace()
    {
        // By Abel's inversion, a gap of 30 km just under the first echo raises each level by this much.
        static double RaisedKm(double heightKm) =>
            heightKm + (30 * 2 / Math.PI * Math.Asin(0.9 * FirstMhz / Plasma.FrequencyMhz(Quiet.DensityCm3(heightKm))));
        DisturbanceEstimate size = Sized(WaveMode.Ordinary);
        double squeezedKm = (RaisedKm(HeightKm + HalfWidthKm) - RaisedKm(HeightKm - HalfWidthKm)) / 2;
        Assert.InRange(squeezedKm, size.HalfWidthKm.Low.Value, 0.9 * HalfWidthKm);
        Assert.InRange(RaisedKm(HeightKm), HeightKm + 15, size.HeightKm.High.Value);
    }

    [Fact]
    public void The_x_trace_narrows_the_height_and_still_holds_it()
    {
        var (alone, both) = (Sized(WaveMode.Ordinary).HeightKm, Sized([.. WaveModes.Both]).HeightKm);
        Assert.InRange(HeightKm, both.Low.Value, both.High.Value);
        Assert.True(both.High - both.Low < (alone.High - alone.Low) / 3, $"{both} against {alone}");
    }

    [Fact]
    public void A_height_that_both_traces_bind_is_known_to_better_than_a_range_gate()
    {
        Estimate heightKm = Sized([.. WaveModes.Both]).HeightKm;
        Assert.InRange(heightKm.High.Value - heightKm.Low.Value, 2 * 1.96 * Instrument.DelayKm, 5);
    }

    [Theory]
    [InlineData(220, 5, 15)]
    [InlineData(380, 25, 45)]
    public void The_higher_the_F_trace_the_wider_a_valley_it_may_hide(double peakKm, double leastKm, double mostKm)
    {
        var (day, sounding) = Day(peakKm);
        FirstHop hop = new(Scaler.Scale(sounding, day.Field), keepAmplitudes: false, keepSporadic: false, day.Field);
        Observations data = new(hop.Echoes, day.Field);
        Sky sky = Backgrounds.Fitted(Landmarks.Of(data, hop.Scaled, Daylight.Of(sounding)), day.Field);
        Assert.InRange(new HiddenGap(SkyFits.Start(sky, data, Observable.Tolerant)).AllowedKm, leastKm, mostKm);
    }

    [Fact]
    public void The_doubt_of_the_valley_does_not_widen_an_E_region_that_echoes_came_from()
    {
        var (day, sounding) = Day(280);
        ProfileRow[] rows =
            [.. Comparator.Compare(sounding, day.Field).Profile.Where(row => row is { IsSeen: true, HeightKm: > 98 and < 108 })];
        Assert.NotEmpty(rows);
        Assert.All(rows, row => Assert.InRange(day.DensityCm3(row.HeightKm), row.LowCm3, row.HighCm3));
        Assert.All(rows, row => Assert.True(row.HighCm3 - row.LowCm3 < 0.5 * row.DensityCm3, row.ToString()));
    }

    /// <summary>Two Chapman layers and their o echoes, whose E trace shows where the valley begins.</summary>
    private static (IonosphereModel Sky, Sounding Sounding) Day(double peakKm)
    {
        IonosphereModel day =
            new(Quiet.Field) { Layers = [new(Plasma.DensityCm3(3), 108, 9), new(Plasma.DensityCm3(7), peakKm, 40)] };
        LayeredSimulator simulator = new(day);
        IEnumerable<Echo> echoes = Enumerable.Range(0, 100).Select(step => 1.62 + (0.05 * step))
            .Select(mhz => new Echo(mhz, WaveMode.Ordinary, null, simulator.Echo(mhz, WaveMode.Ordinary).VirtualHeightKm));
        return (day, new() { Echoes = [.. echoes] });
    }

    /// <summary>A Gaussian a little above the first echo of the paper's sky, whose E region goes unseen.</summary>
    private static DisturbanceEstimate Sized(params WaveMode[] modes)
    {
        LayeredSimulator simulator = new(Quiet with { Disturbances = [new(80_000, HeightKm, HalfWidthKm)] });
        IEnumerable<Echo> echoes =
            from mode in modes
            from step in Enumerable.Range(0, 89)
            let mhz = Plasma.ReflectedFrequencyMhz(FirstMhz + (0.02 * step), mode, Quiet.Field.GyrofrequencyMhz)
            select new Echo(mhz, mode, null, simulator.Echo(mhz, mode).VirtualHeightKm);
        return Assert.Single(Comparator.Compare(new() { Echoes = [.. echoes] }, Quiet.Field).Disturbances);
    }
}
