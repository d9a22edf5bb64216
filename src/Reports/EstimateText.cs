using System.Globalization;
using IonoHil.Compare;

namespace IonoHil.Reports;

/// <summary>An estimate in words, with no more digits than its interval supports.</summary>
/// <param name="Value">Such as "200.1", "over 35" or "not known".</param>
/// <param name="Interval">Such as "199.8 to 200.4"; null where there is none.</param>
internal readonly record struct EstimateText(string Value, string? Interval)
{
    public const string Unknown = "not known";

    /// <param name="estimate">The estimate.</param>
    /// <param name="decimals">The places shown without an interval; with one, at most one more. −2 rounds to hundreds.</param>
    public static EstimateText Of(Estimate? estimate, int decimals)
    {
        var (value, low, high) = (Finite(estimate?.Value), Finite(estimate?.Low), Finite(estimate?.High));
        if (high - low is > 0 and var width)
        {
            decimals = Math.Min(decimals + 1, 1 - (int)Math.Floor(Math.Log10(width)));
        }

        // Bounds are rounded outwards, so that an interval never looks tighter than it is.
        string Rounded(double number, MidpointRounding way) => Number(number, decimals, way);
        string? bounds = (low, high) switch
        {
            ({ } from, { } to) when from < to =>
                $"{Rounded(from, MidpointRounding.ToNegativeInfinity)} to {Rounded(to, MidpointRounding.ToPositiveInfinity)}",
            ({ } from, null) => $"over {Rounded(from, MidpointRounding.ToNegativeInfinity)}",
            (null, { } to) => $"under {Rounded(to, MidpointRounding.ToPositiveInfinity)}",
            _ => null,
        };
        return value is { } best ? new(Number(best, decimals), bounds) : new(bounds ?? Unknown, null);
    }

    /// <summary>Such as "200.1 km (199.8 to 200.4)".</summary>
    public string WithUnit(string unit) =>
        Value == Unknown ? Value : Interval is null ? $"{Value} {unit}" : $"{Value} {unit} ({Interval})";

    private static string Number(double value, int decimals, MidpointRounding way = MidpointRounding.AwayFromZero)
    {
        // The inner rounding keeps 199.9 from becoming 199.89 through its binary error.
        double scale = double.Exp10(decimals), rounded = (Math.Round(Math.Round(value * scale, 6), way) / scale) + 0.0;
        return rounded.ToString($"F{Math.Max(decimals, 0)}", CultureInfo.InvariantCulture);
    }

    private static double? Finite(double? number) => number is { } known && double.IsFinite(known) ? known : null;

    public static Estimate? Percent(Estimate? share) =>
        share is null ? null : new(100 * share.Value, 100 * share.Low, 100 * share.High);
}
