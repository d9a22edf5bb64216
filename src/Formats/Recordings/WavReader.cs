using System.Buffers.Binary;
using IonoHil.Core;
using IonoHil.Core.Recordings;
using static System.FormattableString;

namespace IonoHil.Formats.Recordings;

/// <summary>
/// WAV and RF64, integer or float, plain or extensible. The chunks are walked here, so that no size in a header decides an
/// allocation, a file that was cut short still gives what it holds, and a KiwiSDR's many data chunks are all found.
/// </summary>
internal static class WavReader
{
    // A KiwiSDR writes 50 chunks a second.
    private const int MostChunks = 1_000_000;
    private const ushort Integer = 1, Float = 3, Extensible = 0xFFFE;

    public static SampleFile Open(string path)
    {
        using FileStream file = RecordingFile.OpenSeekable(path);
        byte[] head = Next(file, 12);
        if (head.Length < 12 || !head.AsSpan(8).SequenceEqual("WAVE"u8)
            || !(head.AsSpan().StartsWith("RIFF"u8) || head.AsSpan().StartsWith("RF64"u8) || head.AsSpan().StartsWith("BW64"u8)))
        {
            throw new InputException(path, null, head.Length == 0
                ? "the file is empty."
                : "not a recording. Give a WAV file, a .sigmf-meta file or a .sigmf archive that is not compressed.");
        }

        (BeatFormat Format, SampleEncoding Encoding)? layout = null;
        (double? longSize, double promisedFrames, IqLabel label) = (null, 0, default);
        List<SampleRun> runs = [];
        for (int count = 0; count < MostChunks && Next(file, 8) is { Length: 8 } chunk; count++)
        {
            long body = file.Position, size = BinaryPrimitives.ReadUInt32LittleEndian(chunk.AsSpan(4));
            string place = Invariant($"byte {body - 8}");
            if (chunk.AsSpan().StartsWith("fmt "u8) && runs.Count == 0)
            {
                layout = ReadLayout(Next(file, (int)Math.Min(size, 40)), path, place);
            }
            else if (chunk.AsSpan().StartsWith("ds64"u8) && Next(file, 16) is { Length: 16 } sizes)
            {
                longSize = BinaryPrimitives.ReadUInt64LittleEndian(sizes.AsSpan(8));
            }
            else if (chunk.AsSpan().StartsWith("auxi"u8))
            {
                label = IqLabel.OfChunk(Next(file, (int)Math.Min(size, IqLabel.ChunkBytes)));
            }
            else if (chunk.AsSpan().StartsWith("data"u8))
            {
                var (format, encoding) = layout ?? throw new InputException(path, place, "the samples come before their format.");

                // A recorder that writes to a pipe, or is killed, leaves one of these in place of the size.
                double promised = size == uint.MaxValue ? longSize ?? 0 : size is 0x7FFFFFFF or 0x80000000 or 0x7FFFF000 ? 0
                    : size;
                int frameBytes = format.Channels * encoding.ValueBytes;
                size = (long)Math.Min(file.Length - body, promised > 0 || runs.Count > 0 ? promised : double.MaxValue);
                runs.Add(new(new(runs.Count > 0 ? runs[^1].Frames.End : 0, size / frameBytes), body));
                promisedFrames += Math.Floor(promised / frameBytes);
            }

            file.Position = Math.Min(file.Length, body + size + (size & 1));
        }

        if (layout is not var (beat, stored) || runs.Count == 0)
        {
            throw new InputException(
                path, Invariant($"byte {file.Position}"), "truncated or damaged: no samples follow the header.");
        }

        label = label.Or(IqLabel.OfName(Path.GetFileName(path), beat.SampleRateHz));
        RecordingInfo info = new(beat) { Start = label.Time is { } time ? new(time, "the recorder's computer") : null };
        SampleFile found = new(path, path, info, stored, RecordingFile.CheckedRuns(path, runs))
        {
            IsWav = true,
            Truncation = RecordingFile.Truncation(runs[^1].Frames.End, promisedFrames, beat),
        };
        return label.CentreHz is { } centreHz && beat.Channels == 2 ? found.TunedTo(centreHz) : found;
    }

    private static byte[] Next(FileStream file, int count)
    {
        byte[] bytes = new byte[count];
        return bytes[..file.ReadAtLeast(bytes, count, throwOnEndOfStream: false)];
    }

    private static (BeatFormat, SampleEncoding) ReadLayout(byte[] chunk, string path, string place)
    {
        ushort Word(int at) => at + 2 <= chunk.Length
            ? BinaryPrimitives.ReadUInt16LittleEndian(chunk.AsSpan(at))
            : throw new InputException(path, place, "the format chunk is truncated.");

        int tag = Word(0) == Extensible ? Word(24) : Word(0), frameBytes = Word(12), statedBits = Word(14);
        BeatFormat format = RecordingFile.CheckedFormat(path, place, Word(4) + (65_536.0 * Word(6)), Word(2), isComplex: false);

        // Fewer valid bits sit at the top of their container, so the container's size is all that matters.
        int bits = (statedBits + 7) / 8 * 8;
        if ((tag, bits) is not ((Integer, 8 or 16 or 24 or 32) or (Float, 32 or 64)))
        {
            throw new InputException(path, place, Invariant(
                $"encoding {tag} with {statedBits} bits is not read. Save it as PCM of 16, 24 or 32 bits, or as float."));
        }

        return frameBytes == format.Channels * bits / 8
            ? (format, new(IsComplex: false, tag == Float ? 'f' : bits == 8 ? 'u' : 'i', bits / 8, BigEndian: false))
            : throw new InputException(path, place, Invariant(
                $"frames of {frameBytes} bytes do not fit {format.Channels} channels of {statedBits} bits."));
    }
}
