using IonoHil.Benchmarks;
using IonoHil.Core;
using IonoHil.Formats.Models;
using IonoHil.Formats.Soundings;
using IonoHil.Formats.Text;
using IonoHil.Formats.Traces;
using IonoHil.Sim;
using IonoHil.Tests.Station;

namespace IonoHil.Tests.Cli;

public sealed class LoseNothingTests : IDisposable
{
    private readonly TestCampaign test = new();
    private readonly string trace, station;

    public LoseNothingTests()
    {
        station = test.Scratch.Write("s.toml", TestCampaign.EveryMinute);
        TraceCsv.Write(trace = test.Scratch["a.csv"], Simulator.Curves(
            IonosphereModel.Paper with { Disturbances = [] }, [.. Enumerable.Range(0, 30).Select(i => 3.6 + (0.1 * i))])
            .Select(echo => new Echo(echo.FrequencyMhz, echo.Mode, null, echo.VirtualHeightKm) { Time = TestCampaign.Start }));
    }

    [Theory]
    [InlineData("compare", "model.toml trace.csv profile.csv ionogram.png report.json report.html")]
    [InlineData("sound", "model.toml trace.csv residual.png processing.json")]
    [InlineData("scale", "summary.csv profile.csv set-aside.csv ionogram.png")]
    [InlineData("track", "events.json events.html heights.png")]
    [InlineData("simulate", "curves.csv profile.png")]
    public async Task A_command_replaces_its_own_files_and_no_others(string command, string names)
    {
        string[] words =
        [
            command, .. command == "sound" ? [station] : command == "simulate" ? ["--step", "0.5"]
                : (string[])[trace, "--station", station],
            "--out", test.Scratch["out"],
        ];
        foreach (string name in names.Split(' '))
        {
            string own = test.Scratch.Write($"out/{name}", "{\"mine\": 1}");
            CommandResult refused = await CommandLine.RunAsync(words);
            Assert.Equal((2, "{\"mine\": 1}"), (refused.ExitCode, File.ReadAllText(own)));
            Assert.Contains(own, refused.Error);
            File.Delete(own);
        }

        Assert.Equal((0, 0), ((await CommandLine.RunAsync(words)).ExitCode, (await CommandLine.RunAsync(words)).ExitCode));
    }

    [SkippableFact]
    public async Task A_fitted_model_survives_once_it_is_edited_or_is_an_input_by_any_path()
    {
        Skip.If(OperatingSystem.IsWindows(), "Links need privileges.");
        string[] words = ["compare", trace, "--station", station, "--out", test.Scratch["out"]];
        await CommandLine.RunAsync(words);
        Directory.CreateSymbolicLink(test.Scratch["link"], test.Scratch["out"]);
        Assert.Contains("is an input", (await CommandLine.RunAsync([.. words, "--background", test.Scratch["link/model.toml"]]))
            .Error);
        File.AppendAllText(test.Scratch["out/model.toml"], "[[disturbance]]\n");
        Assert.Contains("did not write this as it is", (await CommandLine.RunAsync(words)).Error);
    }

    [Fact]
    public async Task An_archive_is_compared_with_its_times_and_field_and_one_day_of_it_is_reprocessed()
    {
        await test.RunAsync(TestCampaign.EveryMinute, 3);
        CommandResult result = await CommandLine.RunAsync("compare", test.Folder, "--out", test.Scratch["out"]);
        Assert.DoesNotContain("error", result.Output + result.Error);
        Assert.Equal(
            ["2027-02-28T23:58:00Z", "2027-02-28T23:59:00Z", "2027-03-01T00:00:00Z"],
            File.ReadLines(test.Scratch["out/summary.csv"]).Skip(1).Select(line => line.Split(',')[1]));
        Assert.Contains(
            "Up to date: 2.",
                (await CommandLine.RunAsync("archive", "reprocess", test.Folder, "--from", "2027-02-28", "--to", "2027-02-28"))
                    .Output);
        File.WriteAllText(Path.Combine(test.Folder, "archive.json"), "");
        Assert.Contains("{\"format_version\": 1}", (await CommandLine.RunAsync("archive", "reindex", test.Folder)).Error);
    }

    [Fact]
    public async Task An_archive_that_cannot_be_locked_is_not_blamed_on_another_program()
    {
        test.Scratch.Write("archive/archive.json", "{\"format_version\": 1}");
        test.Scratch.Write("archive/.work/lock/x", "");
        Assert.Contains("cannot be written to", (await CommandLine.RunAsync("archive", "reindex", test.Folder)).Error);
    }

    [Fact]
    public async Task A_background_that_reflects_nothing_has_no_residual()
    {
        string none = test.Scratch.Write("none.toml", "[[layer]]\ndensity_cm3 = 1000\nheight_km = 200\nscale_height_km = 30");
        CommandResult result = await CommandLine.RunAsync(
            "compare", trace, "--station", station, "--background", none, "--out", test.Scratch["out"]);
        Assert.Matches(@"Fit: \d+ echoes\r?\n", result.Output);
    }

    [Theory]
    [InlineData(1252, "Tromsø, Jülich, São Luís, 3 °C")]
    [InlineData(1251, "Иркутск, ст. Торы, Tory")]
    public void An_old_code_page_is_told_by_its_letters(int codePage, string text) =>
        Assert.Equal(text, TextDecoder.TryDecode(TextDecoder.CodePage(codePage).GetBytes(text)));

    [Fact]
    public void An_open_quote_and_deep_lists_are_named()
    {
        string csv =
            "frequency_mhz,virtual_height_km\n\"3,200\n" + string.Concat(Enumerable.Repeat("3.000000,200.00000\n", 1_000_000));
        Assert.Contains("line 2: a row is too long", Assert.Throws<InputException>(() => TraceCsv.TryParse(csv, "a.csv"))
            .Message);
        Assert.Contains("deeper than",
            Assert.Throws<InputException>(() => TomlFile.Parse($"a = {new('[', 99)}{new(']', 99)}", "a.toml")).Message);
    }

    [Fact]
    public void A_long_list_keeps_its_numbers_and_its_lines()
    {
        string text = $"# a\nb = [\n{string.Join(",\n", Enumerable.Range(1, 300).Select(i => $"{i}e-1"))},\n]\nc = true";
        TomlSection table = TomlFile.Parse(text, "a.toml");
        Assert.Equal(Enumerable.Range(1, 300).Select(i => i / 10.0), table.Numbers("b", 0, 30));
        Assert.Contains("line 203", Assert.Throws<InputException>(() => table.Numbers("b", 0, 20)).Message);
        Assert.Contains("line 304", Assert.Throws<InputException>(() => table.Number("c", 0, 1)).Message);
    }

    [Theory]
    [InlineData("chirpsounder.h5")]
    [InlineData("chirpsounder-2021.h5")]
    public void No_damaged_length_in_hdf5_reserves_much(string name)
    {
        byte[] whole = File.ReadAllBytes(Paths.Fixture($"soundings/{name}"));
        Assert.NotEmpty(SoundingFile.TryParse(whole, name));
        foreach (int at in Enumerable.Range(96, whole.Length - 96).Where(at => at % 4 == 3 && whole[at] == 0))
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            Exception failure = Record.Exception(() => SoundingFile.TryParse([.. whole[..at], 0x3F, .. whole[(at + 1)..]], name));
            Assert.True(failure is null or InputException
                && GC.GetAllocatedBytesForCurrentThread() - before < 100_000_000, $"byte {at}: {failure}");
        }
    }

    public void Dispose() => test.Dispose();
}
