using IonoHil.Compare.Models.Moving;
using IonoHil.Sim.Medium;

namespace IonoHil.Tests.Compare.Moving;

public class FrontMoverTests
{
    [Theory]
    [InlineData(0.1, 50)]
    [InlineData(-0.1, 50)]
    [InlineData(0.1, -30)]
    public void A_wave_proposed_from_a_front_has_a_crest_that_travels_with_it(double share, double sinkingMS)
    {
        Stage stage = new(MovingSkies.Field, 180, 300, 1800, 120);
        FrontMover mover = new(stage);
        double[] values = [share, 265, Math.Log(30), sinkingMS, 0.4, 0.3];
        Front front = (Front)mover.Part(values);

        // The values leave the side of the meridian open, and a rising front goes to the other one.
        WaveMover sided = new(stage) { Side = Math.Sign(sinkingMS) };
        TravellingWave[] waves = [.. mover.AsCrests(values).Select(sided.Part).Cast<TravellingWave>()];

        Assert.NotEmpty(waves);
        Assert.All(waves, wave => Assert.All([(0.0, 0.0), (600, 0), (-300, 40)], ((double TimeS, double AheadKm) at) =>
        {
            double leadKm = at.AheadKm - (1e-3 * front.SpeedMS * at.TimeS);
            double heightKm = front.HeightKm + (leadKm * double.TanPi(front.TiltDeg / 180));
            double alongKm = at.AheadKm * double.CosPi((wave.AzimuthDeg - front.AzimuthDeg) / 180);
            double cycles = (at.TimeS / (60 * wave.PeriodMin)) - (alongKm / wave.HorizontalWavelengthKm)
                + ((heightKm - wave.HeightKm) / wave.VerticalWavelengthKm) + (wave.PhaseDeg / 360);
            Assert.Equal(Math.Sign(share), double.CosPi(2 * cycles), 1e-9);
        }));
    }
}
