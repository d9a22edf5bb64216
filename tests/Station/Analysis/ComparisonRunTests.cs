using System.Text.RegularExpressions;
using IonoHil.Compare;
using IonoHil.Core;
using IonoHil.Formats.Models;
using IonoHil.Sim;
using IonoHil.Station.Analysis;
using Microsoft.Playwright;

namespace IonoHil.Tests;

public sealed class ComparisonRunTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    private static ComparisonRun Run(Comparison result) =>
        new(SampleComparisons.Trace, result, new(IonosphereModel.Paper.Field, "a test"));

    private string[] Written() => [.. Directory.GetFiles(scratch.Folder).Select(Path.GetFileName).Order()];

    [Theory]
    [InlineData("whole", 4)]
    [InlineData("no echo", 1)]
    [InlineData("amplitude only", 4)]
    [InlineData("heights only", 2)]
    [InlineData("no fit", 4)]
    [InlineData("not finite", 4)]
    public void Every_shape_of_result_is_reported_without_NaN(string shape, int figures)
    {
        Run(SampleComparisons.Named(shape)).WriteAll(scratch.Folder);

        Assert.Equal(ComparisonRun.FileNames.Except(shape == "no echo" ? ["model.toml", "profile.csv"] : []).Order(), Written());
        string page = Regex.Replace(File.ReadAllText(scratch["report.html"]), "base64,[^\"]*", "");
        Assert.Equal(figures, Regex.Count(page, "<figure>"));
        Assert.DoesNotMatch(
            "NaN|Infinity|∞", page + File.ReadAllText(scratch["report.json"]) + File.ReadAllText(scratch["residuals.csv"]));
    }

    [Fact]
    public void A_residual_is_measured_minus_predicted()
    {
        FitPoint point = new(5, WaveMode.Extraordinary, 30, 250)
        {
            FittedAmplitudeDb = 31,
            BackgroundAmplitudeDb = 35,
            FittedHeightKm = 248,
        };

        Run(SampleComparisons.Disturbed with { Points = [point] }).WriteData(scratch.Folder);

        string[] lines = File.ReadAllLines(scratch["residuals.csv"]);
        var row = lines[0].Split(',').Zip(lines[1].Split(',')).ToDictionary();
        Assert.Equal(
            ("x", "-1.000", "-5.000"), (row["mode"], row["amplitude_residual_db"], row["background_amplitude_residual_db"]));
        Assert.Equal(("2.000", ""), (row["height_residual_km"], row["background_height_residual_km"]));
        Assert.Equal(["model.toml", "profile.csv", "report.json", "residuals.csv"], Written());
        Assert.Equal(IonosphereModel.Paper.Disturbances, ModelFile.Read(scratch["model.toml"]).Disturbances);
    }

    [Fact]
    public void An_earlier_reports_model_does_not_outlive_it()
    {
        Run(SampleComparisons.Disturbed).WriteData(scratch.Folder);

        Run(SampleComparisons.NoEcho).WriteData(scratch.Folder);

        Assert.Equal(["report.json", "residuals.csv"], Written());
    }

    [Fact]
    public void A_tenth_of_the_power_means_ten_decibels_more_gain()
    {
        Comparison result = Run(SampleComparisons.Disturbed).WithPower(100).Result;

        Assert.Equal((100, 7, 5), (result.Model.PowerW, result.Fit.OrdinaryGainDb, result.Fit.ExtraordinaryGainDb));
    }

    [SkippableFact]
    public async Task The_page_fits_a_phone_stands_alone_and_keeps_text_as_text()
    {
        const string Text = "</title><i id=\"made\">{0} & 'x'</i>";
        await using Chromium browser = await Chromium.LaunchAsync();
        ComparisonRun run = Run(SampleComparisons.Disturbed with { Statement = Text, Warnings = [Text, new string('w', 200)] });
        run = run with { Sounding = SampleComparisons.WithIonograms() with { StationName = Text } };
        run = run with { Sources = run.Sources with { File = Text } };
        run.WriteAll(scratch.Folder);

        IPage page = await browser.NewPageAsync();
        await page.SetViewportSizeAsync(340, 700);
        await page.SetContentAsync(File.ReadAllText(scratch["report.html"]));

        Assert.Equal(0, await page.Locator("#made").CountAsync());
        Assert.Equal(Text, await page.Locator(".verdict p").InnerTextAsync());
        Assert.Equal(4, await page.EvaluateAsync<int>("[...document.images].filter(image => image.naturalWidth > 0).length"));
        Assert.InRange(await page.EvaluateAsync<int>("document.documentElement.scrollWidth"), 1, 340);
        Assert.Matches(@"95120\s+94710 to 95530\s+88000\s+67000 to 112000", await page.Locator("table").First.InnerTextAsync());
    }
}
