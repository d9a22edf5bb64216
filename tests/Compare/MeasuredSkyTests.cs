using IonoHil.Benchmarks.Studies;
using IonoHil.Compare;
using IonoHil.Core;
using IonoHil.Formats;
using IonoHil.Formats.Soundings;

namespace IonoHil.Tests.Compare;

public class MeasuredSkyTests
{
    private static readonly GeomagneticField Tory = new(53_010, 71.3, -2.5) { FallsWithHeight = true };

    [SkippableFact]
    public void The_quiet_Tory_ionogram_is_quiet_until_a_disturbance_is_added()
    {
        Comparison quiet = Comparator.Compare(Read("istp-chirp/01_02_07_20_00.dat"), Tory);
        Assert.Equal(SkyStatus.Quiet, quiet.Status);
        Assert.True(quiet.Fit is { Points: >= 500, OrdinaryPoints: > 200, ExtraordinaryPoints: > 200 }, quiet.Fit.ToString());
        Assert.True(quiet.Fit.HeightMedianAbsKm <= 1, quiet.Fit.ToString());
        Assert.Equal(9.55, quiet.FoF2Mhz.Value.Value, 0.1);
        Assert.Equal(2.5, quiet.FoEMhz.Value.Value, 0.15);
        Assert.Contains("left out", quiet.Fit.AmplitudeUse);

        Trial added = Injection.Run(quiet, 0.15, 205, 9);
        Assert.Single(added.Result.Disturbances);
        Assert.True(Math.Max(added.DensityError, added.WidthError) < 0.2 && added.HeightErrorKm < 5, added.Found?.ToString());
    }

    [SkippableFact]
    public void The_disturbed_Tory_ionogram_is_sized_with_the_feet_of_both_U_traces()
    {
        Comparison result = Comparator.Compare(Read("istp-chirp/03_02_05_08_00.dat"), Tory);
        Assert.Equal(SkyStatus.Disturbed, result.Status);
        Assert.Empty(result.Disturbances);
        Assert.Contains("extra traces", result.Statement);
        Assert.Equal([WaveMode.Ordinary, WaveMode.Extraordinary], result.Folded.Feet.Select(foot => foot.Mode));
        Assert.Equal(367, result.Folded.Feet[0].FittedKm.Value, 6.0);
        Assert.Equal(431, result.Folded.Feet[1].FittedKm.Value, 6.0);
        Assert.Null(Assert.Single(result.Travelling).Sizes["speed_m_s"]);
    }

    [SkippableFact]
    public void Jicamarcas_swapped_labels_are_noticed()
    {
        Comparison result = Compare(Read("vipir-ngi/JM91J_2020276055804.ngi"));
        Assert.True(result.Fit.LabelsSwapped);
        Assert.Equal(5.4, result.FoF2Mhz.Value.Value, 0.15);
        Assert.Empty(result.Disturbances);
    }

    [SkippableTheory]
    [InlineData("BC840_2009336000005", 3.75)]
    [InlineData("BL841_2006003000500", 4.639)]
    [InlineData("DW41K_2008020070000", 9.69)]
    [InlineData("KJ609_2009005001000", 6.8)]
    [InlineData("TR169_2020064101500", 4.275)]
    public void Scaled_traces_give_the_stations_own_foF2(string name, double scaledMhz) =>
        Assert.Equal(scaledMhz, Compare(Read($"sao/{name}.SAO")).FoF2Mhz.Value.Value, 0.2);

    private static Sounding Read(string name) => SoundingFile.Read(Paths.External($"data/{name}"))[0].Sounding;

    private static Comparison Compare(Sounding sounding) => Comparator.Compare(sounding, FieldSource.Resolve("", sounding).Field);
}
