using System.Text;
using IonoHil.Core;
using IonoHil.Formats.Text;
using IonoHil.Sim;
using static System.FormattableString;

namespace IonoHil.Formats.Models;

/// <summary>A model ionosphere as TOML.</summary>
internal static class ModelFile
{
    public const double MaxHeightKm = 2000;

    /// <summary>A plasma frequency of 90 MHz. Any real density in m⁻³ lies above it, so that slip is caught.</summary>
    public const double MaxDensityCm3 = 1e8;

    public const double MaxDistanceKm = 1e6;

    private const int FormatVersion = 1;
    private const double MinWidthKm = 0.1;

    /// <summary>Reads a file. Given a default field, the file may leave out [field].</summary>
    public static IonosphereModel Read(string path, GeomagneticField? defaultField = null) =>
        Read(TomlFile.Read(path), defaultField);

    /// <summary>The path only names the text in messages.</summary>
    public static IonosphereModel Parse(string text, string path, GeomagneticField? defaultField = null) =>
        Read(TomlFile.Parse(text, path), defaultField);

    /// <summary>Reads a whole file's table, or a table inside another file, which may hold other keys for the caller.</summary>
    public static IonosphereModel Read(TomlSection table, GeomagneticField? defaultField = null, params string[] otherKeys)
    {
        table.CheckFormatVersion(FormatVersion)
            .AllowOnly(["format_version", "power_w", "field", "layer", "profile", "disturbance", "wave", "front", .. otherKeys]);
        IonosphereModel model = new(defaultField is null || table.Has("field")
            ? ReadField(table.Table("field"), fallsByDefault: false) : defaultField)
        {
            Layers = [.. table.Tables("layer", Limits.Layers).Select(ReadLayer)],
            Profile = table.OptionalTable("profile") is { } profile ? ReadProfile(profile) : null,
            Disturbances = [.. table.Tables("disturbance", Limits.Disturbances).Select(ReadDisturbance)],
            Travelling = MovingTables.Read(table),
        };
        return model with { PowerW = table.OptionalNumber("power_w", 1e-9, 1e9) ?? model.PowerW };
    }

    /// <summary>A [field] table, as model and station files have it.</summary>
    public static GeomagneticField ReadField(TomlSection table, bool fallsByDefault)
    {
        table.AllowOnly("strength_nt", "dip_deg", "declination_deg", "falls_with_height");
        double strengthNt = table.Number("strength_nt", 0, 200_000);

        // A weak field is a fair thing to model, but not one that equals the Earth's in µT, gauss or tesla.
        if (strengthNt is (>= 15 and <= 70) or (>= 0.15 and <= 0.7) or (>= 1.5e-5 and <= 7e-5))
        {
            throw table.Error("strength_nt", Hints.OutOfRange("strength_nt", strengthNt, 15_000, 70_000));
        }

        double dipDeg = strengthNt == 0 ? table.OptionalNumber("dip_deg", -90, 90) ?? 0 : table.Number("dip_deg", -90, 90);
        return new(strengthNt, dipDeg, table.OptionalNumber("declination_deg", -360, 360) ?? 0)
        {
            FallsWithHeight = table.OptionalBoolean("falls_with_height") ?? fallsByDefault,
        };
    }

    public static void Write(string path, IonosphereModel model, string? comment = null) =>
        AtomicFile.WriteText(path, Format(model, comment));

