using System.Text.Json;
using IonoHil.Core;
using IonoHil.Formats.Soundings;
using IonoHil.Formats.Text;
using IonoHil.Sim;

namespace IonoHil.Tests.Formats;

/// <summary>Real stations' files against the values that an independent decoder found in them.</summary>
public class RealSoundingTests
{
    [SkippableTheory]
    [InlineData("BC840_2009336000005")]
    [InlineData("BL841_2006003000500")]
    [InlineData("DW41K_2008020070000")]
    [InlineData("KJ609_2009005001000")]
    [InlineData("TR169_2020064101500")]
    [InlineData("TR169_2020083143000")]
    public void Sao_traces_scaled_values_and_profile_match(string name)
    {
        var (record, expected) = Read($"sao/{name}.SAO");
        JsonElement[] traces =
            [.. new[] { "Eo", "F1o", "F2o" }.Select(key => expected.GetProperty("traces").Member(key)).OfType<JsonElement>()];
        IReadOnlyList<Echo> echoes = [.. record.Sounding.Echoes.Where(echo => echo.Layer != Layer.Es)];
        Assert.Equal(traces.Sum(trace => Number(trace, "points")), echoes.Count);
        Assert.Equal(traces.Sum(trace => Number(trace, "amplitude_sum")), echoes.Sum(echo => echo.AmplitudeDb));
        Assert.Equal(
            traces.Sum(trace => Number(trace, "amplitude_0_count") ?? Number(trace, "points")),
            echoes.Count(echo => echo.AmplitudeDb is null));
        Assert.Equal(
            (Number(traces[^1], "last_f"), Number(traces[^1], "last_h")), (echoes[^1].FrequencyMhz, echoes[^1].VirtualHeightKm));

        JsonElement scaled = expected.GetProperty("scaled");
        int f2Points = expected.GetProperty("traces").Member("F2o")?.Member("points")?.GetInt32() ?? 0;
        double? foE = Number(scaled, "foE") is > 0 and { } given ? given : null;
        Assert.Equal(new(Number(scaled, "foF2"), Number(scaled, "hmF2"), foE, f2Points),
            record.Scaled with { Muf3000Mhz = null, HFKm = null });
        Assert.Equal(Number(expected, "latitude"), record.Sounding.Site.LatitudeDeg);
        AssertHeader(expected, record.Sounding);
        Assert.Equal(expected.Member("profile") is null, record.Profile is null);
        if (expected.Member("profile") is { } profile)
        {
            Assert.Equal(Number(profile, "max_fp").Value, PlasmaMhz(record.Profile).Max(), 0.011);
        }
    }

    [SkippableFact]
    public void The_Darwin_profile_rises_to_its_peak_although_its_heights_step_back()
    {
        double highest = 0;
        foreach (double plasmaMhz in PlasmaMhz(Read("sao/DW41K_2008020070000.SAO").Record.Profile).Take(3400))
        {
            highest = Math.Max(highest, plasmaMhz);
            Assert.InRange(plasmaMhz, highest - 0.02, 9.7);
        }
    }

    [SkippableFact]
    public void Three_days_from_Tromso_read_alike_as_files_and_as_one_file()
    {
        string[] paths = [.. Directory.GetFiles(Paths.External("data/sao/tromso-series")).Order()];
        SoundingRecord[] apart = [.. paths.SelectMany(path => SoundingFile.Read(path))];
        IReadOnlyList<SoundingRecord> joined = Samples.Read([.. paths.SelectMany(File.ReadAllBytes)]);
        Assert.Equal(paths.Length, joined.Count);
        Assert.Equal(apart.SelectMany(record => record.Sounding.Echoes), joined.SelectMany(record => record.Sounding.Echoes));
        Assert.All(
            joined.Where(record => record.Profile is not null && record.Scaled is (not null, not null, _, _)),
            record => Assert.Equal(
                record.Scaled.FoF2Mhz.Value, Plasma.FrequencyMhz(record.Profile.At(record.Scaled.HmF2Km.Value).Value), 0.03));
    }

    [SkippableTheory]
    [InlineData("01_02_07_20_00", "2014-01-02T07:20:00")]
    [InlineData("03_02_05_08_00", "2016-03-02T05:08:00")]
    public void Istp_cells_match(string name, string time)
    {
        var (record, expected) = Read($"istp-chirp/{name}.dat");
        Ionogram ionogram = Assert.Single(record.Sounding.Ionograms);
        var cells = Samples.Cells(ionogram);
        static (double, double HeightKm, double) Cell(JsonElement point) =>
            ((1300 + (20 * point[0].GetDouble())) / 1e3, (point[1].GetDouble() - 1) * 1.25, point[2].GetDouble());
        Assert.Equal(Number(expected, "columns"), ionogram.FrequenciesMhz.Count);
        Assert.Equal(Cell(expected.GetProperty("strongest_point")), cells.MaxBy(cell => cell.LevelDb));
        var lowest = expected.GetProperty("column_300").EnumerateArray().Select(Cell).Where(cell => cell.HeightKm > 0).ToList();
        Assert.Equal(lowest, cells.Where(cell => cell.FrequencyMhz == 7.3).Take(lowest.Count));
        Assert.Equal(time, record.Sounding.Time?.ToString("s"));
    }

    [SkippableFact]
    public void The_Jicamarca_ionogram_matches()
    {
        var (record, expected) = Read("vipir-ngi/JM91J_2020276055804.ngi");
        JsonElement sample = expected.GetProperty("sample");
        var (column, row) = (sample.GetProperty("frequency_index").GetInt32(), sample.GetProperty("range_index").GetInt32());
        Assert.Equal(2, record.Sounding.Ionograms.Count);
        foreach (Ionogram ionogram in record.Sounding.Ionograms)
        {
            Assert.Equal(Number(expected, "frequencies"), ionogram.FrequenciesMhz.Count);
            Assert.Equal(Number(expected, "ranges"), ionogram.HeightsKm.Count);
            Assert.Equal(Number(sample, "f_khz").Value / 1e3, ionogram.FrequenciesMhz[column], 1e-5);
            Assert.Equal(Number(sample, "range").Value, ionogram.HeightsKm[row], 0.01);
            Assert.Equal(Number(sample, $"{ionogram.Mode?.Letter()}-mode_power").Value, ionogram.ColumnDb(column)[row], 0.001);
        }

        Assert.Equal("Jicamarca", record.Sounding.StationName);
        AssertHeader(expected, record.Sounding);
    }

    private static void AssertHeader(JsonElement expected, Sounding sounding)
    {
        Assert.Equal(expected.GetProperty("time_utc").GetString(), sounding.Time?.ToString("s"));
        Assert.Equal(Number(expected, "gyrofrequency").Value, sounding.HeaderField.GyrofrequencyMhz, 1e-6);
        Assert.Equal(Number(expected, "dip_deg").Value, sounding.HeaderField.DipDeg, 1e-6);
    }

    private static IEnumerable<double> PlasmaMhz(TabulatedProfile profile) =>
        Enumerable.Range(0, 6000).Select(i => Plasma.FrequencyMhz(profile.At(i / 10.0).Value));

    private static double? Number(JsonElement element, string name) => element.Member(name)?.GetDouble();

    private static (SoundingRecord Record, JsonElement Expected) Read(string name) => (
        Assert.Single(SoundingFile.Read(Paths.External($"data/{name}"))),
        JsonFile.Read(Paths.External("data/expected.json")).GetProperty("files").GetProperty(name));
}
