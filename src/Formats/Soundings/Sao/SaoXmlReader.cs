using System.Text.RegularExpressions;
using System.Xml;
using System.Xml.Linq;
using IonoHil.Core;
using IonoHil.Formats.Text;
using IonoHil.Sim;

namespace IonoHil.Formats.Soundings.Sao;

/// <summary>Scaled traces, characteristics and profiles in SAO-XML 5.</summary>
internal static partial class SaoXmlReader
{
    private const string FoF2 = "00", FoE = "20", HmF2 = "92"; // URSI's codes.

    public static bool Recognizes(string text) =>
        text.AsSpan(0, Math.Min(text.Length, 65_536)).Contains("<SAORecord", StringComparison.Ordinal);

    /// <summary>Each record is parsed by itself, so that a bad one costs no other. No DTD or entity is ever fetched.</summary>
    public static IEnumerable<SoundingRecord> Read(string text, string path)
    {
        const string Close = "</SAORecord>";
        int line = 1, counted = 0;
        for (Match open = Opening().Match(text), next; open.Success; open = next)
        {
            next = open.NextMatch();
            string record = text[open.Index..(next.Success ? next.Index : text.Length)];
            (line, counted) = (line + text.AsSpan(counted..open.Index).Count('\n'), open.Index);
            int end = record.IndexOf(Close, StringComparison.Ordinal);
            Place place = new(path, line);
            yield return SoundingRecord.OrFault(() => end < 0
                ? throw place.Error(1, "this SAO-XML record is cut short.")
                : ReadRecord(Parse(record[..(end + Close.Length)], place), place));
        }
    }

    private static XElement Parse(string record, Place place)
    {
        try
        {
            // A tree is slow to build in proportion to its depth squared, so the depth is checked first.
            using XmlReader scout = XmlReader.Create(new StringReader(record));
            while (scout.Read())
            {
                _ = scout.Depth <= Limits.Nesting ? 0 : throw place.Error(1, $"nested deeper than {Limits.Nesting} levels.");
            }

            using XmlReader reader = XmlReader.Create(new StringReader(record));
            return XElement.Load(reader, LoadOptions.SetLineInfo);
        }
        catch (XmlException failure)
        {
            throw place.Error(failure.LineNumber, $"the XML is damaged ({Hints.Printable(failure.Message.Split(" Line ")[0])})");
        }
    }

    private static SoundingRecord ReadRecord(XElement record, Place place)
    {
        static double? Number(XElement? element, string name) => NumberText.Plain(element?.Attribute(name)?.Value);
        double? Stated(string name) => Number(record.Descendants(name).FirstOrDefault(), "Val");
        double? Scaled(string code) =>
            Number(record.Descendants("URSI").FirstOrDefault(ursi => (string?)ursi.Attribute("ID") == code), "Val");
        GroupCollection stamp = Stamp().Match((string?)record.Attribute("StartTimeUTC") ?? "").Groups;
        Echo[] echoes = [.. record.Descendants("Trace").SelectMany(trace => ReadTrace(trace, place))];
        Sounding sounding = new()
        {
            Echoes = echoes,
            Time = Header.Time($"{stamp[1]} {stamp[2]}", "yyyy-MM-dd HH:mm:ss.FFF"),
            Site = Header.Site(Number(record, "GeoLatitude"), Number(record, "GeoLongitude")),
            HeaderField = Header.Field(Stated("GyroFrequency"), Stated("DipAngle")),
            StationName = Header.Name((string?)record.Attribute("StationName")),
        };
        int f2Points = echoes.Count(echo => echo is { Layer: Layer.F2, Mode: WaveMode.Ordinary });
        return new(sounding, "SAO-XML 5")
        {
            Scaled = new(Scaled(FoF2), Scaled(HmF2), Scaled(FoE), f2Points) { Muf3000Mhz = Scaled("07"), HFKm = Scaled("16") },
            UrsiCode = Header.Name((string?)record.Attribute("URSICode")),
            StoredProfile = ReadProfile(record, place),
        };
    }

