using IonoHil.Compare;
using IonoHil.Compare.Models;
using IonoHil.Core;
using IonoHil.Sim;
using IonoHil.Sim.Layered;

namespace IonoHil.Tests.Compare;

/// <summary>A Gaussian a little above the first echo of the paper's sky, whose E region goes unseen.</summary>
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
