using IonoHil.Compare.Models;
using IonoHil.Compare.Models.Moving;
using IonoHil.Core;
using IonoHil.Sim;

namespace IonoHil.Tests.Compare.Moving;

public class FoldsTests
{
    [Theory]
    [InlineData(2.7)]
    [InlineData(3.4)]
    public void The_probes_rise_wherever_an_unlabelled_extra_trace_lies(double fromMhz)
    {
        Observations main = new(
            Enumerable.Range(0, 21).Select(i => new Echo(2 + (0.05 * i), WaveMode.Ordinary, 30, 250 + (5 * i))),
            IonosphereModel.Paper.Field);
        Echo[] extra =
            [.. Enumerable.Range(0, 8).Select(i => new Echo(fromMhz + (0.02 * i), null, 30, 420) { Kind = EchoKind.Extra })];
        var probes = new Folds(main, extra).Probes;
        Assert.All(probes.Zip(probes.Skip(1)), pair => Assert.True(pair.First.PlasmaMhz < pair.Second.PlasmaMhz));
    }
}
