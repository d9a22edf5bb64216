using System.Text;
using IonoHil.Core;
using IonoHil.Formats.Soundings.Arrays;
using IonoHil.Formats.Soundings.Sao;
using IonoHil.Formats.Text;
using IonoHil.Formats.Traces;

namespace IonoHil.Formats.Soundings;

/// <summary>
/// Reads any ionosonde's file, telling its format by its content. The readers only decode: they pick and label nothing.
/// </summary>
internal static class SoundingFile
{
    public const string KnownFormats =
        "trace CSV, ISTP chirp ionogram, SAO 4, SAO Explorer text, VIPIR NGI or chirpsounder2 HDF5";

    /// <summary>One record for each sounding, and at least one.</summary>
    /// <param name="path">The file.</param>
    /// <param name="heightStepKm">The height step of an ISTP ionogram, which does not store it.</param>
    public static IReadOnlyList<SoundingRecord> Read(string path, double? heightStepKm = null) =>
        TryParse(ReadBytes(path), path, heightStepKm)
        ?? throw new InputException(path, null, $"not a sounding in a known format ({KnownFormats}).");

    internal static byte[] ReadBytes(string path) =>
        InputFile.ReadBytes(path, Limits.SoundingBytes, start => RefuseOtherKinds(start, path));

    /// <summary>Null for a foreign file; an error for a damaged one of a known format.</summary>
    internal static IReadOnlyList<SoundingRecord>? TryParse(byte[] bytes, string path, double? heightStepKm = null)
    {
        if (NetCdfFile.Recognizes(bytes))
        {
            return [NgiReader.Read(new NetCdfFile(bytes, path))];
        }

        if (Hdf5File.Recognizes(bytes))
        {
            using Hdf5File file = new(bytes, path);
            return [file.Has("Frequency") ? NgiReader.Read(file) : ChirpsounderReader.Read(file)];
        }

        if (IstpReader.Recognizes(bytes))
        {
            return [IstpReader.Read(bytes, path, heightStepKm)];
        }

        InputFile.CheckSize(path, bytes.Length, Limits.TextBytes);

        // An SAO file's free text may hold any byte.
        string? text = TextDecoder.TryDecode(bytes);
        if (text is null && SaoRecord.Recognizes(Encoding.Latin1.GetString(bytes, 0, Math.Min(bytes.Length, 256))))
        {
            text = Encoding.Latin1.GetString(bytes).Replace("\r\n", "\n");
        }

        return text is null ? null
            : SaoRecord.Recognizes(text) ? SaoReader.Read(text, path)
            : SaoExplorerReader.TryParse(text, path) is { } listed ? [listed]
            : TraceCsv.TryParse(text, path) is { } trace ? [new(trace, "trace CSV")]
            : text.AsSpan().IsWhiteSpace() ? throw new InputException(path, null, "the file is empty.")
            : null;
    }

    private static void RefuseOtherKinds(ReadOnlySpan<byte> start, string path)
    {
        string text = TextDecoder.TryDecode(start) ?? "";
        bool isWave = start is [_, _, _, _, _, _, _, _, (byte)'W', (byte)'A', (byte)'V', (byte)'E', ..];

        // SigMF samples have no header, so only their name can tell.
        bool isSigMf = text.Contains("\"core:datatype\"", StringComparison.OrdinalIgnoreCase)
            || Path.GetExtension(path).StartsWith(".sigmf", StringComparison.OrdinalIgnoreCase);
        string? cause = isWave || isSigMf
            ? "this is a recording. Turn it into a trace first, with `ionohil process RECORDING --station STATION`."
            : start is [0x1F, 0x8B, ..] or [(byte)'P', (byte)'K', 3, 4, ..]
            ? "this is an archive or a spreadsheet. Unpack it, or save it as CSV."
            : text.Contains("<SAORecord", StringComparison.Ordinal) ? "SAO-XML is not read. Export it as SAO 4."
            : null;
        if (cause is not null)
        {
            throw new InputException(path, null, cause);
        }
    }
}
