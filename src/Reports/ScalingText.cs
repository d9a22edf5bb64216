using System.Globalization;
using IonoHil.Compare;
using IonoHil.Core;
using IonoHil.Reports.Files;
using IonoHil.Scaling;
using IonoHil.Scaling.Values;
using static System.FormattableString;

namespace IonoHil.Reports;

/// <summary>A scaled sounding in words.</summary>
internal static class ScalingText
{
    private const int MostBandsNamed = 4;

    /// <summary>"scaled" if there is any trace, and otherwise the word that a comparison has for that.</summary>
    public static string Status(ScaledSounding scaled) => scaled.Overhead.Any() ? "scaled" : SkyStatus.NoEcho.Name();

    /// <summary>The qualifying letter and then the descriptive one, with a hyphen for the first if it alone is missing.</summary>
    public static string Letters(Characteristic one) =>
        $"{one.Qualifier ?? (one.Descriptor is null ? null : '-')}{one.Descriptor}";

    /// <summary>As the table on an ionogram has it: "5.25 UF", "&gt;3.10 DR" or "–".</summary>
    public static string Short(Characteristic one, int decimals)
    {
        string sign = one.Value is not null ? "" : one.Low is not null ? ">" : "<";
        string number = one.Shown is { } shown ? sign + shown.ToString($"F{decimals}", CultureInfo.InvariantCulture) : "–";
        return $"{number} {one.Qualifier}{one.Descriptor}".TrimEnd();
    }

    public static EstimateText Full(Characteristic one, int decimals) =>
        EstimateText.Of(new(one.Value, one.Low, one.High), decimals);

    public static IEnumerable<string> Lines(ScaledSounding scaled)
    {
        static string Line(string label, Characteristic one, int decimals, string unit) =>
            $"  {label,-15} {Full(one, decimals).WithUnit(unit).Replace("  ", " ").TrimEnd()} {Letters(one)}".TrimEnd();
        CharacteristicField[] known = [.. CharacteristicField.All.Where(field => field.Of(scaled.Values).Shown is not null)];
        yield return known.Length > 0 ? "Scaled, with 95% intervals and URSI's letters:"
            : scaled.Doubts.Flaws.HasFlag(SoundingFlaws.Oblique) ? "The trace is oblique, so nothing is scaled."
            : scaled.Overhead.Any() ? "Nothing can be scaled without virtual heights."
            : "No echo: the sounding has no trace.";
        foreach (CharacteristicField field in known)
        {
            yield return Line(field.Label, field.Of(scaled.Values), field.Decimals, field.Unit);
        }

        if (scaled.Profile?.HmF2Km is { Value: not null } peak)
        {
            yield return Line("hmF2", peak, 0, "km");
        }

        if (SetAside(scaled) is { } sentence)
        {
            yield return sentence;
        }
    }

    /// <summary>Null if nothing was.</summary>
    public static string? SetAside(ScaledSounding scaled)
    {
        SetAsideRow[] rows = [.. SetAsideCsv.Rows(scaled)];
        SetAsideRow[] bands = [.. rows.Where(row => row.FromKm is null && row.Echoes is null)];
        string[] parts =
        [
            .. bands.Length == 0 ? [] : new[]
            {
                "interference at "
                    + string.Join(", ", bands.OrderByDescending(band => band.ToMhz - band.FromMhz).Take(MostBandsNamed)
                    .OrderBy(band => band.FromMhz).Select(band => Span(band.FromMhz, band.ToMhz, "F1")))
                    + " MHz" + (bands.Length > MostBandsNamed
                        ? Invariant($" and in {bands.Length - MostBandsNamed} more places") : ""),
            },
            .. rows.Except(bands).Select(Phrase),
        ];
        return parts.Length == 0 ? null : $"Set aside: {string.Join("; ", parts)}.";
    }

    /// <summary>What a reader should know of any sounding, whatever is then done with its traces.</summary>
    public static IEnumerable<string> ClutterWarnings(ScaledSounding scaled) =>
        SetAsideCsv.Rows(scaled).Where(row => row.Kind is "steady_line" or "hum")
            .Select(row => $"The instrument's own clutter was set aside: {Phrase(row)}. A weak echo there is lost.");

    public static IEnumerable<string> Warnings(ScaledSounding scaled) =>
    [
        .. ClutterWarnings(scaled),
        .. scaled.Warnings,
        .. scaled.LabelsSwapped
            ? ["The o and x labels are swapped in the input: the trace labelled x has the lower critical frequency. They were "
                + "exchanged."]
            : (string[])[],
        .. scaled.ModeIsGuess
            ? ["Only one trace is seen and the input has no polarization flag, so its mode is a guess. The intervals allow for "
                + "either."]
            : (string[])[],
    ];

    private static string Phrase(SetAsideRow row)
    {
        string heights = $"{Span(row.FromKm, row.ToKm, "F0")} km", place = $"{Span(row.FromMhz, row.ToMhz, "F1")} MHz";
        return row.Kind switch
        {
            "steady_line" => $"a line at constant range, at {heights}",
            "hum" => $"evenly spaced lines of hum at {heights}",
            "ground_wave" => "the ground wave",
            "sporadic_e" => $"sporadic E at {place}",
            "later_hop" => "later hops",
            "spread" => $"spread F at {place}",
            "oblique" => $"oblique echoes at {place}",
            "extra" => $"an extra trace at {place} and {heights}",
            _ => Invariant($"{row.Echoes} stray {(row.Echoes == 1 ? "echo" : "echoes")}"),
        };
    }

    private static string Span(double? from, double? to, string format)
    {
        string? Text(double? number) => number?.ToString(format, CultureInfo.InvariantCulture);
        return Text(from) == Text(to) ? $"{Text(from)}" : $"{Text(from)}-{Text(to)}";
    }
}
