using IonoHil.Compare.Models;
using IonoHil.Compare.Search;
using IonoHil.Core;
using IonoHil.Scaling;
using IonoHil.Sim;
using IonoHil.Sim.Layered;

namespace IonoHil.Tests.Compare;

/// <summary>The paper's flat sky, with a stretch of its o trace that the scaler has called extra.</summary>
public class ExtraTracesTests
{
    private static readonly IonosphereModel Paper = IonosphereModel.Paper;

    private static readonly Echo[] Trace =
    [
        .. from step in Enumerable.Range(0, 80)
           let mhz = 3.7 + (0.04 * step)
           select new Echo(mhz, WaveMode.Ordinary, null, new LayeredSimulator(Paper).Echo(mhz, WaveMode.Ordinary).VirtualHeightKm)
           {
               Layer = Layer.F2,
           },
    ];

    [Fact]
    public void A_piece_of_the_layered_curve_is_no_extra_trace() =>
        Assert.Empty(Beside([.. Trace[..60], .. Extra(Trace[60..70], 0), .. Trace[70..]]).Echoes);

    [Fact]
    public void A_trace_that_lies_off_the_curve_stays_extra() => Assert.True(
        Beside([.. Trace[..60], .. Extra(Trace[60..70], 80), .. Trace[70..]]) is { Echoes.Length: 10, AreUpper: true });

    [Fact]
    public void A_fork_stays_extra_however_near_it_runs() =>
        Assert.True(Beside([.. Trace, .. Extra(Trace[5..15], 8)]) is { Echoes.Length: 10, AreUpper: false });

    private static IEnumerable<Echo> Extra(Echo[] echoes, double aboveKm) =>
        echoes.Select(echo => echo with { Kind = EchoKind.Extra, Branch = 1, VirtualHeightKm = echo.VirtualHeightKm + aboveKm });

    private static ExtraTraces Beside(Echo[] echoes)
    {
        ScaledSounding scaled = Scaler.Scale(new() { Echoes = Trace }, Paper.Field) with { Echoes = echoes };
        Sky sky = Backgrounds.Held(Paper with { Disturbances = [] }, Paper.Field).With(Paper.Disturbances[0], 4e5);
        return ExtraTraces.Beside(sky, new(scaled, false, false, Paper.Field), Paper.Field);
    }
}
