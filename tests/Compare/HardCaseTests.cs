using IonoHil.Benchmarks.Studies;
using IonoHil.Compare;
using IonoHil.Formats.Soundings;
using IonoHil.Station.Settings;

namespace IonoHil.Tests.Compare;

/// <summary>Traces from an independent simulator, on which a confident wrong answer is easy.</summary>
public class HardCaseTests
{
    [SkippableTheory]
    [InlineData("station")]
    [InlineData("station-low-field")]
    public void A_depletion_at_the_foot_keeps_its_sign(string station)
    {
        DisturbanceEstimate size = Assert.Single(Compare("sign-flip", station).Disturbances);
        Assert.True(Trial.Covers(size.Share, -0.186) && Trial.Covers(size.HeightKm, 167), size.ToString());
    }

    [SkippableFact]
    public void An_F1_cusp_is_quiet() => Assert.Equal(SkyStatus.Quiet, Compare("false-alarm-f1").Status);

    [SkippableFact]
    public void The_falling_field_leaves_no_bias() =>
        Assert.True(Trial.Covers(Assert.Single(Compare("dipole-bias").Disturbances).HeightKm, 249.17));

    [SkippableTheory]
    [InlineData("station")]
    [InlineData("station-low-field")]
    public void A_blob_to_one_side_is_not_quiet_and_no_bound_excludes_it(string station)
    {
        Comparison result = Compare("blob-off-centre", station);
        Assert.NotEqual(SkyStatus.Quiet, result.Status);
        Assert.DoesNotContain(result.Disturbances, size => size.HorizontalHalfWidthKm?.Low > 66);
    }

    [SkippableTheory]
    [InlineData("tid-hook-quiet")]
    [InlineData("tid-sized")]
    public void A_travelling_wave_is_neither_quiet_nor_sized(string name)
    {
        Comparison result = Compare(name);
        Assert.NotEqual(SkyStatus.Quiet, result.Status);
        Assert.Empty(result.Disturbances);
    }

    [SkippableFact]
    public void Under_a_wave_the_interval_of_foF2_holds_that_overhead() =>
        Assert.True(Trial.Covers(Compare("tid-hook-quiet").FoF2Mhz, 7.13));

    private static Comparison Compare(string name, string station = "station") => Comparator.Compare(
        SoundingFile.Read(Paths.External($"cases/{name}/trace.csv"))[0].Sounding,
        StationFile.Load(Paths.External($"cases/{name}/{station}.toml")).Field);
}