    private static IEnumerable<Echo> ReadTrace(XElement trace, Place place)
    {
        double[]? Values(string name) => Numbers(Named(trace, "TraceValueList", name), place);
        double[] frequenciesMhz = Numbers(trace.Element("FrequencyList"), place) ?? [];
        double[] heightsKm = Numbers(trace.Element("RangeList"), place) ?? [];
        double[]? amplitudesDb = Values("Amplitude"), dopplerHz = Values("DopplerShift");
        if (new[] { heightsKm, amplitudesDb, dopplerHz }.Any(list => list is not null && list.Length != frequenciesMhz.Length))
        {
            throw place.Error(trace, "the lists of a trace differ in length.");
        }

        bool isFirstHop = !(NumberText.Plain((string?)trace.Attribute("Multiple")) > 1);
        return
            from i in Enumerable.Range(0, isFirstHop ? frequenciesMhz.Length : 0)
            where frequenciesMhz[i] is > 0 and < 100 && heightsKm[i] is > 0 and < 9999
            let mode = (string?)trace.Attribute("Polarization") is "X" or "x" ? WaveMode.Extraordinary : WaveMode.Ordinary
            select new Echo(
                frequenciesMhz[i], mode, amplitudesDb?[i] is not (0 or double.NaN) and var level ? level : null, heightsKm[i])
            {
                Layer = (string?)trace.Attribute("Layer") switch
                {
                    "E" or "E2" => Layer.E,
                    "Es" or "Ea" or "Ep" => Layer.Es,
                    "F1" => Layer.F1,
                    _ => Layer.F2,
                },
                DopplerHz = dopplerHz?[i] is not double.NaN and var shift ? shift : null,
                Kind = (string?)trace.Attribute("Type") == "non-standard" ? EchoKind.Extra : EchoKind.Overhead,
            };
    }

    private static Lazy<TabulatedProfile?>? ReadProfile(XElement record, Place place)
    {
        XElement? table = record.Descendants("Profile").Where(profile => (string?)profile.Attribute("Type") is null or "vertical")
            .Elements("Tabulated").FirstOrDefault();
        double[]? heightsKm = Numbers(table?.Element("AltitudeList"), place);
        double[]? plasmaMhz = Numbers(Named(table, "ProfileValueList", "PlasmaFrequency"), place)
            ?? Numbers(Named(table, "ProfileValueList", "PlasmaDensity"), place)?.Select(Plasma.FrequencyMhz).ToArray();
        return SaoReader.Profile(heightsKm ?? [], plasmaMhz ?? []);
    }

    private static XElement? Named(XElement? parent, string kind, string name) =>
        parent?.Elements(kind).FirstOrDefault(list => (string?)list.Attribute("Name") == name);

    /// <summary>In MHz, km or cm⁻³, with NaN for the list's mark of no value. Bounds inside the list are passed over.</summary>
    private static double[]? Numbers(XElement? list, Place place)
    {
        if (list is null)
        {
            return null;
        }

        double? none = NumberText.Plain((string?)list.Attribute("NoValue"));
        double unit = (list.Name.LocalName, (string?)list.Attribute("Units")) switch
        {
            ("FrequencyList" or "ProfileValueList", "Hz") or (_, "m-3" or "m^-3") => 1e-6,
            (_, "kHz" or "m") => 1e-3,
            (_, "Mm") => 1e3,
            _ => 1,
        };
        string[] words = string.Join(' ', list.Nodes().OfType<XText>().Select(text => text.Value))
            .Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);
        return [.. words.Select(word => word == "NaN" ? double.NaN
            : NumberText.Plain(word) is { } value ? (value == none ? double.NaN : value * unit)
            : throw place.Error(list, $"{Hints.Quote(word)} in {list.Name.LocalName} is not a number."))];
    }

    [GeneratedRegex(@"<SAORecord[\s>]")]
    private static partial Regex Opening();

    /// <summary>ISO 8601, or with the day of the year between the date and the time.</summary>
    [GeneratedRegex(@"(\d{4}-\d\d-\d\d)(?:T| +[-(]?\d{3}\)? +| )(\d\d:\d\d:\d\d(?:\.\d{1,3})?)")]
    private static partial Regex Stamp();

    private sealed record Place(string Path, int FirstLine)
    {
        public InputException Error(int lineInRecord, string cause) => new(Path, $"line {FirstLine + lineInRecord - 1}", cause);

        public InputException Error(IXmlLineInfo element, string cause) => Error(element.LineNumber, cause);
    }
}
