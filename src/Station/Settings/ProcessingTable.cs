using IonoHil.Driver.Processing;
using IonoHil.Formats.Text;

namespace IonoHil.Station.Settings;

internal static class ProcessingTable
{
    public static EchoGrid Read(TomlSection table)
    {
        table.AllowOnly("min_height_km", "max_height_km", "step_khz");
        EchoGrid usual = new();
        return new()
        {
            MinHeightKm = table.OptionalNumber("min_height_km", 20, 300) ?? usual.MinHeightKm,
            MaxHeightKm = table.OptionalNumber("max_height_km", 500, EchoGrid.HighestKm) ?? usual.MaxHeightKm,
            StepKhz = table.OptionalNumber("step_khz", 5, 200) ?? usual.StepKhz,
        };
    }
}
