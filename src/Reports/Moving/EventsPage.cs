using IonoHil.Compare;
using IonoHil.Reports.Html;
using static IonoHil.Reports.Html.Markup;

namespace IonoHil.Reports.Moving;

/// <summary>events.html: a sequence's verdict, its events and its pictures.</summary>
internal static class EventsPage
{
    public const string FileName = "events.html";

    private const int MostTables = 50;

    private static readonly Dictionary<string, (string Name, string Caption)> Captions = new()
    {
        [TrackingPlots.HeightsFileName] =
            ("Heights and amplitudes", "One mode is shown. A band that slopes down to the right descends. Grey has no echo."),
        [TrackingPlots.DensityFileName] = ("Density", "From the first F echo up to the peak."),
        [SectionPlot.FileName] =
            ("Section", "The fitted sky at the peak of the strongest event. Away from the rays it is not measured."),
    };

    public static string Render(
        string subject, TrackedSequence result, IReadOnlyList<string> warnings, IEnumerable<(string Name, byte[] Png)> plots)
    {
        IEnumerable<Markup> figures =
            plots.Select(plot => ReportPage.Figure(plot.Png, Captions[plot.Name].Name, Captions[plot.Name].Caption));
        Markup body = Of($"""
            {Tables(result.Events)}
            {ReportPage.Warnings(warnings)}
            {ReportPage.Figures([.. figures])}
            """);
        return ReportPage.Page(subject, result.Status, TrackingText.Verdict(result), TrackingText.Statement(result), body);
    }

    public static Markup Tables(IReadOnlyList<TravellingEvent> events) => events.Count == 0 ? None : Of($"""
        <h2>Travelling disturbances</h2>
        {events.Take(MostTables).Select(Table)}
        <p class="note">Under each value is its 95% interval, which allows for a real disturbance's not having the model's shape.
        A heading is where it goes to, east of north.</p>
        """);

    private static Markup Table(TravellingEvent one)
    {
        IEnumerable<Markup> rows =
            from size in TrackingText.Sizes(one)
            let name = $"{char.ToUpperInvariant(size.Name[0])}{size.Name[1..]} ({size.Unit})"
            select Of(
                $"<tr><th scope=\"row\">{name}</th><td><b>{size.Size.Value}</b><small>{size.Size.Interval}</small></td></tr>");
        return Of($"""
            <table>
            <caption>{TrackingText.Heading(one)}</caption>
            {rows}
            </table>
            <p class="note">{TrackingText.Mirror(one)}</p>
            """);
    }
}
