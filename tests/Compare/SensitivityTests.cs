using IonoHil.Benchmarks.Studies;
using IonoHil.Compare;
using IonoHil.Compare.Search;
using IonoHil.Sim;

namespace IonoHil.Tests.Compare;

/// <summary>What a quiet verdict says it would have shown is added to the sky, and must show.</summary>
public class SensitivityTests
{
    private static readonly IonosphereModel Sky = IonosphereModel.Paper with { Disturbances = [] };
    private static readonly Comparison Quiet = Compare(Sky);

    [Fact]
    public void Nothing_is_claimed_of_the_foot_of_the_F_trace()
    {
        Assert.Equal(SkyStatus.Quiet, Quiet.Status);
        Assert.True(Quiet.Detectable!.FromKm > Quiet.SeenKm[^1].FromKm + Sensitivity.ProbeHalfWidthKm);
        Assert.Contains($"Above {Quiet.Detectable.FromKm:F0} km", Quiet.Statement);
    }

    [Theory]
    [InlineData(0.2, 1)]
    [InlineData(0.5, -1)]
    [InlineData(0.8, 1)]
    public void The_stated_share_shows_above_the_stated_height(double wayUp, int sign)
    {
        var (share, fromKm) = Quiet.Detectable!;
        double heightKm = double.Lerp(fromKm, Quiet.SeenKm[^1].ToKm, wayUp);
        Disturbance added = new(sign * share * Sky.DensityCm3(heightKm), heightKm, Sensitivity.ProbeHalfWidthKm);

        Assert.InRange(share, 0.05, 0.15);
        Assert.NotEqual(SkyStatus.Quiet, Compare(Sky with { Disturbances = [added] }).Status);
    }

    private static Comparison Compare(IonosphereModel sky) =>
        Comparator.Compare(TraceSounders.Digisonde(sky, new Random(1)), sky.Field);
}
