using System.Globalization;
using System.Xml;
using System.Xml.Linq;
using IonoHil.Core;
using IonoHil.Reports.Files;
using IonoHil.Scaling;
using IonoHil.Scaling.Profiles;
using IonoHil.Scaling.Values;

namespace IonoHil.Reports.Exports;

/// <summary>Writes SAO-XML 5, which unlike SAO 4 holds the intervals, the bounds and the extra traces.</summary>
internal static class SaoXmlExport
{
    public const string FileName = "soundings.xml";

    public const string Opening = "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<SAORecordList>\n", Closing = "</SAORecordList>\n";

    private const double NoValue = 9999;

    public static string Record(ExportedSounding sounding)
    {
        ScaledSounding scaled = sounding.Scaled;
        XElement[] traces =
        [
            .. from layer in Enum.GetValues<Layer>()
               from mode in WaveModes.Both
               let echoes = sounding.Trace(layer, mode)
               where echoes.Length > 0
               select Trace("standard", layer.ToString(), echoes),

            // A trace must state its polarization, so an extra one whose mode is not known cannot be written.
            .. scaled.Echoes.Where(echo => echo is { Kind: EchoKind.Extra, Mode: not null, VirtualHeightKm: not null })
                .GroupBy(echo => (echo.Branch, echo.Mode)).Select(branch => Trace("non-standard", "F", [.. branch])),
        ];
        XElement record = new(
            "SAORecord",
            new XAttribute("FormatVersion", "5.0"),
            new XAttribute(
                "StartTimeUTC", sounding.Time.UtcDateTime.ToString("yyyy-MM-dd'T'HH:mm:ss.fff'Z'", CultureInfo.InvariantCulture)),
            new XAttribute("URSICode", sounding.Code),
            new XAttribute("StationName", string.Concat((sounding.StationName ?? "").Where(XmlConvert.IsXmlChar))),
            new XAttribute("GeoLatitude", Number(sounding.Site.LatitudeDeg)),
            new XAttribute("GeoLongitude", Number(sounding.EastLongitudeDeg)),
            new XAttribute("Source", "Ionosonde"),
            new XAttribute("SourceType", "Ionosonde"),
            new XAttribute("ScalerType", scaled.Values.Edited is null ? "auto" : "manual"),
            SystemInfo(sounding.Field),
            new XElement(
                "CharacteristicList",
                CharacteristicField.All.Select(field => Ursi(field.UrsiCode, field.Label, field.Unit, field.Of(scaled.Values))),
                Ursi("92", "hmF2", "km", scaled.Profile?.HmF2Km ?? Characteristic.Absent())),
            traces.Length > 0 ? new XElement("TraceList", new XAttribute("Num", traces.Length), traces) : null,
            sounding.Profile is { Length: > 0 } rows ? Profile(rows) : null);
        return record.ToString().ReplaceLineEndings("\n") + "\n";
    }

    private static XElement SystemInfo(GeomagneticField field) => new(
        "SystemInfo",
        new XElement("AutoScaler", new XAttribute("Name", "IonoHil"), new XAttribute("Version", Product.Release)),
        new XElement(
            "SolarTerrestrialData",
            new XElement("GyroFrequency", new XAttribute("Val", Number(field.GyrofrequencyMhz))),
            new XElement("DipAngle", new XAttribute("Val", Number(field.DipDeg)))));

    /// <summary>A bound is written as URSI has it: the number, with the letter D or E.</summary>
    private static XElement? Ursi(string code, string name, string unit, Characteristic one)
    {
        static XAttribute? Optional(string name, object? value) => value is null or "" ? null : new(name, value);
        bool hasInterval = one is { Value: not null, Low: not null, High: not null };
        return one.Shown is not { } shown ? null : new(
            "URSI",
            new XAttribute("ID", code),
            new XAttribute("Val", Number(shown)),
            new XAttribute("Name", name),
            Optional("Units", unit),
            Optional("QL", one.Qualifier),
            Optional("DL", one.Descriptor),
            Optional("UpperBound", hasInterval ? Number(one.High ?? 0) : null),
            Optional("LowerBound", hasInterval ? Number(one.Low ?? 0) : null),
            Optional("BoundaryType", hasInterval ? "95%" : null));
    }

    private static XElement Trace(string type, string layer, Echo[] echoes)
    {
        XElement? Values(string name, string unit, Func<Echo, double?> value) => echoes.All(echo => value(echo) is null) ? null
            : List("TraceValueList", unit, echoes.Select(echo => value(echo) ?? NoValue), new XAttribute("Name", name),
                new XAttribute("NoValue", NoValue));
        return new(
            "Trace",
            new XAttribute("Type", type),
            new XAttribute("Layer", layer),
            new XAttribute("Polarization", echoes[0].Mode == WaveMode.Ordinary ? "O" : "X"),
            new XAttribute("Num", echoes.Length),
            List("FrequencyList", "MHz", echoes.Select(echo => echo.FrequencyMhz)),
            List("RangeList", "km", echoes.Select(echo => echo.VirtualHeightKm ?? NoValue)),
            Values("Amplitude", "dB", echo => echo.AmplitudeDb),
            Values("DopplerShift", "Hz", echo => echo.DopplerHz));
    }

    private static XElement Profile(ProfileRow[] rows)
    {
        XElement One(string type, Func<ProfileRow, double> densityCm3) => new(
            "Profile",
            new XAttribute("Algorithm", "IonoHil"),
            new XAttribute("AlgorithmVersion", Product.Release),
            new XAttribute("Type", type),
            new XElement(
                "Tabulated",
                new XAttribute("Num", rows.Length),
                List("AltitudeList", "km", rows.Select(row => row.HeightKm)),
                List("ProfileValueList", "MHz", rows.Select(row => Plasma.FrequencyMhz(densityCm3(row))),
                    new XAttribute("Name", "PlasmaFrequency"))));
        return new(
            "ProfileList",
            new XAttribute("Num", 3),
            One("vertical", row => row.DensityCm3),
            One("internal-bound", row => row.LowCm3),
            One("external-bound", row => row.HighCm3));
    }

    private static XElement List(string name, string unit, IEnumerable<double> values, params XAttribute[] more) =>
        new(name, more, new XAttribute("Type", "float"), new XAttribute("Units", unit), string.Join(' ', values.Select(Number)));

    private static string Number(double value) => value.ToString("0.####", CultureInfo.InvariantCulture);
}