    /// <summary>The text of a file that reads back as exactly this model.</summary>
    public static string Format(IonosphereModel model, string? comment = null)
    {
        StringBuilder text = new(comment is null ? "" : TomlText.Comment(comment));
        void Table(string header, params (string Key, double? Value)[] entries) => text.Append(header).Append('\n')
            .AppendJoin("", entries.Select(entry => entry.Value is { } value ? $"{entry.Key} = {TomlText.Number(value)}\n" : ""));

        var (strengthNt, dipDeg, declinationDeg) = model.Field;
        Table($"format_version = {FormatVersion}", ("power_w", model.PowerW));
        Table("\n[field]", ("strength_nt", strengthNt), ("dip_deg", dipDeg), ("declination_deg", declinationDeg));
        text.Append(model.Field.FallsWithHeight ? "falls_with_height = true\n" : "");
        foreach (var (densityCm3, heightKm, scaleHeightKm) in model.Layers)
        {
            Table("\n[[layer]]", ("density_cm3", densityCm3), ("height_km", heightKm), ("scale_height_km", scaleHeightKm));
        }

        foreach (Disturbance disturbance in model.Disturbances)
        {
            Table(
                "\n[[disturbance]]",
                ("density_cm3", disturbance.DensityCm3),
                ("height_km", disturbance.HeightKm),
                ("half_width_km", disturbance.HalfWidthKm),
                ("horizontal_half_width_km", disturbance.HorizontalHalfWidthKm),
                ("east_km", disturbance.EastKm == 0 || disturbance.HorizontalHalfWidthKm is null ? null : disturbance.EastKm),
                ("north_km", disturbance.NorthKm == 0 || disturbance.HorizontalHalfWidthKm is null ? null : disturbance.NorthKm),
                ("east_speed_m_s", NonZero(disturbance.VelocityMS.East)),
                ("north_speed_m_s", NonZero(disturbance.VelocityMS.North)),
                ("vertical_speed_m_s", NonZero(disturbance.VelocityMS.Up)));
        }

        foreach (var (name, entries) in model.Travelling.Select(MovingTables.Entries))
        {
            Table($"\n[[{name}]]", entries);
        }

        if (model.Profile is { } profile)
        {
            text.Append("\n[profile]\nheight_km = ").Append(TomlText.Numbers(profile.HeightsKm));
            text.Append("\ndensity_cm3 = ").Append(TomlText.Numbers(profile.DensitiesCm3)).Append('\n');
        }

        return text.ToString();
    }

    private static double? NonZero(double value) => value == 0 ? null : value;

    private static ChapmanLayer ReadLayer(TomlSection table) => new(
        table.AllowOnly("density_cm3", "height_km", "scale_height_km").Number("density_cm3", 0, MaxDensityCm3),
        table.Number("height_km", 0, MaxHeightKm),
        table.Number("scale_height_km", MinWidthKm, MaxHeightKm));

    private static Disturbance ReadDisturbance(TomlSection table)
    {
        string[] sideways = ["east_km", "north_km", "east_speed_m_s", "north_speed_m_s"];
        table.AllowOnly(
            ["density_cm3", "height_km", "half_width_km", "horizontal_half_width_km", "vertical_speed_m_s", .. sideways]);
        double Speed(string key) => table.OptionalNumber(key, -MovingTables.MaxSpeedMS, MovingTables.MaxSpeedMS) ?? 0;
        Disturbance disturbance = new(
            table.Number("density_cm3", -MaxDensityCm3, MaxDensityCm3),
            table.Number("height_km", 0, MaxHeightKm),
            table.Number("half_width_km", MinWidthKm, MaxHeightKm))
        {
            HorizontalHalfWidthKm = table.OptionalNumber("horizontal_half_width_km", MinWidthKm, MaxDistanceKm),
            EastKm = table.OptionalNumber("east_km", -MaxDistanceKm, MaxDistanceKm) ?? 0,
            NorthKm = table.OptionalNumber("north_km", -MaxDistanceKm, MaxDistanceKm) ?? 0,
            VelocityMS = new(Speed("east_speed_m_s"), Speed("north_speed_m_s"), Speed("vertical_speed_m_s")),
        };
        string? offset = Array.Find(sideways, key => table.OptionalNumber(key, -MaxDistanceKm, MaxDistanceKm) is not (null or 0));
        return offset is not null && disturbance.HorizontalHalfWidthKm is null
            ? throw table.Error(offset, $"{offset} needs horizontal_half_width_km: a flat layer has no centre.")
            : disturbance;
    }

    private static TabulatedProfile ReadProfile(TomlSection table)
    {
        double[] heightsKm = table.AllowOnly("height_km", "density_cm3").Numbers("height_km", 0, MaxHeightKm);
        double[] densitiesCm3 = table.Numbers("density_cm3", 0, MaxDensityCm3);
        if (heightsKm.Length is < 2 or > Limits.ProfileRows)
        {
            throw table.Error("height_km", $"a profile needs from 2 to {Limits.ProfileRows} heights, not {heightsKm.Length}.");
        }

        if (densitiesCm3.Length != heightsKm.Length)
        {
            throw table.Error("density_cm3", $"{densitiesCm3.Length} densities for {heightsKm.Length} heights.");
        }

        for (int i = 1; i < heightsKm.Length; i++)
        {
            if (heightsKm[i] - heightsKm[i - 1] < 1e-6)
            {
                throw table.Error("height_km", Invariant($"heights must rise, but {heightsKm[i]} follows {heightsKm[i - 1]}."));
            }
        }

        return new(heightsKm, densitiesCm3);
    }
}
