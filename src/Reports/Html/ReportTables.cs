using IonoHil.Compare;
using IonoHil.Core;
using IonoHil.Formats.Backgrounds;
using IonoHil.Reports.Files;
using IonoHil.Scaling;
using IonoHil.Scaling.Values;
using static IonoHil.Reports.Html.Markup;

namespace IonoHil.Reports.Html;

/// <summary>The sections of the report page that hold numbers.</summary>
internal static class ReportTables
{
    public static Markup Disturbances(Comparison result)
    {
        if (result.Disturbances.Count == 0 && result.AmplitudeOnly is not { Count: > 0 })
        {
            return result.AmplitudeOnly is null ? None : Of($"<p class=\"note\">Amplitude alone finds no disturbance.</p>");
        }

        List<DisturbanceEstimate> unmatched = [.. result.AmplitudeOnly ?? []];
        List<Markup> tables = [];
        foreach (var (index, joint) in result.Disturbances.Index())
        {
            DisturbanceEstimate? alone = unmatched.Where(other => Overlap(joint, other)).MinBy(other => DistanceKm(joint, other));
            unmatched.RemoveAll(other => ReferenceEquals(other, alone));
            string kind = ComparisonText.Kind(joint);
            string share = double.IsFinite(joint.RelativeDensity)
                ? FormattableString.Invariant($", {100 * Math.Abs(joint.RelativeDensity):0}% of the background's density") : "";
            tables.Add(Sizes($"{(result.Disturbances.Count > 1 ? $"{index + 1}. " : "")}{kind}{share}", joint, alone, result));
        }

        tables.AddRange(unmatched.Select(alone => Sizes("Seen by amplitude alone, and not confirmed", null, alone, result)));
        return Of($"""
            <h2>Size</h2>
            {tables}
            <p class="note">Under each value is its 95% interval. The joint fit uses all that was measured.
            Amplitude alone takes that fit's background as exact, so its intervals leave out the background's error.
            A half-width is the distance at which the excess density falls to 1/e.</p>
            """);
    }

    public static Markup Background(Comparison fit) => (fit.FoF2Mhz ?? fit.HmF2Km ?? fit.FoEMhz) is null ? None : Of($"""
        <h2>Background, {(fit.BackgroundWasFitted ? "fitted" : "as given")}</h2>
        <table>
        <tr><th scope="row">F2 critical frequency, foF2 (MHz)</th>{Cell(fit.FoF2Mhz, 2)}</tr>
        <tr><th scope="row">F2 peak height, hmF2 (km)</th>{Cell(fit.HmF2Km, 0)}</tr>
        <tr><th scope="row">E critical frequency, foE (MHz)</th>{Cell(fit.FoEMhz, 2)}</tr>
        </table>
        """);

    public static Markup Characteristics(ScaledSounding scaled)
    {
        Markup[] rows =
        [
            .. from field in CharacteristicField.All
               let one = field.Of(scaled.Values)
               where one.Shown is not null
               let name = field.Unit is "" ? field.Label : $"{field.Label} ({field.Unit})"
               let cell = Cell(new(one.Value, one.Low, one.High), field.Decimals)
               select Of($"<tr><th scope=\"row\">{name}</th>{cell}<td class=\"note\">{ScalingText.Letters(one)}</td></tr>"),
        ];
        Markup setAside = ScalingText.SetAside(scaled) is { } sentence ? Of($"<p>{sentence}</p>") : None;
        return rows.Length == 0 ? setAside
            : Of($"<h2>Characteristics, with URSI's letters</h2>\n<table>\n{rows}\n</table>\n{setAside}");
    }

    public static Markup Minima(Comparison result)
    {
        Markup Row(ResidualMinimum minimum, string remark) => Of($"""
            <tr><td>{minimum.Mode.Letter()}</td><td>{Plain(minimum.FrequencyMhz, 3)}</td><td>{Plain(minimum.DepthDb, 1)}</td>
            <td>{Plain(minimum.WidthMhz, 2)}</td><td>{remark}</td></tr>
            """);

        Markup[] rows =
        [
            .. result.Minima.Select(minimum => Row(minimum, Partner(minimum))),
            .. result.RejectedMinima.Select(minimum => Row(minimum, "rejected")),
        ];
        Markup rejection = result.RejectedMinima.Count == 0 ? None : Of($"""
            <p class="note">A rejected minimum lies at one frequency in both modes,
            so the antenna, interference or fading made it.</p>
            """);
        var guesses = result.FirstEstimates.Select(guess => Of($"""
            <p>First estimate from the minima, before any fit: {Plain(guess.DensityCm3, -3)} cm⁻³
            at {Plain(guess.HeightKm, 0)} km, half-width {Plain(guess.HalfWidthKm, 0)} km.</p>
            """));
        return rows.Length == 0 ? None : Of($"""
            <h2>Minima of the amplitude residual</h2>
            <table>
            <thead><tr><th>Mode</th><th>Frequency (MHz)</th><th>Depth (dB)</th>
            <th>Width (MHz)</th><th>Partner (MHz)</th></tr></thead>
            {rows}
            </table>
            {rejection}{guesses}
            """);
    }

