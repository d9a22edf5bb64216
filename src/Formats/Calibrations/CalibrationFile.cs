using System.Text.Json;
using System.Text.Json.Nodes;
using IonoHil.Core.Calibrations;
using IonoHil.Formats.Text;
using static System.FormattableString;

namespace IonoHil.Formats.Calibrations;

/// <summary>A calibration as JSON. docs/calibration.md lists the fields.</summary>
internal static class CalibrationFile
{
    public const int FormatVersion = 1;
    public const string Prefix = "calibration-", Extension = ".json";

    private static readonly JsonSerializerOptions Layout = new()
    {
        WriteIndented = true,
        NewLine = "\n",
        Encoder = System.Text.Encodings.Web.JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
    };

    /// <summary>A path in a folder, named by the calibration's date, that no earlier one has.</summary>
    public static string NewPath(string folder, Calibration calibration)
    {
        string stem = Path.Combine(folder, Invariant($"{Prefix}{calibration.CreatedUtc.UtcDateTime:yyyyMMdd'T'HHmmss'Z'}"));
        return Enumerable.Range(1, int.MaxValue).Select(copy => Invariant($"{stem}{(copy == 1 ? "" : $"_{copy}")}{Extension}"))
            .First(path => !File.Exists(path));
    }

    /// <summary>Returns it as stored, so that using the result and reading the file come to the same.</summary>
    public static Calibration Write(string path, Calibration calibration)
    {
        string text = ToJson(calibration);
        Calibration stored = Parse(text, path);
        AtomicFile.WriteText(path, text);
        return stored;
    }

    public static Calibration Read(string path) => Parse(InputFile.ReadText(path, Limits.JsonBytes), path);

    /// <summary>Names the content, wherever the file is kept and whatever it is called.</summary>
    public static string Id(Calibration calibration) => Digest.Of(ToJson(calibration))[..16];

    public static string ToJson(Calibration calibration) => new JsonObject
    {
        ["format_version"] = FormatVersion,
        ["created_utc"] = Time(calibration.CreatedUtc),
        ["antenna_azimuths_deg"] = new JsonArray([.. calibration.AzimuthsDeg.Select(azimuth => JsonValue.Create(azimuth))]),
        ["notes"] = new JsonArray([.. calibration.Notes.Select(note => JsonValue.Create(note))]),
        ["sky"] = calibration.Sky is not { } sky ? null : new JsonObject
        {
            ["measured_utc"] = Time(sky.MeasuredUtc),
            ["swapped"] = sky.Swapped,
            ["gain_db"] = Rounded(sky.GainDb),
            ["phase_deg"] = Rounded(sky.PhaseDeg),
            ["at_mhz"] = Rounded(sky.AtMhz),
            ["slope_deg_mhz"] = Rounded(sky.SlopeDegPerMhz),
            ["echoes"] = sky.Echoes,
            ["isolation_db"] = Rounded(sky.IsolationDb),
        },
        ["level"] = calibration.Level is not { } level ? null : new JsonObject
        {
            ["measured_utc"] = Time(level.MeasuredUtc),
            ["full_scale_db"] = Rounded(level.FullScaleDb),
            ["error_db"] = Rounded(level.ErrorDb),
            ["assumed_ground_loss_db"] = level.GroundLossDb,
            ["assumed_power_w"] = level.PowerW,
            ["delay_us"] = Rounded(level.DelayUs),
            ["pairs"] = level.Pairs,
        },
        ["loop_back"] = calibration.LoopBack is not { } loop ? null : new JsonObject
        {
            ["measured_utc"] = Time(loop.MeasuredUtc),
            ["delay_us"] = Rounded(loop.DelayUs),
            ["loop_delay_us"] = loop.LoopDelayUs,
            ["reference_db"] = Rounded(loop.ReferenceDb),
            ["least_snr_db"] = Rounded(loop.LeastSnrDb),
            ["frequency_mhz"] = Rounded(loop.FrequenciesMhz),
            ["channels"] = new JsonArray([.. loop.Channels.Select(channel =>
                new JsonObject { ["gain_db"] = Rounded(channel.GainDb), ["phase_deg"] = Rounded(channel.PhaseDeg) })]),
        },
    }.ToJsonString(Layout) + "\n";

