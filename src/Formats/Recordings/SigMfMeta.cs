using IonoHil.Core;
using IonoHil.Core.Recordings;
using IonoHil.Formats.Text;

namespace IonoHil.Formats.Recordings;

/// <summary>What a .sigmf-meta file says (github.com/sigmf/SigMF), with our own fields under "ionohil:".</summary>
/// <param name="Path">The file.</param>
/// <param name="Info">The recording.</param>
/// <param name="Encoding">How a value is stored.</param>
/// <param name="Frames">How many frames had been stored when this was written; null where it does not say.</param>
/// <param name="Jumps">Frames that the recorder lost and left out of the file, each before the stored frame given.</param>
internal sealed record SigMfMeta(
    string Path, RecordingInfo Info, SampleEncoding Encoding, long? Frames, IReadOnlyList<Stretch> Jumps)
{
    public const string Extension = ".sigmf-meta", DataExtension = ".sigmf-data", ArchiveExtension = ".sigmf";
    public const string GapLabel = "gap", MutedLabel = "muted";

    /// <summary>
    /// Version 2 adds an offset, skipped ranges and a sought zero, which a reader of version 1 would pass over.
    /// </summary>
    public const int FormatVersion = 2;

    // More lost than this many times what was kept is a damaged index, and must not decide an allocation.
    private const int MostLostShare = 10;

    // A computer's clock dates a capture no better than this, so a smaller jump in time is no loss.
    private const double LeastJumpS = 0.02;

    public string DataPath => Sibling(Path, DataExtension);

    /// <summary>The first capture's core:frequency.</summary>
    public double? CentreHz { get; private init; }

    /// <summary>The stored frame at which the first capture begins. Those before it belong to no capture.</summary>
    public long FirstFrame { get; private init; }

    /// <summary>Whether ionohil wrote it, in which case it holds beat.</summary>
    public bool IsOurs { get; private init; }

    /// <summary>Why the captures cannot be read as one run of radio-frequency samples; null if they can.</summary>
    public string? Discontinuity { get; private init; }

    /// <summary>The path is that of either file.</summary>
    public static SigMfMeta Read(string path)
    {
        path = Sibling(path, Extension);
        return Parse(InputFile.ReadText(path, Limits.JsonBytes), path);
    }

    public static SigMfMeta Parse(string text, string path)
    {
        try
        {
            return Read(new JsonFields(JsonFile.Parse(text, path), path, "the top level"));
        }
        catch (InvalidOperationException failure)
        {
            throw new InputException(path, null, "a text in it is not valid Unicode.", failure);
        }
    }

    public Stretch[] JumpsWithin(long stored)
    {
        Stretch[] jumps = [.. Jumps.Where(jump => jump.Start < stored)];
        return jumps.Sum(jump => (double)jump.Count) <= MostLostShare * stored
            ? jumps
            : throw new InputException(Path, "captures", "by their indices or times, nearly all of the recording was lost.");
    }

    private static string Sibling(string path, string extension)
    {
        string lower = System.IO.Path.ChangeExtension(path, extension);
        string upper = System.IO.Path.ChangeExtension(path, extension.ToUpperInvariant());
        return !File.Exists(lower) && File.Exists(upper) ? upper : lower;
    }

    private static SigMfMeta Read(JsonFields root)
    {
        JsonFields global = new(
            root.Element.Member("global") ?? throw root.Error("global is missing, so this is not SigMF."), root.Path, "global");
        if (global.Number("ionohil:format_version", 1, int.MaxValue) > FormatVersion)
        {
            throw global.Error("this recording's format is newer than this ionohil reads. Update ionohil.");
        }

        string datatype = global.Text("core:datatype") ?? throw global.Error("core:datatype is missing.");
        SampleEncoding encoding = SampleEncoding.Parse(datatype)
            ?? throw global.Error($"core:datatype {Hints.Quote(datatype)} is not a SigMF type, such as rf32_le or ci16_le.");
        if (encoding is { Kind: 'i', ValueBytes: 4 } && IsSdrangel(global))
        {
            encoding = encoding with { Gain = (float)Math.Pow(2, 32 - (global.Number("sdrangel:rx_bits", 8, 32) ?? 24)) };
        }

        BeatFormat format = RecordingFile.CheckedFormat(
            root.Path,
            "global",
            global.Number("core:sample_rate", 0, 1e12) ?? throw global.Error("core:sample_rate is missing."),
            global.Count("core:num_channels") ?? 1,
            encoding.IsComplex);

        JsonFields[] captures = root.List("captures"), annotations = root.List("annotations");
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
                    (note.Count("core:sample_start") ?? 0) - offset,
                    note.Count("core:sample_count") ?? (long)JsonFields.LargestCount)),
        ];
        RecordingInfo info = new(format with { IsDechirped = global.Flag("ionohil:dechirped") })
        {
            Sweep = ReadSweep(global),
            Start = captures.Length > 0 && captures[0].Time("core:datetime") is { } utc
                ? new(utc, global.Text("ionohil:time_source"))
                : null,
            TimeQuality = global.Text("ionohil:time_quality"),
            LoopBack = global.Flag("ionohil:loop_back"),
            AlignmentS = global.Number("ionohil:alignment_s", 0, 1e6),
            HoldsCarrier = global.Flag("ionohil:holds_carrier"),
            OffsetHz = global.Number("ionohil:offset_hz", 0, 1e6) ?? 0,
            Zero = global.Flag("ionohil:zero_sought") ? RangeZero.Sought : RangeZero.Known,
            Gaps = Labelled(GapLabel),
            Muted = Labelled(MutedLabel),
            Hardware = global.Text("core:hw"),
            Warnings = [.. global.List("ionohil:warnings").Select(warning => Hints.Printable(warning.Element.ToString()))],
        };
        return new(root.Path, info, encoding, global.Count("ionohil:frames"), ReadJumps(captures, offset, format.SampleRateHz))
        {
            FirstFrame = Math.Max(captures.Length > 0 ? captures[0].Count("core:sample_start") - offset ?? 0 : 0, 0),
            CentreHz = captures.Length > 0 ? Frequency(captures[0]) : null,
            IsOurs = global.Element.Member("ionohil:format_version") is not null,
            Discontinuity = captures.Skip(1).Select(capture => Break(captures[0], capture, format.SampleRateHz))
                .FirstOrDefault(cause => cause is not null),
        };
    }

    /// <summary>SDRangel stores samples of 24 bits in 32.</summary>
    private static bool IsSdrangel(JsonFields global) => global.Element.Member("sdrangel:rx_bits") is not null
        || global.Text("core:recorder")?.Contains("SDRangel", StringComparison.OrdinalIgnoreCase) == true;

    private static double? Frequency(JsonFields capture) => capture.Number("core:frequency", -1e12, 1e12);

    private static string? Break(JsonFields first, JsonFields later, double rateHz)
    {
        if (Frequency(later) is { } hz && hz != Frequency(first))
        {
            return "core:frequency changes, and a wideband recording must keep one tuning.";
        }

        if (later.Count("core:global_index") is not null || later.Time("core:datetime") is not { } then
            || first.Time("core:datetime") is not { } began)
        {
            return null;
        }

        // Times that are rounded to the millisecond cannot place a sample, but still show a large loss.
        double countedS = ((later.Count("core:sample_start") ?? 0) - (first.Count("core:sample_start") ?? 0)) / rateHz;
        double toleranceS = then.Ticks % TimeSpan.TicksPerMillisecond == 0 ? 1e-3 : 2e-6;
        return Math.Abs((then - began).TotalSeconds - countedS) > toleranceS
            ? "by core:datetime samples were lost, and without core:global_index the later ones cannot be placed."
            : null;
    }

    private static Sweep? ReadSweep(JsonFields global) => (
        global.Number("ionohil:start_mhz", Limits.LowestMhz / 2, 2 * Limits.HighestMhz),
        global.Number("ionohil:stop_mhz", Limits.LowestMhz / 2, 2 * Limits.HighestMhz),
        global.Number("ionohil:rate_khz_s", Limits.SlowestKhzS / 2, 2 * Limits.FastestKhzS)) switch
    {
        (null, null, null) => null,
        ({ } start, { } stop, { } rate) when stop > start => WithSkipped(new(start, stop, rate), global),
        _ => throw global.Error("the sweep needs ionohil:start_mhz, a higher ionohil:stop_mhz, and ionohil:rate_khz_s."),
    };

    private static Sweep WithSkipped(Sweep sweep, JsonFields global)
    {
        const string Key = "ionohil:skipped_mhz";
        double[] ends = global.Element.Member(Key) is null ? [] : global.Numbers(Key, sweep.StartMhz, sweep.StopMhz);
        return ends.Length == 0 ? sweep
            : ends.Length % 2 == 0 && ends.SequenceEqual(ends.Order())
                ? sweep with { Skipped = [.. ends.Chunk(2).Select(pair => (pair[0], pair[1]))] }
            : throw global.Error($"{Key} must rise, with a start and an end for each range.");
    }

    // core:global_index counts the receiver's samples, so it runs ahead of core:sample_start by what was lost.
    private static List<Stretch> ReadJumps(JsonFields[] captures, long offset, double rateHz)
    {
        List<Stretch> jumps = [];
        (long Start, long Lead)? last = null;
        foreach (JsonFields capture in captures)
        {
            long start = capture.Count("core:sample_start") ?? 0;
            long lead = capture.Count("core:global_index") - start ?? last?.Lead ?? 0;
            if (capture.Count("core:global_index") is null
                && capture.Time("core:datetime") - captures[0].Time("core:datetime") is { } elapsed)
            {
                double counted = start - (captures[0].Count("core:sample_start") ?? 0) + jumps.Sum(jump => jump.Count);
                double lost = (elapsed.TotalSeconds * rateHz) - counted;
                lead += lost > LeastJumpS * rateHz ? (long)Math.Round(Math.Min(lost, JsonFields.LargestCount)) : 0;
            }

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
}
