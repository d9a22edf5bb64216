using IonoHil.Compare;
using IonoHil.Core;
using IonoHil.Reports.Moving;
using IonoHil.Reports.Plots;
using static IonoHil.Reports.Html.Markup;

namespace IonoHil.Reports.Html;

/// <summary>report.html: one file that needs no other, no network and no script. The verdict comes first.</summary>
internal static class ReportPage
{
    public const string FileName = "report.html";

    /// <param name="subject">What was sounded, in a line.</param>
    /// <param name="sounding">The measurement.</param>
    /// <param name="result">Its comparison.</param>
    /// <param name="plots">The comparison's plots.</param>
    /// <param name="provenance">Where the inputs came from; a null value is left out.</param>
    public static string Render(
        string subject,
        Sounding sounding,
        Comparison result,
        ComparisonPlots plots,
        IEnumerable<(string Name, string? Value)> provenance)
    {
        Markup body = Of($"""
            {ReportTables.Disturbances(result)}
            {EventsPage.Tables(result.Travelling)}
            {ReportTables.Background(result)}
            {ReportTables.Characteristics(result.Scaled)}
            {Warnings(result.Warnings)}
            {Figures(sounding, result, plots)}
            {ReportTables.Minima(result)}
            {ReportTables.Fit(result.Fit)}
            {ReportTables.Facts("Sources", provenance)}
            """);
        return Page(subject, result.Status, ComparisonText.Verdict(result), result.Statement, body);
    }

    public static string Page(string subject, SkyStatus status, string verdict, string statement, Markup body)
    {
        string style = status switch { SkyStatus.Quiet => "quiet", SkyStatus.Disturbed => "disturbed", _ => "" };
        return Of($"""
            <!DOCTYPE html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">
            <title>{verdict} · {subject}</title>
            <link rel="icon" href="data:,">
            {StyleSheet("report.css")}
            </head>
            <body>
            <header><p>{subject}</p></header>
            <main>
            <section class="verdict {style}"><h1>{verdict}</h1><p>{statement}</p></section>
            {body}
            </main>
            </body>
            </html>

            """).ToString();
    }

    public static Markup Warnings(IReadOnlyList<string> warnings) => warnings.Count == 0 ? None
        : Of($"<h2>Warnings</h2>\n<ul class=\"warnings\">\n{warnings.Select(warning => Of($"<li>{warning}</li>"))}\n</ul>");

    public static Markup Figure(byte[] png, string name, string caption) => Of($"""
        <figure><img alt="{name}" src="data:image/png;base64,{Convert.ToBase64String(png)}">
        <figcaption><b>{name}.</b> {caption}</figcaption></figure>
        """);

    public static Markup Figures(Markup[] shown) =>
        shown.Length == 0 ? None : Of($"<h2>Plots</h2>\n<div class=\"figures\">\n{shown}\n</div>");

    private static Markup Figures(Sounding sounding, Comparison result, ComparisonPlots plots)
    {
        bool hasHeights = sounding.Ionograms.Count > 0 || sounding.Echoes.Any(echo => echo.VirtualHeightKm is not null);
        (bool HasData, byte[] Png, string Name, string Caption)[] figures =
        [
            (hasHeights, plots.Ionogram, "Ionogram",
                result.Points.Count == 0 ? "What was received." : "Echoes and fitted curves. Grey echoes did not shape the fit."),
            (result.Model is not null, plots.Profile, "Density profile",
                "In the shaded heights the curve follows the model's shape and is not measured."),
            (AmplitudePlot.HasData(result), plots.Amplitude, "Amplitude",
                "The predictions include the fitted gain and absorption."),
            (ResidualPlot.HasData(result), plots.Residual, "Residual",
                "A disturbance leaves a minimum in each mode, at a higher frequency in x than in o."),
        ];
        return Figures(
            [.. figures.Where(figure => figure.HasData).Select(figure => Figure(figure.Png, figure.Name, figure.Caption))]);
    }
}