    public static Calibration Parse(string text, string path)
    {
        JsonFields root = new(JsonFile.Parse(text, path), path, "the top level");
        if (root.RequiredNumber("format_version", 1, int.MaxValue) > FormatVersion)
        {
            throw root.Error("this calibration's format is newer than this ionohil reads. Update ionohil.");
        }

        double[] azimuths = root.Numbers("antenna_azimuths_deg", -360, 360);
        Calibration calibration = new(root.RequiredTime("created_utc"), azimuths)
        {
            LoopBack = root.Part("loop_back") is { } loop ? ReadLoopBack(loop, azimuths.Length) : null,
            Sky = root.Part("sky") is { } sky ? ReadSky(sky) : null,
            Level = root.Part("level") is { } level ? ReadLevel(level) : null,
            Notes = [.. root.List("notes").Select(note => Hints.Printable(note.Element.ToString()))],
            Path = path,
        };
        return azimuths.Length == 2 || (azimuths.Length == 1 && calibration.Sky is null)
            ? calibration
            : throw root.Error("antenna_azimuths_deg must list two antennas, or one if there is no sky part.");
    }

    public static string Time(DateTimeOffset time) => Invariant($"{time.UtcDateTime:yyyy-MM-ddTHH:mm:ssZ}");

    private static double Rounded(double value) => Math.Round(value, 4) + 0.0;

    private static JsonArray Rounded(double[] values) => new([.. values.Select(value => JsonValue.Create(Rounded(value)))]);

    private static LoopBackResponse ReadLoopBack(JsonFields part, int antennas)
    {
        double[] frequencies = part.Numbers("frequency_mhz", 0, 2 * Limits.HighestMhz);
        ChannelResponse[] channels = [.. part.List("channels").Select(channel =>
            new ChannelResponse(channel.Numbers("gain_db", -200, 200), channel.Numbers("phase_deg", -1e7, 1e7)))];
        if (frequencies.Length < 2 || frequencies.Zip(frequencies.Skip(1)).Any(pair => pair.Second - pair.First < 0.005))
        {
            throw part.Error("frequency_mhz must hold two frequencies at least, rising by 5 kHz or more.");
        }

        return channels.Length == antennas
            && channels.All(
                channel => channel.GainDb.Length == frequencies.Length && channel.PhaseDeg.Length == frequencies.Length)
            ? new(
                part.RequiredTime("measured_utc"),
                part.RequiredNumber("delay_us", -1000, 1000),
                part.RequiredNumber("loop_delay_us", 0, Limits.LongestLoopUs),
                part.RequiredNumber("reference_db", -300, 300),
                part.RequiredNumber("least_snr_db", 0, 400),
                frequencies,
                channels)
            : throw part.Error("channels must hold, for each antenna, a gain and a phase at each frequency.");
    }

    private static AntennaBalance ReadSky(JsonFields part) => new(
        part.RequiredTime("measured_utc"),
        part.Flag("swapped"),
        part.RequiredNumber("gain_db", -40, 40),
        part.RequiredNumber("phase_deg", -360, 360),
        part.RequiredNumber("at_mhz", 0, 2 * Limits.HighestMhz),
        part.RequiredNumber("slope_deg_mhz", -1000, 1000))
    {
        Echoes = (int)part.RequiredNumber("echoes", 0, 1e6),
        IsolationDb = part.RequiredNumber("isolation_db", 0, 400),
    };

    private static AbsoluteLevel ReadLevel(JsonFields part) => new(
        part.RequiredTime("measured_utc"),
        part.RequiredNumber("full_scale_db", -200, 300),
        part.RequiredNumber("error_db", 0, 100),
        part.RequiredNumber("assumed_ground_loss_db", 0, 100),
        part.RequiredNumber("assumed_power_w", 0, 1e9),
        part.RequiredNumber("delay_us", -1000, 1000),
        (int)part.RequiredNumber("pairs", 0, 1e6));
}
