using IonoHil.Core;
using IonoHil.Formats.Soundings.Arrays;
using IonoHil.Formats.Soundings.Digisonde;
using IonoHil.Formats.Soundings.Sao;
using IonoHil.Formats.Text;
using IonoHil.Formats.Traces;

namespace IonoHil.Formats.Soundings;

/// <summary>
/// Reads any ionosonde's file, telling its format by its content. The readers only decode: they pick and label nothing.
/// </summary>
internal static class SoundingFile
{
    /// <summary>Each reader gives null for a file that is not its own. The first that knows a file takes it.</summary>
    private static readonly (string Name, Func<SoundingSource, IEnumerable<SoundingRecord>?> Read)[] Readers =
    [
        ("VIPIR NGI", file => NetCdfFile.Recognizes(file.Bytes) ? [NgiReader.Read(new NetCdfFile(file.Bytes, file.Path))] : null),
        ("chirpsounder2 HDF5", file => Hdf5File.Recognizes(file.Bytes) ? [ReadHdf5(file)] : null),
        ("Digisonde RSF and SBF", file => RsfReader.Recognizes(file.Bytes) ? RsfReader.Read(file.Bytes, file.Path) : null),
        ("CADI", file => CadiReader.Recognizes(file.Bytes) ? CadiReader.Read(file.Bytes, file.Path) : null),
        ("ISTP chirp ionogram", file =>
            IstpReader.Recognizes(file.Bytes) ? [IstpReader.Read(file.Bytes, file.Path, file.HeightStepKm)] : null),
        ("SAO 4", file => file.Text is { } text && SaoRecord.Recognizes(text) ? SaoReader.Read(text, file.Path) : null),
        ("SAO-XML 5", file => file.Text is { } text && SaoXmlReader.Recognizes(text) ? SaoXmlReader.Read(text, file.Path) : null),
        ("Shigaraki text", OfText(ShigarakiReader.TryParse)),
        ("SAO Explorer text", OfText(SaoExplorerReader.TryParse)),
        ("ionogram CSV", OfText(IonogramCsv.TryParse)),
        ("trace CSV", OfText((text, path) => TraceCsv.TryParse(text, path) is { } trace ? new(trace, "trace CSV") : null)),
    ];

    public static string KnownFormats { get; } = string.Join(", ", Readers.Reverse().Select(reader => reader.Name));

    /// <summary>One record for each sounding. At least one is good; a bad one has a <see cref="SoundingRecord.Fault"/>.</summary>
    /// <param name="path">The file, which may be packed with gzip.</param>
    /// <param name="heightStepKm">The height step of an ISTP ionogram, which does not store it.</param>
    public static IReadOnlyList<SoundingRecord> Read(string path, double? heightStepKm = null) =>
        TryParse(ReadBytes(path), path, heightStepKm)
        ?? throw new InputException(path, null, OtherKinds.ByName(path) ?? $"not a sounding in a known format ({KnownFormats}).");

    internal static byte[] ReadBytes(string path)
    {
        void Refuse(ReadOnlySpan<byte> start) =>
            _ = OtherKinds.ByContent(start, path) is { } cause ? throw new InputException(path, null, cause) : 0;
        byte[] bytes = InputFile.ReadBytes(path, Limits.SoundingBytes, Refuse);
        if (bytes is [0x1F, 0x8B, ..])
        {
            bytes = Gzip.Unpack(bytes, path, Limits.SoundingBytes);
            Refuse(bytes.AsSpan(0, Math.Min(bytes.Length, 16_384)));
        }

        return bytes;
    }

    /// <summary>Null for a foreign file; an error for one of a known format that has no good record.</summary>
    internal static IReadOnlyList<SoundingRecord>? TryParse(byte[] bytes, string path, double? heightStepKm = null)
    {
        SoundingSource source = new(bytes, path, heightStepKm);
        if (Readers.Select(reader => reader.Read(source)).FirstOrDefault(found => found is not null) is not { } read)
        {
            return source.Text is { } text && text.AsSpan().IsWhiteSpace()
                ? throw new InputException(path, null, "the file is empty.")
                : null;
        }

        List<SoundingRecord> records = [];
        long cells = 0;
        foreach (SoundingRecord record in read)
        {
            records.Add(record);
            cells += record.Sounding.Ionograms.Sum(grid => (long)grid.FrequenciesMhz.Count * grid.HeightsKm.Count);
            if (records.Count > Limits.SoundingsPerFile || cells > 2L * Limits.IonogramCells)
            {
                throw new InputException(
                    path, null, $"more than the limit of {Limits.SoundingsPerFile} soundings or {2L * Limits.IonogramCells} "
                        + "cells.");
            }
        }

        return records.Exists(record => record.Fault is null) ? records
            : throw records.FirstOrDefault()?.Fault ?? new InputException(path, null, "this SAO-XML file holds no record.");
    }

    private static Func<SoundingSource, IEnumerable<SoundingRecord>?> OfText(Func<string, string, SoundingRecord?> parse) =>
        file => file.Text is { } text && parse(text, file.Path) is { } record ? [record] : null;

    private static SoundingRecord ReadHdf5(SoundingSource source)
    {
        using Hdf5File file = new(source.Bytes, source.Path);
        return file.Has("Frequency") ? NgiReader.Read(file) : ChirpsounderReader.Read(file);
    }
}
