using IonoHil.Compare;
using IonoHil.Reports.Moving;
using static System.FormattableString;

namespace IonoHil.Reports;

/// <summary>A comparison in a few lines, for a terminal or a log.</summary>
internal static class ComparisonText
{
    public static string Verdict(Comparison result) => result.Status switch
    {
        SkyStatus.NoEcho => "No echo",
        SkyStatus.Quiet => "Quiet: no disturbance",
        SkyStatus.Disturbed => result.Disturbances.Count + result.Travelling.Count == 0
            ? "Disturbed, size not known"
            : "Disturbed",
        _ => "The data cannot tell",
    };

    public static string Kind(DisturbanceEstimate size) => size.DensityCm3.Value < 0 ? "Depletion" : "Enhancement";

    public static IEnumerable<string> Lines(Comparison result)
    {
        yield return result.Statement;
        foreach (DisturbanceEstimate size in result.Disturbances)
        {
            yield return $"{Kind(size)}, with 95% intervals:";
            yield return Line("excess density", size.DensityCm3, -2, "cm^-3");
            if (EstimateText.Percent(size.Share) is { } percent)
            {
                yield return Line("of the local", percent, 1, "%");
            }

            yield return Line("height", size.HeightKm, 1, "km");
            yield return Line("half-width", size.HalfWidthKm, 1, "km");
            if (size.HorizontalHalfWidthKm is { } across)
            {
                yield return Line("horizontally", across, -1, "km");
            }
        }

        foreach (string line in result.Travelling.SelectMany(TrackingText.Lines))
        {
            yield return line;
        }

        if ((result.FoF2Mhz ?? result.HmF2Km ?? result.FoEMhz) is not null)
        {
            yield return result.BackgroundWasFitted ? "Background, fitted:" : "Background, as given:";
            yield return Line("foF2", result.FoF2Mhz, 2, "MHz");
            yield return Line("hmF2", result.HmF2Km, 0, "km");
            yield return Line("foE", result.FoEMhz, 2, "MHz");
        }

        if (ScalingText.SetAside(result.Scaled) is { } sentence)
        {
            yield return sentence;
        }

        if (result.Fit is { Points: > 0 } fit)
        {
            yield return Invariant($"Fit: {fit.Points} echoes")
                + (fit.HeightMedianAbsKm is { } km ? Invariant($", median height residual {km:0.00} km") : "")
                + (fit.AmplitudeRmsDb is { } db ? Invariant($", amplitude residual {db:0.00} dB rms") : "");
        }
    }

    private static string Line(string name, Estimate? estimate, int decimals, string unit) =>
        $"  {name,-15} {EstimateText.Of(estimate, decimals).WithUnit(unit)}";
}
