using IonoHil.Compare;
using IonoHil.Core;
using IonoHil.Formats.Models;
using IonoHil.Formats.Text;
using IonoHil.Reports;
using IonoHil.Reports.Files;
using IonoHil.Reports.Html;
using IonoHil.Reports.Plots;
using static System.FormattableString;

namespace IonoHil.Station.Analysis;

/// <summary>
/// One sounding compared with the model, and the files that report it. Runs may go side by side on any threads.
/// </summary>
internal sealed record ComparisonRun(Sounding Sounding, Comparison Result, ReportSources Sources)
{
    public const string ModelFileName = "model.toml";

    public const string ModelHeading = "Written by ionohil compare";

    /// <summary>Every file that <see cref="WriteAll"/> may write.</summary>
    public static IReadOnlyList<string> FileNames { get; } =
        [ReportJson.FileName, ResidualsCsv.FileName, ProfileTable.FileName, ModelFileName, ReportPage.FileName,
            .. ComparisonPlots.FileNames];

    /// <summary>Call this early where plots will be wanted: it prepares the drawing code on another thread.</summary>
    public static void WarmUp() => ComparisonPlots.WarmUp();

    /// <param name="sounding">The measurement.</param>
    /// <param name="field">The field over the sounder.</param>
    /// <param name="fieldSource">Where the field came from, such as "the station file".</param>
    /// <param name="options">What is known beforehand.</param>
    /// <param name="cancellation">Stops the fit.</param>
    public static ComparisonRun Compare(
        Sounding sounding, GeomagneticField field, string fieldSource, CompareOptions options, CancellationToken cancellation)
    {
        Comparison result = Comparator.Compare(sounding, field, options, cancellation);
        return new(sounding, result with { Warnings = [.. result.Warnings, .. ScalingText.ClutterWarnings(result.Scaled)] },
            new(field, fieldSource));
    }

    /// <summary>
    /// States the gains against the transmitter's real power, where that is known. The predictions do not change.
    /// </summary>
    public ComparisonRun WithPower(double? powerW)
    {
        if (powerW is not (> 0 and var power) || Result.Model is not { } model)
        {
            return this;
        }

        double shiftDb = 10 * Math.Log10(model.PowerW / power);
        FitQuality fit = Result.Fit with
        {
            OrdinaryGainDb = Result.Fit.OrdinaryGainDb + shiftDb,
            ExtraordinaryGainDb = Result.Fit.ExtraordinaryGainDb + shiftDb,
        };
        return this with { Result = Result with { Model = model with { PowerW = power }, Fit = fit } };
    }

    /// <summary>Writes residuals.csv, profile.csv, model.toml and report.json, and touches no drawing code.</summary>
    public void WriteData(string folder) => Write(folder, illustrated: false);

    /// <summary>Writes the data files, the four plots and report.html.</summary>
    public void WriteAll(string folder) => Write(folder, illustrated: true);

    /// <summary>
    /// report.json goes first and returns last, so a folder that has one holds a whole report and nothing stale.
    /// </summary>
    private void Write(string folder, bool illustrated)
    {
        string In(string name) => Path.Combine(folder, name);
        OwnFiles.Check(folder, FileNames);
        if (File.Exists(In(ReportJson.FileName)))
        {
            // The ionogram may be that of `process`, and needs no comparison to be true.
            foreach (string name in FileNames.Where(name => name != IonogramPlot.FileName))
            {
                File.Delete(In(name));
            }
        }

        Task pictures = illustrated ? Task.Run(() => WritePictures(folder)) : Task.CompletedTask;
        try
        {
            ResidualsCsv.Write(In(ResidualsCsv.FileName), Result.Points);
            if (Result.Profile.Count > 0)
            {
                ProfileTable.Write(In(ProfileTable.FileName), Result.Profile);
            }

            if (Result.Model is { } model)
            {
                string caveat = Result.Fit.IsAdequate ? "" : " This model does not fit the data.";
                AtomicFile.WriteText(
                    In(ModelFileName),
                    OwnFiles.Sealed(ModelFile.Format(model, $"{ModelHeading}; report.json has the intervals.{caveat}")));
            }
        }
        finally
        {
            pictures.GetAwaiter().GetResult();
        }

        ReportJson.Write(In(ReportJson.FileName), Sounding, Result, Sources);
    }

    private void WritePictures(string folder)
    {
        ComparisonPlots plots = ComparisonPlots.Draw(Sounding, Result);
        foreach (var (name, png) in plots.Files)
        {
            AtomicFile.WriteBytes(Path.Combine(folder, name), png);
        }

        string? input = Sources.Record is { } record ? Invariant($"{Sources.File}, record {record}") : Sources.File;
        string? time = Sounding.Time is { } began ? Invariant($"{began.UtcDateTime:yyyy-MM-dd HH:mm:ss} UTC") : null;
        string?[] subject = ["IonoHil", Sounding.StationName, time ?? input];
        var (strengthNt, dipDeg, declinationDeg) = Sources.Field;
        (string, string?)[] provenance =
        [
            ("Input", input),
            ("Geomagnetic field", Invariant($"{strengthNt:0} nT, dip {dipDeg:0.0}°, declination {declinationDeg:0.0}°")),
            ("Source of the field", Sources.FieldSource),
            ("Source of the background", Sources.BackgroundSource),
            ("Program", $"ionohil {Product.Version}"),
        ];
        string heading = string.Join(" · ", subject.Where(part => !string.IsNullOrWhiteSpace(part)));
        AtomicFile.WriteText(
            Path.Combine(folder, ReportPage.FileName), ReportPage.Render(heading, Sounding, Result, plots, provenance));
    }
}
