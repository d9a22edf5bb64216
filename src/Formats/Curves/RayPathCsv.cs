using IonoHil.Core;
using IonoHil.Formats.Text;
using IonoHil.Sim.Rays;

namespace IonoHil.Formats.Curves;

/// <summary>Traced rays as two tables that share the column <c>path</c>: a row for each ray, and a row for each point.</summary>
internal static class RayPathCsv
{
    public const string RaysFileName = "rays.csv";
    public const string PointsFileName = "paths.csv";

    private static readonly string[] RayColumns =
    [
        "path", "frequency_mhz", "mode", .. DirectionCells.Columns("launch"), "fate", "landing_east_km", "landing_north_km",
        "reflection_east_km", "reflection_north_km", "reflection_height_km", "group_path_km", "phase_path_km",
        "spreading_distance_km", "absorption_db", "absorption_along_ray_db", "amplitude_db", "caustic",
        .. DirectionCells.Columns("arrival"),
    ];

    private static readonly string[] PointColumns =
    [
        "path", "frequency_mhz", "mode", "east_km", "north_km", "height_km", "time_ms", "group_path_km", "phase_path_km",
        "divergence_db", "absorption_db", "absorption_along_ray_db", "polarization_r", "tan_psi",
        "index_east", "index_north", "index_up",
    ];

    public static void WriteRays(string path, IEnumerable<RayPath> rays) =>
        CsvWriter.Write(path, RayColumns, rays.Select(RayRow));

    public static void WritePoints(string path, IEnumerable<RayPath> rays) => CsvWriter.Write(
        path, PointColumns, rays.SelectMany((ray, index) => ray.Points.Select(point => PointRow(ray, index, point))));

    private static CsvCell[] RayRow(RayPath path, int index)
    {
        TracedRay? landed = path.Ray.Landed ? path.Ray : null;
        return
        [
            index + 1, path.FrequencyMhz, path.Mode.Letter(), .. DirectionCells.Of(path.Ray.Launch),
            path.Ray.Fate == RayFate.NotLaunched ? "not_launched" : path.Ray.Fate.ToString().ToLowerInvariant(),
            Fixed(landed?.LandingKm.East), Fixed(landed?.LandingKm.North),
            Fixed(landed?.ApexKm.East), Fixed(landed?.ApexKm.North), Fixed(landed?.ApexKm.Up),
            Fixed(landed?.End.GroupPathKm), Fixed(landed?.End.PhasePathKm), Fixed(landed?.SpreadingDistanceKm),
            Fixed(landed?.End.AbsorptionDb), Fixed(landed?.End.AbsorptionAlongRayDb), Fixed(path.AmplitudeDb),
            path.IsCaustic ? 1 : 0, .. DirectionCells.Of(landed?.Arrival),
        ];
    }

    private static CsvCell[] PointRow(RayPath path, int index, RayPoint point) =>
    [
        index + 1, path.FrequencyMhz, path.Mode.Letter(),
        Fixed(point.PositionKm.East), Fixed(point.PositionKm.North), Fixed(point.PositionKm.Up), Fine(point.TimeMs),
        Fixed(point.GroupPathKm), Fixed(point.PhasePathKm), Fixed(point.DivergenceDb), Fixed(point.AbsorptionDb),
        Fixed(point.AbsorptionAlongRayDb), Fine(point.R), Fine(point.TanPsi),
        Fine(point.Index.East), Fine(point.Index.North), Fine(point.Index.Up),
    ];

    private static CsvCell Fixed(double? value) => CsvCell.Fixed(value, 4);

    private static CsvCell Fine(double? value) => CsvCell.Fixed(value, 7);
}
