using IonoHil.Core;
using IonoHil.Formats.Text;
using IonoHil.Formats.Traces;
using IonoHil.Reports;
using IonoHil.Reports.Files;
using IonoHil.Reports.Plots;
using IonoHil.Scaling;

namespace IonoHil.Station.Analysis;

/// <summary>One sounding scaled, and the files that show it.</summary>
internal sealed record ScalingRun(Sounding Sounding, ScaledSounding Scaled, GeomagneticField Field)
{
    /// <summary>Every file that <see cref="Write"/> may write.</summary>
    public static IReadOnlyList<string> FileNames { get; } =
        [TraceCsv.FileName, SetAsideCsv.FileName, ProfileTable.FileName, IonogramPlot.FileName];

    public IReadOnlyList<string> Warnings => [.. Sounding.Warnings.Union(ScalingText.Warnings(Scaled))];

    public ScaleSummary Summary => new(ScalingText.Status(Scaled), Scaled.Values, Scaled.Profile?.HmF2Km, Warnings.Count);

    /// <summary>Writes trace.csv and set-aside.csv, unless the first is the very file that was read.</summary>
    public static void WriteTraces(string folder, ScaledSounding scaled, string inputPath)
    {
        string path = Path.Combine(folder, TraceCsv.FileName);
        if (OwnFiles.Real(path) != OwnFiles.Real(inputPath))
        {
            OwnFiles.Check(folder, [TraceCsv.FileName, SetAsideCsv.FileName], inputPath);
            TraceCsv.Write(path, scaled.FirstHop, scaled.Doubts);
            SetAsideCsv.Write(Path.Combine(folder, SetAsideCsv.FileName), scaled);
        }
    }

    /// <summary>A sounding without an F trace gets a profile without rows, so that no earlier one is left in its place.</summary>
    public void Write(string folder, string inputPath, bool withPlot)
    {
        OwnFiles.Check(folder, withPlot ? [ProfileTable.FileName, IonogramPlot.FileName] : [ProfileTable.FileName], inputPath);
        WriteTraces(folder, Scaled, inputPath);
        ProfileTable.Write(Path.Combine(folder, ProfileTable.FileName), Scaled.Profile?.Rows(ProfileTable.StepKm) ?? []);
        if (withPlot)
        {
            AtomicFile.WriteBytes(Path.Combine(folder, IonogramPlot.FileName), IonogramPlot.ToPng(Sounding, Scaled));
        }
    }
}
