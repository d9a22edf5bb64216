using System.Formats.Tar;
using System.Text;
using IonoHil.Benchmarks;
using IonoHil.Core;
using IonoHil.Formats.Recordings;
using IonoHil.Formats.Traces;

namespace IonoHil.Tests.Formats;

/// <summary>`process` on what SDR programs write, with a chirp at an unknown time and a clock that is 20 ppm off.</summary>
public sealed class IqFileTests : IDisposable
{
    private static readonly IqScene Scene = new(192e3, 100e3, 1) { EchoDb = -10 };

    private readonly Scratch scratch = new();

    [Theory]
    [InlineData("SDRSharp_20260301_120000Z_5000000Hz_IQ.wav", "")]
    [InlineData("HDSDR_20260301_120000Z_5000kHz_RF.wav", "sweep = { start_mhz = 2, stop_mhz = 9, rate_khz_s = 100 }")]
    [InlineData("SDRuno_20260301_120000Z_5000kHz.wav", "sweep = { start_mhz = 2, stop_mhz = 9, rate_khz_s = 500 }")]
    [InlineData("20260301T120000Z_5000000_home_iq.wav", "")]
    public async Task The_name_gives_the_tuning_and_the_ground_wave_the_heights(string name, string sweep) =>
        Assert.Equal(new DateTime(2026, 3, 1, 12, 0, 0), (await Expect(Scene.WriteWav(scratch[name]), sweep))
            .Time.Value.UtcDateTime, TimeSpan.FromSeconds(3));

    [Fact]
    public async Task An_auxi_chunk_gives_the_tuning()
    {
        byte[] chunk =
            [.. "auxi"u8, 36, 0, 0, 0, 0xEA, 7, 3, 0, 0, 0, 1, 0, .. new byte[24], .. BitConverter.GetBytes(5_000_000)];
        Assert.Equal(new DateTime(2026, 3, 1), (await Expect(Scene.WriteWav(scratch["a.wav"], chunk)))
            .Time.Value.UtcDateTime.Date);
    }

    [Fact]
    public async Task Without_a_tuning_it_is_not_taken_for_beat()
    {
        string path = Scene.WriteWav(scratch["a.wav"]);
        CommandResult result = await Process(path, "sweep = { start_mhz = 2, stop_mhz = 9, rate_khz_s = 100 }");
        Assert.Equal(2, result.ExitCode);
        Assert.Contains("--centre-mhz", result.Error);
        await Expect(path, "", "--centre-mhz", "5");
    }

    [Fact]
    public async Task Without_a_ground_wave_heights_are_relative_and_give_no_profile()
    {
        string path = (Scene with { GroundDb = null, BendKm = 10 }).WriteWav(scratch["x_5000kHz_IQ.wav"]);
        Assert.Contains("heights are relative", (await Process(path, "")).Error);
        await CommandLine.RunAsync(
            "compare", scratch["trace.csv"], "--station", scratch["station.toml"], "--out", scratch["out"]);
        Assert.Contains("relative_heights", File.ReadAllText(scratch["out/report.json"]));
        Assert.False(File.Exists(scratch["out/profile.csv"]));
    }

    [Fact]
    public async Task Noise_and_carriers_hold_no_chirp()
    {
        CommandResult result = await Process((Scene with { GroundDb = null, EchoDb = null, EntersS = 20 })
            .WriteWav(scratch["x_5000kHz_IQ.wav"]), "");
        Assert.Equal(2, result.ExitCode);
        Assert.Contains("no chirp", result.Error);
    }

    [Theory]
    [InlineData(0.001)]
    [InlineData(0.02)]
    public async Task An_archive_from_SDRangel_is_read_at_its_level_whatever_its_clock(double lateS)
    {
        IqScene scene = Scene with { EntersS = 0.25 + lateS };
        Directory.CreateDirectory(scratch["r"]);
        File.WriteAllBytes(
            scratch["r/r.sigmf-data"], [.. scene.Blocks(scene.LengthS).SelectMany(block => block)
                .SelectMany(value => BitConverter.GetBytes((int)(value * (1 << 23))))]);
        scratch.Write("r/r.sigmf-meta", """
            { "global": { "core:datatype": "ci32_le", "core:sample_rate": 192000, "core:recorder": "SDRangel" },
              "captures": [{ "core:sample_start": 0, "core:frequency": 5e6, "core:datetime": "2026-03-01T12:00:00.750Z" }] }
            """);
        TarFile.CreateFromDirectory(scratch["r"], scratch["r.sigmf"], includeBaseDirectory: true);
        Sounding sounding = await Expect(
            scratch["r.sigmf"],
            "sweep = { start_mhz = 4.904, stop_mhz = 6, rate_khz_s = 100 }\nsdr = { period_s = 60, offset_s = 1 }");
        Assert.Equal((20 * Math.Log10(IqScene.Noise)) - 10, sounding.Echoes.Average(echo => echo.AmplitudeDb.Value), 0.5);
    }

    [Fact]
    public void Every_data_chunk_of_a_KiwiSDR_is_read()
    {
        byte[] head = [.. File.ReadAllBytes((Scene with { SampleRateHz = 12_000 }).WriteWav(scratch["kiwi.wav"])).Take(36)];
        IEnumerable<byte> Block(int k) =>
            [.. Encoding.ASCII.GetBytes("kiwi"), 10, 0, 0, 0, .. new byte[10], .. "data"u8, 4, 0, 0, 0, 0, (byte)k, 0, 0];
        File.WriteAllBytes(scratch["kiwi.wav"], [.. head, .. Enumerable.Range(1, 3).SelectMany(Block)]);
        Assert.Equal([1 / 128f, 0, 2 / 128f, 0, 3 / 128f, 0], RecordingFile.Read(scratch["kiwi.wav"]).Samples.ToArray());
    }

    public void Dispose() => scratch.Dispose();

    private Task<CommandResult> Process(string path, string more, params string[] options) => CommandLine.RunAsync(
    [
        "process", path, "--out", scratch.Folder, .. options, "--station",
        scratch.Write(
            "station.toml", $"field = {{ strength_nt = 50000, dip_deg = 60 }}\nreceiver.antenna_azimuths_deg = [0, 90]\n{more}"),
    ]);

    private async Task<Sounding> Expect(string path, string more = "", params string[] options)
    {
        CommandResult result = await Process(path, more, options);
        Assert.True(result.ExitCode == 0, result.Error);
        Sounding sounding = TraceCsv.Read(scratch["trace.csv"]);
        Assert.InRange(sounding.Echoes.Count, 4, 7);
        Assert.All(sounding.Echoes, echo => Assert.Equal(IqScene.MirrorKm, echo.VirtualHeightKm.Value, 1.0));
        Assert.All(sounding.Echoes, echo => Assert.InRange(echo.FrequencyMhz, 4.9, 5.1));
        return sounding;
    }
}
