using System.Text.Json;
using IonoHil.Core;
using IonoHil.Formats.Soundings;
using IonoHil.Formats.Text;
using IonoHil.Formats.Traces;
using IonoHil.Reports.Exports;
using IonoHil.Reports.Files;
using IonoHil.Scaling.Values;
using IonoHil.Sim;
using IonoHil.Station.Analysis;
using IonoHil.Tests.Formats;

namespace IonoHil.Tests.Cli;

public sealed class ScaleCommandTests : IDisposable
{
    private readonly Scratch scratch = new();
    private readonly string station, trace;

    public ScaleCommandTests()
    {
        station = scratch.Write("station.toml",
            "[site]\nname = \"=A <b>, Ж\"\nlatitude_deg = 45\nlongitude_deg = -10\n[field]\nstrength_nt = 46500\ndip_deg = 45\n");
        DateTimeOffset noon = new(2024, 5, 11, 13, 30, 0, TimeSpan.Zero);
        Directory.CreateDirectory(scratch["in"]);
        TraceCsv.Write(trace = scratch["in/noon.csv"], Simulator.Curves(
            IonosphereModel.Paper with { Disturbances = [] }, [.. Enumerable.Range(40, 120).Select(i => i * 0.05)])
            .Where(echo => echo.AbsorptionDb < 40)
            .Select(echo => new Echo(echo.FrequencyMhz, echo.Mode, 60, echo.VirtualHeightKm) { Time = noon }));
    }

    public void Dispose() => scratch.Dispose();

    [Fact]
    public async Task Scale_and_compare_give_the_same_values_and_traces()
    {
        CommandResult scaled = await CommandLine.RunAsync("scale", trace, "--station", station, "--out", scratch["s"]);
        await CommandLine.RunAsync("compare", trace, "--station", station, "--out", scratch["c"]);
        CsvTable summary = CsvTable.Read(scratch["s/summary.csv"], "fof2_mhz");
        CsvRow row = Assert.Single(summary.Rows);
        JsonElement values = JsonFile.Read(scratch["c/report.json"]).GetProperty("characteristics");

        Assert.Equal(0, scaled.ExitCode);
        Assert.Equal(7.007, row.Number(summary.Column("fof2_mhz"), 0, 99), 0.03);
        Assert.All(CharacteristicField.All, field => Assert.Equal(
            row.OptionalNumber(summary.Column(field.Name), 0, 999),
            values.GetProperty(field.Name) is { ValueKind: JsonValueKind.Number } number ? number.GetDouble() : null));
        Assert.Equal(File.ReadAllText(scratch["s/trace.csv"]), File.ReadAllText(scratch["c/trace.csv"]));
        Assert.All(ScalingRun.FileNames, name => Assert.True(File.Exists(scratch[$"s/{name}"]), name));
    }

    [Theory]
    [InlineData("sao", SaoExport.FileName)]
    [InlineData("saoxml", SaoXmlExport.FileName)]
    public async Task An_export_reads_back_with_its_traces_values_and_profile(string format, string name)
    {
        await CommandLine.RunAsync("scale", trace, "--station", station, "--export", format, "--no-plots", "--out", scratch["s"]);
        SoundingRecord record = Assert.Single(SoundingFile.Read(scratch[$"s/{name}"]));
        Sounding written = TraceCsv.Read(scratch["s/trace.csv"]);
        static (double, WaveMode?, Layer?, double) Key(Echo echo) =>
            (echo.FrequencyMhz, echo.Mode, echo.Layer, Math.Round(echo.VirtualHeightKm.Value));

        Assert.Equal((written.Time, new Site(45, -10)), (record.Sounding.Time, record.Sounding.Site));
        Assert.Equal(written.Echoes.Select(Key).Order(), record.Sounding.Echoes.Select(Key).Order());
        Assert.Equal(7.007, record.Scaled.FoF2Mhz.Value, 0.03);
        Assert.Equal(
            record.Scaled.FoF2Mhz.Value, Plasma.FrequencyMhz(record.Profile.At(record.Scaled.HmF2Km.Value - 0.2).Value), 0.02);
        Assert.False(File.Exists(scratch["s/ionogram.png"]));
    }

    [Fact]
    public async Task A_day_files_bad_record_is_a_row_and_an_earlier_output_is_no_input()
    {
        File.WriteAllText(scratch["in/day.sao"], Samples.Sao() + Samples.Sao(21)[..400]);
        await CommandLine.RunAsync("scale", scratch["in"], "--station", station, "--no-plots", "--out", scratch["in/first"]);
        CommandResult again =
            await CommandLine.RunAsync("scale", scratch["in"], "--station", station, "--out", scratch["second"]);

        Assert.Equal(0, again.ExitCode);
        Assert.Contains("3 soundings: 2 scaled, 1 error", again.Output);
        Assert.Matches(@"day\.sao, line \d+: .*cut short.*record 2", again.Error);
    }

    [Fact]
    public async Task A_trace_is_not_overwritten_by_its_own_results()
    {
        File.Copy(trace, scratch["trace.csv"]);
        CommandResult result =
            await CommandLine.RunAsync("scale", scratch["trace.csv"], "--station", station, "--out", scratch.Folder);

        Assert.Equal(0, result.ExitCode);
        Assert.Equal(File.ReadAllText(trace), File.ReadAllText(scratch["trace.csv"]));
    }
}
