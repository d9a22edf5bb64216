using System.Text.Json.Nodes;
using IonoHil.Compare;
using IonoHil.Core;
using IonoHil.Reports.Files;

namespace IonoHil.Tests;

public sealed class ReportJsonTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    private JsonNode Written(Comparison result)
    {
        ReportJson.Write(scratch["report.json"], SampleComparisons.Trace, result, new(new(46_500, 45, 45), "a test"));
        return JsonNode.Parse(File.ReadAllText(scratch["report.json"]));
    }

    private static IEnumerable<(string Path, string Value)> Leaves(JsonNode node, string path = "") => node switch
    {
        JsonObject members => members.SelectMany(member => Leaves(member.Value, $"{path}/{member.Key}")),
        JsonArray items => items.SelectMany((item, index) => Leaves(item, $"{path}/{index}")),
        _ => [(path, node?.ToJsonString())],
    };

    [Fact]
    public void The_promised_fields_have_their_names_and_shapes()
    {
        JsonNode promised = JsonNode.Parse("""
            {
              "format_version": 1,
              "status": "disturbed",
              "time_utc": "2024-03-05T05:20:00Z",
              "background": { "fof2_mhz": 7.012, "hmf2_km": 258.4, "foe_mhz": null },
              "fit": { "points": 315, "height_median_abs_km": 0.7, "amplitude_rms_db": 1 },
              "minima": [ { "mode": "o", "frequency_mhz": 6.484, "depth_db": 5.6, "width_mhz": 0.12 } ],
              "disturbances": [ {
                "density_cm3": { "value": 95123, "low": 94710, "high": 95530 },
                "height_km": { "value": 200.04, "low": 199.9, "high": 200.18 },
                "half_width_km": { "value": 10.02, "low": 9.91, "high": 10.13 },
                "horizontal_half_width_km": { "value": null, "low": 143, "high": null }
              } ],
              "amplitude_only": { "disturbances": [ { "horizontal_half_width_km": null } ] },
              "warnings": [ "The receiver clipped near 4.2 MHz." ]
            }
            """);

        Assert.Empty(Leaves(promised).Except(Leaves(Written(SampleComparisons.Disturbed))));
    }

    [Theory]
    [InlineData("no echo")]
    [InlineData("not finite")]
    public void What_is_not_known_is_null(string shape)
    {
        var leaves = Leaves(Written(SampleComparisons.Named(shape))).ToDictionary();

        Assert.Null(leaves["/background/fof2_mhz"]);
        Assert.Null(leaves["/background/intervals/fof2_mhz"]);
        Assert.Null(leaves["/fit/amplitude_rms_db"]);
    }

    [Fact]
    public void The_summary_reads_back_what_was_written()
    {
        Comparison result = SampleComparisons.Disturbed;
        Written(result);

        ReportSummary read = ReportSummary.Read(scratch["report.json"]);

        Assert.Equal(
            (result.Status, result.FoF2Mhz, result.HmF2Km, result.FoEMhz), (read.Status, read.FoF2Mhz, read.HmF2Km, read.FoEMhz));
        Assert.Equal((SampleComparisons.Trace.Time, "Торы", 315), (read.Time, read.StationName, read.Points));
        Assert.Equal(result.Disturbances, read.Disturbances);
        Assert.Equal(result.Warnings, read.Warnings);
    }

    [Theory]
    [InlineData("{ \"format_version\": 1, \"sta", "not valid JSON")]
    [InlineData("[1]", "not a report")]
    [InlineData("{ \"format_version\": 1, \"status\": 3 }", "not a report")]
    [InlineData("{ \"format_version\": 2, \"status\": \"quiet\" }", "newer format")]
    public void A_damaged_or_newer_report_is_refused(string text, string cause) =>
        Assert.Contains(
            cause, Assert.Throws<InputException>(() => ReportSummary.Read(scratch.Write("report.json", text))).Message);
}
