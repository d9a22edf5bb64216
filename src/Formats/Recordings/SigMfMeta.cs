using System.Globalization;
using System.Text.Json;
using IonoHil.Core;
using IonoHil.Driver;
using static System.FormattableString;

namespace IonoHil.Formats;

/// <summary>What a .sigmf-meta file says (github.com/sigmf/SigMF), with our own fields under "ionohil:".</summary>
/// <param name="Info">The recording.</param>
/// <param name="Encoding">How a value is stored.</param>
/// <param name="Frames">How many frames had been stored when this was written; null where it does not say.</param>
/// <param name="Jumps">Frames that the recorder lost and left out of the file, each before the stored frame given.</param>
internal sealed record SigMfMeta(RecordingInfo Info, SigMfEncoding Encoding, long? Frames, IReadOnlyList<Stretch> Jumps)
{
    public const string Extension = ".sigmf-meta", DataExtension = ".sigmf-data";
    public const string GapLabel = "gap", MutedLabel = "muted";
    public const int FormatVersion = 1;

    private const double MostFrames = 1e15;

    public static SigMfMeta Read(string path)
    {
        try
        {
            return Read(new Fields(JsonFile.Read(path), path, "the top level"));
        }
        catch (InvalidOperationException failure)
        {
            throw new InputException(path, null, "a text in it is not valid Unicode.", failure);
        }
    }

    private static SigMfMeta Read(Fields root)
    {
        Fields global = new(
            root.Element.Member("global") ?? throw root.Error("global is missing, so this is not SigMF."), root.Path, "global");
        if (global.Number("ionohil:format_version", 1, int.MaxValue) > FormatVersion)
        {
            throw global.Error("this recording's format is newer than this ionohil reads. Update ionohil.");
        }

        string datatype = global.Text("core:datatype") ?? throw global.Error("core:datatype is missing.");
        SigMfEncoding encoding = SigMfEncoding.Parse(datatype)
            ?? throw global.Error($"core:datatype {Hints.Quote(datatype)} is not a SigMF type, such as rf32_le or ci16_le.");
        BeatFormat format = RecordingFile.CheckedFormat(
            root.Path,
            "global",
            global.Number("core:sample_rate", 0, 1e12) ?? throw global.Error("core:sample_rate is missing."),
            global.Count("core:num_channels") ?? 1,
            encoding.IsComplex);

        Fields[] captures = root.List("captures"), annotations = root.List("annotations");
        if (global.Text("core:dataset") is not null || global.Count("core:trailing_bytes") > 0
            || captures.Any(capture => capture.Count("core:header_bytes") > 0))
        {
            throw global.Error("a non-conforming dataset is not read: the data file must hold samples alone.");
        }

        long offset = global.Count("core:offset") ?? 0;
        Stretch[] Labelled(string label) =>
        [
            .. annotations.Where(note => label.Equals(note.Text("core:label"), StringComparison.OrdinalIgnoreCase))
                .Select(note => new Stretch(
                    (note.Count("core:sample_start") ?? 0) - offset, note.Count("core:sample_count") ?? (long)MostFrames)),
        ];
        RecordingInfo info = new(format)
        {
            Sweep = ReadSweep(global),
            Start = captures.Length > 0 && captures[0].Time("core:datetime") is { } utc
                ? new(utc, global.Text("ionohil:time_source"))
                : null,
            TimeQuality = global.Text("ionohil:time_quality"),
            LoopBack = global.Flag("ionohil:loop_back"),
            AlignmentS = global.Number("ionohil:alignment_s", 0, 1e6),
            Gaps = Labelled(GapLabel),
            Muted = Labelled(MutedLabel),
            Hardware = global.Text("core:hw"),
            Warnings = [.. global.List("ionohil:warnings").Select(warning => Hints.Printable(warning.Element.ToString()))],
        };
        return new(info, encoding, global.Count("ionohil:frames"), ReadJumps(captures, offset));
    }

    private static Sweep? ReadSweep(Fields global) => (
        global.Number("ionohil:start_mhz", SweepTable.LowestMhz / 2, 2 * SweepTable.HighestMhz),
        global.Number("ionohil:stop_mhz", SweepTable.LowestMhz / 2, 2 * SweepTable.HighestMhz),
        global.Number("ionohil:rate_khz_s", SweepTable.SlowestKhzS / 2, 2 * SweepTable.FastestKhzS)) switch
    {
        (null, null, null) => null,
        ({ } start, { } stop, { } rate) when stop > start => new(start, stop, rate),
        _ => throw global.Error("the sweep needs ionohil:start_mhz, a higher ionohil:stop_mhz, and ionohil:rate_khz_s."),
    };

    // core:global_index counts the receiver's samples, so it runs ahead of core:sample_start by what was lost.
    private static List<Stretch> ReadJumps(Fields[] captures, long offset)
    {
        List<Stretch> jumps = [];
        (long Start, long Lead)? last = null;
        foreach (Fields capture in captures)
        {
            long start = capture.Count("core:sample_start") ?? 0;
            long lead = capture.Count("core:global_index") - start ?? last?.Lead ?? 0;
            if (start < Math.Max(offset, last?.Start ?? 0) && last is not null || lead < last?.Lead)
            {
                throw capture.Error("the captures are not in order.");
            }

            if (lead > last?.Lead)
            {
                jumps.Add(new(start - offset, lead - last.Value.Lead));
            }

            last = (start, lead);
        }

        return jumps;
    }

    private readonly record struct Fields(JsonElement Element, string Path, string Place)
    {
        public InputException Error(string cause) => new(Path, Place, cause);

        public string? Text(string key) => Element.Member(key) is { } value
            ? value.ValueKind == JsonValueKind.String ? value.GetString() : throw Error($"{key} must be text.")
            : null;

        public bool Flag(string key) => Element.Member(key)?.ValueKind switch
        {
            null or JsonValueKind.False => false,
            JsonValueKind.True => true,
            _ => throw Error($"{key} must be true or false."),
        };

        public double? Number(string key, double min, double max) => Element.Member(key) switch
        {
            null => null,
            { ValueKind: JsonValueKind.Number } value when value.TryGetDouble(out double number) && double.IsFinite(number) =>
                number >= min && number <= max ? number : throw Error(Hints.OutOfRange(key, number, min, max)),
            _ => throw Error($"{key} must be a number."),
        };

        public long? Count(string key) => Number(key, 0, MostFrames) is { } number
            ? double.IsInteger(number) ? (long)number : throw Error($"{key} must be a whole number.")
            : null;

        public DateTimeOffset? Time(string key) => Text(key) is { } text
            ? DateTimeOffset.TryParse(text, CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal, out DateTimeOffset time)
                ? time.ToUniversalTime()
                : throw Error($"{key} {Hints.Quote(text)} is not a time such as 2024-03-01T12:00:00Z.")
            : null;

        public Fields[] List(string key)
        {
            string path = Path;
            return Element.Member(key) switch
            {
                null => [],
                { ValueKind: JsonValueKind.Array } items =>
                    [.. items.EnumerateArray().Select((item, index) => new Fields(item, path, Invariant($"{key}[{index}]")))],
                _ => throw Error($"{key} must be a list."),
            };
        }
    }
}
