using IonoHil.Compare;
using IonoHil.Core;
using IonoHil.Core.Calibrations;
using IonoHil.Core.Recordings;
using IonoHil.Driver.Calibrators;
using IonoHil.Formats.Calibrations;
using IonoHil.Formats.Text;
using IonoHil.Reports.Calibrations;
using IonoHil.Reports.Plots;
using IonoHil.Station.Settings;
using IonoHil.Station.Sounder;

namespace IonoHil.Station.Calibrations;

[Flags]
internal enum CalibrationSteps
{
    None = 0,
    LoopBack = 1,
    Sky = 2,
    Level = 4,
    All = LoopBack | Sky | Level,
}

/// <summary>Measures parts of a calibration in their order. A part that fails leaves the earlier one, and a note.</summary>
internal sealed class CalibrationRun(StationFile station, Calibration? previous)
{
    private readonly List<string> notes = [];
    private Calibration? calibration = previous is null ? null : previous with { Notes = [] };
    private Sweep? sweep;

    public CalibrationSteps Measured { get; private set; }

    public IReadOnlyList<string> Notes => [.. (calibration?.Notes ?? []).Concat(notes).Distinct()];

    public void MeasureLoopBack(Recording recording) =>
        Try(CalibrationSteps.LoopBack, recording, () => StationCalibration.WithLoopBack(calibration, recording, station));

    /// <summary>The sky and level parts, as far as the steps name them, from one ordinary sweep.</summary>
    public void MeasureEchoes(Recording recording, CalibrationSteps steps, CancellationToken cancellation)
    {
        notes.AddRange(recording.Info.Warnings);
        if (steps.HasFlag(CalibrationSteps.Sky))
        {
            Try(CalibrationSteps.Sky, recording, () => StationCalibration.WithSky(calibration, recording, station, cancellation));
        }

        if (steps.HasFlag(CalibrationSteps.Level))
        {
            Try(CalibrationSteps.Level, recording, () =>
                StationCalibration.WithLevel(calibration, recording, station, cancellation));
        }
    }

    public void Skip(CalibrationSteps step, string reason)
    {
        var (name, earlier) = step switch
        {
            CalibrationSteps.LoopBack => ("loop-back", calibration?.LoopBack?.MeasuredUtc),
            CalibrationSteps.Sky => ("sky", calibration?.Sky?.MeasuredUtc),
            _ => ("level", calibration?.Level?.MeasuredUtc),
        };
        string kept = earlier is { } time ? $" That of {CalibrationFile.Time(time)} is kept." : "";
        notes.Add($"The {name} part was not measured. {reason}{kept}");
    }

    /// <summary>Writes the file and its plot under a new name; null if nothing was measured.</summary>
    public Calibration? Write(string folder)
    {
        if (calibration is null || sweep is null)
        {
            return null;
        }

        string path = CalibrationFile.NewPath(folder, calibration);
        Calibration stored = CalibrationFile.Write(path, calibration with { Notes = Notes });
        AtomicFile.WriteBytes(Path.ChangeExtension(path, ".png"), CalibrationPlot.ToPng(stored, sweep.StartMhz, sweep.StopMhz));
        return stored;
    }

    private void Try(CalibrationSteps step, Recording recording, Func<Calibration> measure)
    {
        try
        {
            calibration = measure();
            (Measured, sweep) = (Measured | step, StationProcessing.SweepOf(recording, station));
        }
        catch (CalibrationException failure)
        {
            Skip(step, failure.Message);
        }
    }
}
