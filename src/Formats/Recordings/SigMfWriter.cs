using System.Runtime.InteropServices;
using System.Text.Json;
using System.Text.Json.Nodes;
using IonoHil.Core;
using IonoHil.Core.Recordings;
using IonoHil.Formats.Text;
using static System.FormattableString;

namespace IonoHil.Formats.Recordings;

/// <summary>Stores a recording as SigMF while it is made. What is on disk can be read at any moment, even after a kill.</summary>
internal sealed class SigMfWriter : IRecordingSink, IDisposable
{
    private static readonly JsonSerializerOptions Layout = new() { WriteIndented = true, NewLine = "\n" };

    private readonly FileStream data;
    private long values;

    /// <summary>Never replaces an earlier recording: a name that is taken gets a number.</summary>
    /// <param name="stem">The path without its extension.</param>
    public SigMfWriter(string stem)
    {
        string free = stem;
        for (int copy = 2; File.Exists(free + SigMfMeta.DataExtension) || File.Exists(free + SigMfMeta.Extension); copy++)
        {
            free = Invariant($"{stem}-{copy}");
        }

        MetaPath = free + SigMfMeta.Extension;
        data = new(free + SigMfMeta.DataExtension, FileMode.CreateNew, FileAccess.Write, FileShare.Read, bufferSize: 0);
    }

    public string MetaPath { get; }

    public bool HasSamples => values > 0;

    public void Append(ReadOnlySpan<float> values)
    {
        data.Write(MemoryMarshal.AsBytes(values));
        this.values += values.Length;
    }

    public void Describe(RecordingInfo info)
    {
        data.Flush(flushToDisk: true);
        JsonObject meta = new()
        {
            ["global"] = Global(info),
            ["captures"] = new JsonArray(WithoutNulls(new()
            {
                ["core:sample_start"] = 0,
                ["core:datetime"] = info.Start is { } start
                    ? Invariant($"{start.Utc.UtcDateTime:yyyy-MM-ddTHH:mm:ss.fffffffZ}")
                    : null,
            })),
            ["annotations"] = new JsonArray(
            [
                .. info.Gaps.Select(gap => (Frames: gap, Label: SigMfMeta.GapLabel))
                    .Concat(info.Muted.Select(muted => (Frames: muted, Label: SigMfMeta.MutedLabel)))
                    .OrderBy(note => note.Frames.Start)
                    .Select(note => new JsonObject
                    {
                        ["core:sample_start"] = note.Frames.Start,
                        ["core:sample_count"] = note.Frames.Count,
                        ["core:label"] = note.Label,
                    }),
            ]),
        };
        AtomicFile.WriteText(MetaPath, meta.ToJsonString(Layout) + "\n");
    }

    /// <summary>A sweep that gave no samples leaves no files.</summary>
    public void Dispose()
    {
        data.Dispose();
        if (!HasSamples)
        {
            File.Delete(data.Name);
            File.Delete(MetaPath);
        }
    }

    private static JsonObject WithoutNulls(JsonObject members)
    {
        foreach (string key in members.Where(member => member.Value is null).Select(member => member.Key).ToList())
        {
            members.Remove(key);
        }

        return members;
    }

    private JsonObject Global(RecordingInfo info) => WithoutNulls(new()
    {
        ["core:version"] = "1.2.0",
        ["core:datatype"] = $"{(info.Format.IsComplex ? 'c' : 'r')}f32_{(BitConverter.IsLittleEndian ? "le" : "be")}",
        ["core:sample_rate"] = info.Format.SampleRateHz,
        ["core:num_channels"] = info.Format.Channels,
        ["core:description"] = "Beat signal of a vertical chirp sounder",
        ["core:recorder"] = $"ionohil {Product.Version}",
        ["core:hw"] = info.Hardware,
        ["core:extensions"] = new JsonArray(new JsonObject { ["name"] = "ionohil", ["version"] = "1.0.0", ["optional"] = true }),
        ["ionohil:format_version"] =
            info is { OffsetHz: 0, Zero: RangeZero.Known, Sweep: null or { Skipped: [] } } ? 1 : SigMfMeta.FormatVersion,
        ["ionohil:start_mhz"] = info.Sweep?.StartMhz,
        ["ionohil:stop_mhz"] = info.Sweep?.StopMhz,
        ["ionohil:rate_khz_s"] = info.Sweep?.RateKhzS,
        ["ionohil:time_source"] = info.Start?.Source,
        ["ionohil:time_quality"] = info.TimeQuality,
        ["ionohil:loop_back"] = info.LoopBack ? true : null,
        ["ionohil:dechirped"] = info.Format.IsDechirped ? true : null,
        ["ionohil:alignment_s"] = info.AlignmentS,
        ["ionohil:holds_carrier"] = info.HoldsCarrier ? true : null,
        ["ionohil:offset_hz"] = info.OffsetHz > 0 ? info.OffsetHz : null,
        ["ionohil:zero_sought"] = info.Zero == RangeZero.Known ? null : true,
        ["ionohil:skipped_mhz"] = info.Sweep is { Skipped: [_, ..] skipped }
            ? new JsonArray([.. skipped.SelectMany(range => new JsonNode[] { range.FromMhz, range.ToMhz })])
            : null,
        ["ionohil:frames"] = values / info.Format.ValuesPerFrame,
        ["ionohil:warnings"] = new JsonArray([.. info.Warnings.Select(warning => JsonValue.Create(warning))]),
    });
}
