using System.Text.Json.Nodes;
using IonoHil.Compare;
using IonoHil.Core;
using IonoHil.Formats.Backgrounds;
using IonoHil.Reports.Moving;
using IonoHil.Sim;
using static IonoHil.Reports.Files.JsonParts;

namespace IonoHil.Reports.Files;

/// <summary>Writes report.json. Every field is always there, and what is not known is null.</summary>
internal static class ReportJson
{
    public const string FileName = "report.json";
    public const int FormatVersion = 1;

    public static void Write(string path, Sounding sounding, Comparison result, ReportSources sources) =>
        Save(path, Build(sounding, result, sources));

    public static JsonObject Build(Sounding sounding, Comparison result, ReportSources sources) => new()
    {
        ["format_version"] = FormatVersion,
        ["status"] = result.Status.Name(),
        ["statement"] = result.Statement,
        ["reasons"] = List(result.Reasons, reason => SnakeCase(reason)),
        ["disturbed_probability"] = Number(result.DisturbedChance),
        ["detectable_share"] = Number(result.Detectable?.Share),
        ["detectable_from_km"] = Number(result.Detectable?.FromKm),
        ["seen_heights"] =
            List(result.SeenKm, range => new JsonObject { ["from_km"] = Number(range.FromKm), ["to_km"] = Number(range.ToKm) }),
        ["edited"] = result.Scaled.Values.Edited is not null,
        ["time_utc"] = Time(sounding.Time),
        ["station"] = sounding.StationName,
        ["background"] = Background(result, sources),
        ["characteristics"] = CharacteristicsJson.Build(result.Scaled.Values),
        ["set_aside"] = CharacteristicsJson.SetAside(result.Scaled),
        ["disturbances"] = List(result.Disturbances, Size),
        ["travelling"] = List(result.Travelling, EventsJson.Event),
        ["extra_trace_feet"] = List(result.Folded?.Feet ?? [], foot => new JsonObject
        {
            ["mode"] = foot.Mode?.Letter(),
            ["frequency_mhz"] = Number(foot.FrequencyMhz),
            ["measured_km"] = Number(foot.MeasuredKm),
            ["fitted_km"] = Number(foot.FittedKm),
        }),
        ["amplitude_only"] = result.AmplitudeOnly is { } alone ? new JsonObject { ["disturbances"] = List(alone, Size) } : null,
        ["minima"] = List(result.Minima, Minimum),
        ["rejected_minima"] = List(result.RejectedMinima, Minimum),
        ["first_estimates"] = List(result.FirstEstimates, FirstEstimate),
        ["fit"] = Fit(result),
        ["noise"] = new JsonObject
        {
            ["height"] = Noise(result.Fit.HeightNoiseKm, "km"),
            ["amplitude"] = Noise(result.Fit.AmplitudeNoiseDb, "db"),
        },
        ["field"] = new JsonObject
        {
            ["strength_nt"] = Number(sources.Field.StrengthNt),
            ["dip_deg"] = Number(sources.Field.DipDeg),
            ["declination_deg"] = Number(sources.Field.DeclinationDeg),
            ["falls_with_height"] = sources.Field.FallsWithHeight,
            ["source"] = sources.FieldSource,
        },
        ["input"] = new JsonObject
        {
            ["file"] = sources.File,
            ["record"] = sources.Record,
            ["fingerprint"] = sources.Fingerprint,
        },
        ["program_version"] = Product.Version,
        ["warnings"] = List(result.Warnings, warning => warning),
    };

    private static JsonObject Background(Comparison result, ReportSources sources) => new()
    {
        ["fof2_mhz"] = Number(result.FoF2Mhz?.Value),
        ["hmf2_km"] = Number(result.HmF2Km?.Value),
        ["foe_mhz"] = Number(result.FoEMhz?.Value),
        ["intervals"] = new JsonObject
        {
            ["fof2_mhz"] = Interval(result.FoF2Mhz),
            ["hmf2_km"] = Interval(result.HmF2Km),
            ["foe_mhz"] = Interval(result.FoEMhz),
        },
        ["fitted"] = result.BackgroundWasFitted,
        ["source"] = sources.BackgroundSource,
    };

    private static JsonObject Fit(Comparison result) => new()
    {
        ["points"] = result.Fit.Points,
        ["o_points"] = result.Fit.OrdinaryPoints,
        ["x_points"] = result.Fit.ExtraordinaryPoints,
        ["unused_echoes"] = result.UnusedEchoes.Count,
        ["adequate"] = result.Fit.IsAdequate,
        ["explained_share"] = Number(result.Fit.ExplainedShare),
        ["height_median_abs_km"] = Number(result.Fit.HeightMedianAbsKm),
        ["amplitude_rms_db"] = Number(result.Fit.AmplitudeRmsDb),
        ["amplitude_use"] = result.Fit.AmplitudeUse is "" ? null : result.Fit.AmplitudeUse,
        ["amplitude_narrowing"] = Number(result.Fit.AmplitudeNarrowing),
        ["o_gain_db"] = Number(result.Fit.OrdinaryGainDb),
        ["x_gain_db"] = Number(result.Fit.ExtraordinaryGainDb),
        ["power_w"] = Number(result.Model?.PowerW),
        ["absorption_scale"] = Number(result.Fit.AbsorptionScale),
        ["labels_swapped"] = result.Fit.LabelsSwapped,
    };

    private static JsonObject Size(DisturbanceEstimate size) => new()
    {
        ["density_cm3"] = Interval(size.DensityCm3),
        ["height_km"] = Interval(size.HeightKm),
        ["half_width_km"] = Interval(size.HalfWidthKm),
        ["horizontal_half_width_km"] = Interval(size.HorizontalHalfWidthKm),
        ["overhead_half_width_km"] = Interval(size.OverheadHalfWidthKm),
        ["relative_density"] = Number(size.RelativeDensity),
        ["share"] = Interval(size.Share),
        ["significance"] = Number(size.Significance),
    };

    private static JsonObject Minimum(ResidualMinimum minimum) => new()
    {
        ["mode"] = minimum.Mode.Letter(),
        ["frequency_mhz"] = Number(minimum.FrequencyMhz),
        ["depth_db"] = Number(minimum.DepthDb),
        ["width_mhz"] = Number(minimum.WidthMhz),
        ["partner_frequency_mhz"] = Number(minimum.PartnerFrequencyMhz),
    };

    private static JsonObject FirstEstimate(Disturbance guess) => new()
    {
        ["density_cm3"] = Number(guess.DensityCm3),
        ["height_km"] = Number(guess.HeightKm),
        ["half_width_km"] = Number(guess.HalfWidthKm),
    };

    private static JsonObject? Noise(NoiseLevel? noise, string unit) => noise is null ? null : new()
    {
        [$"white_{unit}"] = Number(noise.White),
        [$"correlated_{unit}"] = Number(noise.Correlated),
        ["correlation_mhz"] = Number(noise.CorrelationMhz),
    };
}
