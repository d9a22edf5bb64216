using IonoHil.Core;
using IonoHil.Core.Calibrations;
using IonoHil.Driver.Processing;
using IonoHil.Formats.Models;
using IonoHil.Formats.Text;
using IonoHil.Scaling.Paths;
using IonoHil.Station.Archives;
using static System.FormattableString;

namespace IonoHil.Station.Settings;

/// <summary>A station file. Every table that is there is checked, and a command asks for those that it needs.</summary>
internal sealed record StationFile(string Path)
{
    public string? Name { get; init; }

    public Site? Site { get; init; }

    public GeomagneticField? Field { get; init; }

    public Sweep? Sweep { get; init; }

    /// <summary>The sweep jumps over what lies outside the licensed bands.</summary>
    public bool SweepsOnlyBands { get; init; }

    public GeneratorTable? Generator { get; init; }

    public TransmitterTable Transmitter { get; init; } = new();

    public ReceiverTable Receiver { get; init; } = new();

    public GpioTable? Gpio { get; init; }

    public GpsTable? Gps { get; init; }

    public EchoGrid Grid { get; init; } = new();

    /// <summary>If present, a software-defined radio is both generator and receiver.</summary>
    public SdrTable? Sdr { get; init; }

    public CalibrationTable? Calibration { get; init; }

    public ScheduleTable? Schedule { get; init; }

    public ArchiveTable? Archive { get; init; }

    public AlertsTable? Alerts { get; init; }

    /// <summary>If present, emulated devices take the place of the real ones.</summary>
    public EmulatorTable? Emulator { get; init; }

    /// <summary>The radiated power.</summary>
    public double? PowerW => Transmitter.PowerW;

    /// <summary>The distance to the transmitter along the ground; null where it is not stated.</summary>
    public double? PathKm => Transmitter.PathKm ?? (Transmitter.Site is { } there ? Site?.DistanceKm(there) : null);

    /// <summary>The place that the echoes come from above: halfway to a transmitter whose position is known.</summary>
    public Site? SoundedSite => Transmitter.Site is { } there ? Site?.HalfwayTo(there) : Site;

    public static StationFile Load(string path) => Read(TomlFile.Read(path));

    /// <summary>The path names the text in messages, and other files are found from its folder.</summary>
    public static StationFile Parse(string text, string path) => Read(TomlFile.Parse(text, path));

    /// <summary>With the distance to the transmitter that the user gives, if any.</summary>
    public StationFile WithPath(double? pathKm) =>
        this with { Transmitter = Transmitter with { PathKm = pathKm ?? Transmitter.PathKm } };

    public InputException Missing(string what) => new(Path, null, $"{what} is missing, and this command needs it.");

    /// <summary>A path in a table, which counts from the station file's folder.</summary>
    public static string Resolve(TomlSection table, string key) => table.Text(key) is { Length: > 0 } path && !path.Contains('\0')
        ? System.IO.Path.Combine(System.IO.Path.GetDirectoryName(table.Path) ?? "", path)
        : throw table.Error(key, $"{key} must name a file.");

    private static StationFile Read(TomlSection root)
    {
        root.CheckFormatVersion()
            .AllowOnly(
                "format_version", "site", "field", "sweep", "generator", "transmitter", "receiver", "processing", "emulator",
                "gpio", "gps", "sdr", "calibration", "schedule", "archive", AlertsTable.Name);
        T? Optional<T>(string name, Func<TomlSection, T> read) => root.OptionalTable(name) is { } table ? read(table) : default;

        var (name, site) = Optional("site", SiteTable.Read);
        StationFile station = new(root.Path)
        {
            Name = name,
            Site = site,
            Field = Optional("field", table => ModelFile.ReadField(table, fallsByDefault: true)),
            Sweep = Optional("sweep", SweepTable.Read),
            SweepsOnlyBands = Optional("sweep", table => table.OptionalBoolean(SweepTable.OnlyBandsKey)) ?? false,
            Generator = Optional("generator", GeneratorTable.Read),
            Transmitter = Optional("transmitter", TransmitterTable.Read) ?? new(),
            Receiver = Optional("receiver", ReceiverTable.Read) ?? new(),
            Gpio = Optional("gpio", GpioTable.Read),
            Gps = Optional("gps", GpsTable.Read),
            Grid = Optional("processing", ProcessingTable.Read) ?? new(),
            Sdr = Optional("sdr", SdrTable.Read),
            Calibration = Optional("calibration", CalibrationTable.Read),
            Schedule = Optional("schedule", ScheduleTable.Read),
            Archive = Optional("archive", ArchiveTable.Read),
            Alerts = Optional(AlertsTable.Name, AlertsTable.Read),
            Emulator = Optional("emulator", EmulatorTable.Read),
        };
        return station is { Transmitter.Site: not null, Site: null }
            ? throw root.Table("transmitter").Error("latitude_deg", "the transmitter's position needs the receiver's, in [site].")
            : station.PathKm > Midpoint.LongestPathKm
            ? throw root.Table("transmitter").Error("latitude_deg", Invariant(
                $"the transmitter is {station.PathKm:0} km away, and paths are reduced only up to {Midpoint.LongestPathKm} km."))
            : station;
    }
}
