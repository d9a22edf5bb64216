using IonoHil.Compare.Models;
using IonoHil.Compare.Search;
using IonoHil.Compare.Search.Modes;
using IonoHil.Core;
using IonoHil.Scaling;
using IonoHil.Scaling.Physics;
using IonoHil.Sim;
using IonoHil.Sim.Layered;

namespace IonoHil.Tests.Compare;

/// <summary>The simulator's traces, spoilt as a scaler without polarization spoils them.</summary>
public class ModeSorterTests
{
    private static readonly IonosphereModel Sky = IonosphereModel.Paper with { Disturbances = [] };
    private static readonly LayeredSimulator Simulator = new(Sky);

    private static readonly (Echo O, Echo X)[] Pairs =
    [
        .. from step in Enumerable.Range(0, 80)
           let mhz = 3.7 + (0.04 * step)
           select (Heard(mhz, WaveMode.Ordinary), Heard(mhz, WaveMode.Extraordinary)),
    ];

    [Fact]
    public void Traces_that_are_right_stay_as_they_are() =>
        AssertTrue(Sorted(Pairs.SelectMany(pair => new[] { pair.O, pair.X })), 1e-9);

    [Theory]
    [InlineData(5.5, 6)]
    [InlineData(5.8, 6.6)]
    public void A_swapped_stretch_is_put_right(double fromMhz, double toMhz)
    {
        Echo Swapped(Echo echo) =>
            echo.FrequencyMhz > fromMhz && echo.FrequencyMhz < toMhz ? echo with { Mode = echo.Mode.Value.Other() } : echo;
        AssertTrue(Sorted(Pairs.SelectMany(pair => new[] { Swapped(pair.O), Swapped(pair.X) })), 1e-9);
    }

    [Fact]
    public void A_merged_stretch_is_moved_to_the_o_trace()
    {
        const double ResolvedKm = 12;
        static Echo[] Seen((Echo O, Echo X) pair) =>
            Math.Abs((pair.O.VirtualHeightKm - pair.X.VirtualHeightKm).Value) > ResolvedKm ? [pair.O, pair.X]
            : [pair.O with { VirtualHeightKm = (pair.O.VirtualHeightKm + pair.X.VirtualHeightKm) / 2 }];
        Echo[] echoes = [.. Pairs.SelectMany(Seen)];
        Assert.Contains(echoes, echo => Math.Abs(echo.VirtualHeightKm.Value - TrueKm(echo.FrequencyMhz, echo.Mode.Value)) > 5);
        AssertTrue(Sorted(echoes), 2);
    }

    [Theory]
    [InlineData(-0.15, 190)]
    [InlineData(0.2, 215)]
    public void Traces_that_cross_at_a_disturbance_are_followed_through(double share, double heightKm)
    {
        LayeredSimulator disturbed = new(Sky with { Disturbances = [new(share * Sky.DensityCm3(heightKm), heightKm, 9)] });
        double Km(Echo echo, WaveMode mode) => disturbed.Echo(echo.FrequencyMhz, mode).VirtualHeightKm;

        // The lower echo is taken for o throughout.
        Observations data = Sorted(Pairs.SelectMany(pair => WaveModes.Both.Select(mode => Km(pair.O, mode)).Order()
            .Zip([pair.O, pair.X], (km, echo) => echo with { VirtualHeightKm = km })));
        Assert.InRange(data.Echoes.Count(echo => Math.Abs(echo.VirtualHeightKm.Value - Km(echo, echo.Mode.Value)) > 3), 0, 2);
    }

    [Fact]
    public void The_x_traces_end_is_not_left_to_the_o_trace()
    {
        IEnumerable<Echo> end = Enumerable.Range(0, 15).Select(step => Heard(7.04 + (0.04 * step), WaveMode.Extraordinary));
        Echo[] swapped = [.. end.Select(echo => echo with { Mode = WaveMode.Ordinary })];

        Observations data = Sorted([.. Pairs.SelectMany(pair => new[] { pair.O, pair.X }), .. swapped]);

        Assert.DoesNotContain(data.Echoes, echo => echo is { Mode: WaveMode.Ordinary, FrequencyMhz: > 7.3 });
    }

    [Fact]
    public void Modes_that_the_sounder_measured_are_left_alone()
    {
        Echo[] swapped =
            [.. Pairs.SelectMany(pair => new[] { pair.O with { Mode = pair.X.Mode }, pair.X with { Mode = pair.O.Mode } })];
        Assert.Equal(swapped.ToHashSet(), [.. Sorted(swapped, areInferred: false).Echoes]);
    }

    private static double TrueKm(double mhz, WaveMode mode) => Simulator.Echo(mhz, mode).VirtualHeightKm;

    private static Echo Heard(double mhz, WaveMode mode) => new(mhz, mode, null, TrueKm(mhz, mode)) { Layer = Layer.F2 };

    private static Observations Sorted(IEnumerable<Echo> echoes, bool areInferred = true)
    {
        Sounding sounding = new() { Echoes = [.. Pairs.Select(pair => pair.O)] };
        ScaledSounding scaled = Scaler.Scale(sounding, Sky.Field) with { Echoes = [.. echoes], ModesAreInferred = areInferred };
        return ModeSorter.Sorted(new(scaled, false, false, Sky.Field), Sky.Field, Daylight.Of(sounding), Approach.Usual);
    }

    private static void AssertTrue(Observations data, double toleranceKm) => Assert.All(data.Rows, i =>
        Assert.Equal(TrueKm(data.FrequenciesMhz[i], data.Modes[i]), data.Values[Observable.Height][i], toleranceKm));
}
