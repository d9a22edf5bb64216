using IonoHil.Core;
using IonoHil.Formats.Text;
using IonoHil.Formats.Traces;
using IonoHil.Scaling;
using IonoHil.Scaling.Clutter;

namespace IonoHil.Reports.Files;

/// <summary>Something that is no part of the overhead traces, and where it lies. What does not apply is null.</summary>
internal sealed record SetAsideRow(string Kind, double? FromMhz, double? ToMhz, double? FromKm, double? ToKm, int? Echoes);

/// <summary>Writes set-aside.csv: the clutter, and the echoes that the regular layers do not account for.</summary>
internal static class SetAsideCsv
{
    public const string FileName = "set-aside.csv";

    public static void Write(string path, ScaledSounding scaled) => CsvWriter.Write(
        path,
        ["kind", "from_mhz", "to_mhz", "from_km", "to_km", "echoes"],
        Rows(scaled)
            .Select(row => new CsvCell[] { row.Kind, row.FromMhz, row.ToMhz, row.FromKm, row.ToKm, (double?)row.Echoes }));

    public static IEnumerable<SetAsideRow> Rows(ScaledSounding scaled)
    {
        static double? Mhz(double? value) => value is { } known ? Math.Round(known, 3) : null;
        static double? Km(double? value) => value is { } known ? Math.Round(known, 1) : null;
        IEnumerable<SetAsideRow> clutter = scaled.Clutter.Select(found => found.Kind == ClutterKind.Interference
            ? new SetAsideRow("interference", Mhz(found.From), Mhz(found.To), null, null, null)
            : new(found.Kind switch { ClutterKind.Hum => "hum", ClutterKind.GroundWave => "ground_wave", _ => "steady_line" },
                null, null, Km(found.From), Km(found.To), null));
        return clutter.Concat(
            from echo in scaled.Echoes
            where echo.Kind != EchoKind.Overhead || echo.Layer == Layer.Es
            group echo by (echo.Kind, echo.Branch) into same
            orderby same.Key
            select new SetAsideRow(
                same.Key.Kind == EchoKind.Overhead ? "sporadic_e" : TraceCsv.Name(same.Key.Kind),
                Mhz(same.Min(echo => echo.FrequencyMhz)), Mhz(same.Max(echo => echo.FrequencyMhz)),
                Km(same.Min(echo => echo.VirtualHeightKm)), Km(same.Max(echo => echo.VirtualHeightKm)), same.Count()));
    }
}