    public static Markup Fit(FitQuality fit) => fit.Points == 0 ? None : Facts("The fit",
    [
        ("The model fits", fit.IsAdequate ? "yes" : "no"),
        ("Echoes used", FormattableString.Invariant($"{fit.Points} ({fit.OrdinaryPoints} o, {fit.ExtraordinaryPoints} x)")),
        ("Echoes on the fitted curves", WithUnit(100 * fit.ExplainedShare, 0, "%")),
        ("Median height residual", WithUnit(fit.HeightMedianAbsKm, 2, " km")),
        ("Amplitude residual, rms", WithUnit(fit.AmplitudeRmsDb, 2, " dB")),
        ("Amplitudes", fit.AmplitudeUse),
        ("Height noise", Noise(fit.HeightNoiseKm, "km")),
        ("Amplitude noise", Noise(fit.AmplitudeNoiseDb, "dB")),
        ("Gain, o", WithUnit(fit.OrdinaryGainDb, 1, " dB")),
        ("Gain, x", WithUnit(fit.ExtraordinaryGainDb, 1, " dB")),
        ("Absorption", WithUnit(fit.AbsorptionScale, 2, " times the standard")),
        ("Mode labels", fit.LabelsSwapped ? "o and x were swapped in the input, and are corrected here" : null),
    ]);

    /// <summary>A list of what is known; the rest is left out.</summary>
    public static Markup Facts(string heading, IEnumerable<(string Name, string? Value)> facts)
    {
        var known = facts.Where(fact => !string.IsNullOrEmpty(fact.Value))
            .Select(fact => Of($"<dt>{fact.Name}</dt><dd>{fact.Value}</dd>"));
        return Of($"<h2>{heading}</h2>\n<dl>\n{known}\n</dl>");
    }

    private static Markup Sizes(string caption, DisturbanceEstimate? joint, DisturbanceEstimate? alone, Comparison result)
    {
        Markup Row(string name, Func<DisturbanceEstimate, Estimate?> part, int decimals)
        {
            Markup first = joint is null ? Of($"<td>not found</td>") : Cell(part(joint), decimals);
            Markup second = alone is not null ? Cell(part(alone), decimals, bold: false)
                : Of($"<td class=\"note\">{(result.AmplitudeOnly is null ? "not tried" : "not found")}</td>");
            return Of($"<tr><th scope=\"row\">{name}</th>{first}{second}</tr>");
        }

        return Of($"""
            <table>
            <caption>{caption}</caption>
            <thead><tr><th></th><th>Joint fit</th><th>Amplitude alone</th></tr></thead>
            {Row("Excess density (cm⁻³)", size => size.DensityCm3, -2)}
            {Row("Height (km)", size => size.HeightKm, 1)}
            {Row("Vertical half-width (km)", size => size.HalfWidthKm, 1)}
            {Row("Share of the local density (%)", size => EstimateText.Percent(size.Share), 1)}
            {Row("Horizontal half-width (km)", size => size.HorizontalHalfWidthKm, -1)}
            </table>
            """);
    }

    private static string Partner(ResidualMinimum minimum) =>
        minimum.PartnerFrequencyMhz is { } partnerMhz ? $"{minimum.Mode.Other().Letter()} at {Plain(partnerMhz, 3)}" : "none";

    private static double? DistanceKm(DisturbanceEstimate a, DisturbanceEstimate b) =>
        a.HeightKm.Value - b.HeightKm.Value is { } difference ? Math.Abs(difference) : null;

    private static bool Overlap(DisturbanceEstimate a, DisturbanceEstimate b) =>
        DistanceKm(a, b) <= a.HalfWidthKm.Value + b.HalfWidthKm.Value;

    private static Markup Cell(Estimate? estimate, int decimals, bool bold = true)
    {
        var (value, interval) = EstimateText.Of(estimate, decimals);
        Markup shown = bold && value != EstimateText.Unknown ? Of($"<b>{value}</b>") : Of($"{value}");
        return Of($"<td>{shown}{(interval is null ? None : Of($"<small>{interval}</small>"))}</td>");
    }

    private static string Plain(double value, int decimals) => EstimateText.Of(new(value, null, null), decimals).Value;

    private static string? WithUnit(double? value, int decimals, string unit) =>
        value is { } known && double.IsFinite(known) ? Plain(known, decimals) + unit : null;

    private static string? Noise(NoiseLevel? noise, string unit) => noise is null ? null
        : $"{Plain(noise.White, 2)} {unit} from echo to echo" + (noise.Correlated >= 0.005
            ? $", and {Plain(noise.Correlated, 2)} {unit} correlated over {Plain(noise.CorrelationMhz, 2)} MHz" : "");
}
