using IonoHil.Core;
using IonoHil.Formats.Text;
using IonoHil.Sim;
using IonoHil.Sim.Rays;

namespace IonoHil.Formats.Curves;

/// <summary>Predicted echoes, a row for each ray that returns.</summary>
internal static class CurvesCsv
{
    public const string FileName = "curves.csv", SequenceFileName = "sequence.csv";

    private static readonly string[] Columns =
    [
        "frequency_mhz", "mode", "reflection_height_km", "virtual_height_km", "phase_height_km", "poleward_offset_km",
        "spreading_distance_km", "absorption_db", "absorption_along_ray_db", "lossless_amplitude_db", "amplitude_db",
        "axial_ratio", "orientation_deg", "sense", "reflection_east_km", "reflection_north_km", "caustic", "ray",
        .. DirectionCells.Columns("launch"), .. DirectionCells.Columns("arrival"), "doppler_hz", "arrival_east", "arrival_north",
    ];

    public static void Write(string path, IEnumerable<EchoSet> sets) =>
        CsvWriter.Write(path, Columns, sets.SelectMany(set => set.Rays.Select(Row)));

    /// <summary>The same rows, each after its time.</summary>
    public static void WriteSequence(string path, IEnumerable<(double TimeS, IReadOnlyList<EchoSet> Sets)> sequence) =>
        CsvWriter.Write(
        path,
        ["time_s", .. Columns],
        from instant in sequence
        from set in instant.Sets
        from row in set.Rays.Select(
            Row)
        select (CsvCell[])[instant.TimeS, .. row]);

    private static CsvCell[] Row(ReturningRay ray, int index)
    {
        PredictedEcho echo = ray.Echo;
        return
        [
            echo.FrequencyMhz, echo.Mode.Letter(), Fixed(echo.ReflectionHeightKm), Fixed(echo.VirtualHeightKm),
            Fixed(echo.PhaseHeightKm), Fixed(echo.PolewardOffsetKm), Fixed(echo.SpreadingDistanceKm), Fixed(echo.AbsorptionDb),
            Fixed(echo.AbsorptionAlongRayDb), Fixed(echo.LosslessAmplitudeDb), Fixed(echo.AmplitudeDb),
            Fixed(echo.Polarization.AxialRatio), CsvCell.Fixed(Math.Round(echo.Polarization.OrientationDeg, 2) % 180, 2),
            echo.Polarization.Sense.ToString().ToLowerInvariant(), Fixed(echo.ReflectionEastKm), Fixed(echo.ReflectionNorthKm),
            echo.AmplitudeDb is null ? 1 : 0, index + 1, .. DirectionCells.Of(ray.Launch), .. DirectionCells.Of(ray.Arrival),
            Fixed(echo.DopplerHz), CsvCell.Fixed(ray.Arrival.East, 5), CsvCell.Fixed(ray.Arrival.North, 5),
        ];
    }

    private static CsvCell Fixed(double? value) => CsvCell.Fixed(value, 4);
}
