using IonoHil.Core;
using IonoHil.Reports.Simulation;
using IonoHil.Sim;
using IonoHil.Sim.Rays;

namespace IonoHil.Tests.Reports.Simulation;

public class SimulationTextTests
{
    [Fact]
    public void A_lost_or_unhomed_ray_is_a_warning_and_not_no_echo()
    {
        EchoSet[] sets = [new(4, WaveMode.Ordinary, EchoStatus.Lost, []), new(5, WaveMode.Ordinary, EchoStatus.NotHomed, [])];
        Assert.Empty(SimulationText.Summary(IonosphereModel.Paper, sets));
        Assert.Collection(
            SimulationText.Warnings(IonosphereModel.Paper, sets),
            warning => Assert.StartsWith("o at 4 MHz: a ray was lost", warning),
            warning => Assert.StartsWith("o at 5 MHz: the wave is reflected", warning));
    }

    [Fact]
    public void A_vertical_field_is_given_as_the_reason_for_no_o_echo()
    {
        IonosphereModel model = IonosphereModel.Paper with { Field = new(55_000, 90, 0) };
        Assert.Contains(
            "o: no echo at 4 to 5 MHz (along a vertical field the o wave is not reflected)",
            SimulationText.Summary(model, Simulator.Run(model, [4, 5])));
    }
}
