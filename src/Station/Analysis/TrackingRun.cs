using IonoHil.Compare;
using IonoHil.Formats.Text;
using IonoHil.Reports.Moving;
using static System.FormattableString;

namespace IonoHil.Station.Analysis;

/// <summary>A sequence that has been tracked, and the files that report it.</summary>
/// <param name="Result">What was found.</param>
/// <param name="InputWarnings">What was left out.</param>
internal sealed record TrackingRun(TrackedSequence Result, IReadOnlyList<string> InputWarnings)
{
    /// <summary>Every file that <see cref="Write"/> may write.</summary>
    public static IReadOnlyList<string> FileNames { get; } =
        [EventsJson.FileName, EventsPage.FileName, TrackingPlots.HeightsFileName, TrackingPlots.DensityFileName,
            SectionPlot.FileName];

    public IReadOnlyList<string> Warnings => [.. TrackingText.Warnings(Result), .. InputWarnings];

    /// <summary>events.json goes first and returns last, so a folder that has one holds nothing stale.</summary>
    public void Write(string folder)
    {
        string In(string name) => Path.Combine(folder, name);
        OwnFiles.Check(folder, FileNames);
        foreach (string name in File.Exists(In(EventsJson.FileName)) ? FileNames : [])
        {
            File.Delete(In(name));
        }

        List<(string Name, byte[] Png)> plots = Result.Soundings.Count == 0 ? []
            : [(TrackingPlots.HeightsFileName, TrackingPlots.Heights(Result)),
                (TrackingPlots.DensityFileName, TrackingPlots.Density(Result))];
        if (Result.Strongest is var (model, time, azimuthDeg))
        {
            plots.Add((SectionPlot.FileName, SectionPlot.ToPng(model, time, azimuthDeg)));
        }

        plots.ForEach(plot => AtomicFile.WriteBytes(In(plot.Name), plot.Png));
        static string Minute(DateTimeOffset time) => Invariant($"{time.UtcDateTime:yyyy-MM-dd HH:mm}");
        string subject = Result.Windows is [var first, ..]
            ? $"IonoHil · {Minute(first.StartUtc)} to {Minute(Result.Windows[^1].EndUtc)} UTC"
            : "IonoHil";
        AtomicFile.WriteText(In(EventsPage.FileName), EventsPage.Render(subject, Result, Warnings, plots));
        EventsJson.Write(In(EventsJson.FileName), Result, Warnings);
    }
}
