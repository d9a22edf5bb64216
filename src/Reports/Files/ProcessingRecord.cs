using System.Text.Json;
using System.Text.Json.Nodes;
using IonoHil.Core;
using IonoHil.Core.Calibrations;
using IonoHil.Formats.Calibrations;
using IonoHil.Formats.Text;

namespace IonoHil.Reports.Files;

/// <summary>Says, beside the traces, which recording and which calibration they came from.</summary>
internal static class ProcessingRecord
{
    public const string FileName = "processing.json";

    private static readonly JsonSerializerOptions Layout = new() { WriteIndented = true, NewLine = "\n" };

    public static void Write(string folder, string recordingPath, Calibration? calibration)
    {
        JsonObject record = new()
        {
            ["format_version"] = 1,
            ["program_version"] = Product.Version,
            ["recording"] = Path.GetFileName(recordingPath),
            ["calibration"] = calibration is null ? null : new JsonObject
            {
                ["file"] = Path.GetFileName(calibration.Path),
                ["created_utc"] = CalibrationFile.Time(calibration.CreatedUtc),
                ["id"] = CalibrationFile.Id(calibration),
            },
        };
        AtomicFile.WriteText(Path.Combine(folder, FileName), record.ToJsonString(Layout) + "\n");
    }
}
