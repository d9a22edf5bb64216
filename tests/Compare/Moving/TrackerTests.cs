using IonoHil.Compare;
using IonoHil.Compare.Models.Moving;
using IonoHil.Compare.Outcome;
using IonoHil.Compare.Verdict.Moving;
using IonoHil.Core;
using IonoHil.Sim.Medium;
using static IonoHil.Tests.MovingSkies;

namespace IonoHil.Tests.Compare;

public class TrackerTests
{
    private static readonly Lazy<Sounding[]> Waved = new(() => Sound(With(Wave), 16, 180));

    [Fact]
    public void Directions_tell_a_heading_from_its_mirror_image()
    {
        TravellingEvent found = Assert.Single(Track(Waved.Value).Events);

        Assert.Null(found.MirrorAzimuthDeg);
        AssertSize(found, "azimuth_deg", 230, 0.04);
        AssertSize(found, "horizontal_wavelength_km", 250, 0.1);
        AssertSize(found, "relative_amplitude", 0.05, 0.15);
        Assert.True(found.Narrowing["azimuth_deg"] > 0);
    }

    [Fact]
    public void One_mode_gives_the_period_and_the_vertical_motion_alone()
    {
        TrackedSequence result = Track(Waved.Value.Heights(echo => echo.Mode == WaveMode.Ordinary));

        TravellingEvent found = Assert.Single(result.Events);
        Assert.Contains(MotionReason.OneMode, result.Reasons);
        AssertSize(found, "period_min", 20, 0.03);
        AssertSize(found, "vertical_speed_m_s", -140_000 / 1200.0, 0.15);
        Assert.All(["horizontal_wavelength_km", "speed_m_s", "azimuth_deg"], key => Assert.Null(found.Sizes[key]));
    }

    [Fact]
    public void A_narrow_band_gives_the_period_alone()
    {
        TrackedSequence result = Track(Waved.Value.Heights(echo => echo.FrequencyMhz is > 5.3 and < 6.2));

        Assert.Contains(MotionReason.FewFrequencies, result.Reasons);
        AssertSize(result.Events[0], "period_min", 20, 0.03);
        Assert.Equal(["period_min"], result.Events[0].Sizes.Where(size => size.Value is not null).Select(size => size.Key));
    }

    [Fact]
    public void A_wave_quicker_than_two_soundings_is_called_aliased()
    {
        TravellingEvent found = Track(Sound(With(Wave), 12, 900).Heights(_ => true)).Events[0];

        Assert.True(found.IsAliased);
        Assert.All(["period_min", "speed_m_s", "azimuth_deg"], key => Assert.Null(found.Sizes[key]));
    }

    [Fact]
    public void A_front_is_told_from_a_wave()
    {
        Front front = new(0.1, 330, 22, 40, 140, 100);
        TravellingEvent found = Assert.Single(Track(Sound(With(front), 16, 200).Heights(_ => true)).Events);

        Assert.Equal(MoverKind.Front, found.Kind);
        AssertSize(found, "half_width_km", 22, 0.2);
        AssertSize(found, "speed_m_s", 100, 0.25);
        Assert.Equal(360, found.Sizes["azimuth_deg"].Value.Value + found.MirrorAzimuthDeg.Value, 1e-6);
    }

    [Theory]
    [InlineData(16, SkyStatus.Quiet)]
    [InlineData(7, SkyStatus.Undetermined)]
    public void A_still_sky_is_quiet_if_there_are_enough_soundings(int count, SkyStatus status) =>
        Assert.Equal(status, Track(Sound(With(), count, 180).Heights(_ => true)).Status);

    private static TrackedSequence Track(Sounding[] soundings) =>
        new Tracker(null, default).Run(soundings.Select(MovingSkies.ToFrame));

    private static void AssertSize(TravellingEvent found, string key, double truth, double share)
    {
        Estimate size = found.Sizes[key];
        Assert.Equal(truth, size.Value.Value, share * Math.Abs(truth));
        Assert.InRange(truth, size.Low.Value, size.High.Value);
    }
}
