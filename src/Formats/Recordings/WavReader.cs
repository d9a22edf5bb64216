using System.Buffers.Binary;
using IonoHil.Core;
using IonoHil.Core.Recordings;
using NAudio.Wave;
using static System.FormattableString;

namespace IonoHil.Formats.Recordings;

/// <summary>
/// WAV and RF64, integer or float, plain or extensible. NAudio decodes the samples. The chunks are walked here, so that no
/// size in a header decides an allocation and a file that was cut short still gives what it holds.
/// </summary>
internal static class WavReader
{
    private const int MostChunks = 10_000;
    private const int BlockValues = 1 << 16;
    private const ushort Integer = 1, Float = 3, Extensible = 0xFFFE;

    public static Recording Read(string path)
    {
        using FileStream file = RecordingFile.OpenSeekable(path);
        byte[] head = Next(file, 12);
        if (head.Length < 12 || !head.AsSpan(8).SequenceEqual("WAVE"u8)
            || !(head.AsSpan().StartsWith("RIFF"u8) || head.AsSpan().StartsWith("RF64"u8) || head.AsSpan().StartsWith("BW64"u8)))
        {
            throw new InputException(path, null, head.Length == 0
                ? "the file is empty."
                : "not a recording. Give a WAV file or a .sigmf-meta file (unpack a .sigmf archive first).");
        }

        WaveFormat? encoding = null;
        double? longSize = null;
        for (int count = 0; count < MostChunks && Next(file, 8) is { Length: 8 } chunk; count++)
        {
            long body = file.Position, size = BinaryPrimitives.ReadUInt32LittleEndian(chunk.AsSpan(4));
            string place = Invariant($"byte {body - 8}");
            if (chunk.AsSpan().StartsWith("fmt "u8))
            {
                encoding = ReadEncoding(Next(file, (int)Math.Min(size, 40)), path, place);
            }
            else if (chunk.AsSpan().StartsWith("ds64"u8) && Next(file, 16) is { Length: 16 } sizes)
            {
                longSize = BinaryPrimitives.ReadUInt64LittleEndian(sizes.AsSpan(8));
            }
            else if (chunk.AsSpan().StartsWith("data"u8))
            {
                // A recorder that writes to a pipe, or is killed, leaves one of these in place of the size.
                double? promised =
                    size == uint.MaxValue ? longSize : size is 0x7FFFFFFF or 0x80000000 or 0x7FFFF000 ? null : size;
                return ReadSamples(
                    file,
                    encoding ?? throw new InputException(path, place, "the samples come before their format."),
                    promised is 0 ? null : promised,
                    path);
            }

            file.Position = Math.Min(file.Length, body + size + (size & 1));
        }

        throw new InputException(path, Invariant($"byte {file.Position}"), "truncated or damaged: no samples follow the header.");
    }

    private static byte[] Next(FileStream file, int count)
    {
        byte[] bytes = new byte[count];
        return bytes[..file.ReadAtLeast(bytes, count, throwOnEndOfStream: false)];
    }

    private static WaveFormat ReadEncoding(byte[] chunk, string path, string place)
    {
        ushort Word(int at) => at + 2 <= chunk.Length
            ? BinaryPrimitives.ReadUInt16LittleEndian(chunk.AsSpan(at))
            : throw new InputException(path, place, "the format chunk is truncated.");

        int tag = Word(0) == Extensible ? Word(24) : Word(0), frameBytes = Word(12), statedBits = Word(14);
        BeatFormat format = RecordingFile.CheckedFormat(path, place, Word(4) + (65_536.0 * Word(6)), Word(2), isComplex: false);

        // Fewer valid bits sit at the top of their container, so the container's size is all that matters.
        int bits = (statedBits + 7) / 8 * 8, rateHz = (int)format.SampleRateHz;
        if ((tag, bits) is not ((Integer, 8 or 16 or 24 or 32) or (Float, 32 or 64)))
        {
            throw new InputException(path, place, Invariant(
                $"encoding {tag} with {statedBits} bits is not read. Save it as PCM of 16, 24 or 32 bits, or as float."));
        }

        return frameBytes == format.Channels * bits / 8
            ? WaveFormat.CreateCustomFormat(
                (WaveFormatEncoding)tag, rateHz, format.Channels, rateHz * frameBytes, frameBytes, bits)
            : throw new InputException(path, place, Invariant(
                $"frames of {frameBytes} bytes do not fit {format.Channels} channels of {statedBits} bits."));
    }

    private static Recording ReadSamples(FileStream file, WaveFormat encoding, double? promisedBytes, string path)
    {
        BeatFormat format = new(encoding.SampleRate, encoding.Channels);
        long frames = (long)Math.Min(file.Length - file.Position, promisedBytes ?? double.MaxValue) / encoding.BlockAlign;
        float[] samples = RecordingFile.Allocate(path, frames, format);
        byte[] bytes = new byte[BlockValues * encoding.BitsPerSample / 8];
        for (int done = 0; done < samples.Length; done += BlockValues)
        {
            Span<float> block = samples.AsSpan(done, Math.Min(BlockValues, samples.Length - done));
            int count = block.Length * encoding.BitsPerSample / 8;
            file.ReadExactly(bytes, 0, count);
            using RawSourceWaveStream raw = new(bytes, 0, count, encoding);
            if (raw.ToSampleProvider().Read(block) != block.Length)
            {
                throw new InputException(path, Invariant($"sample {done / format.Channels}"), "the samples cannot be decoded.");
            }
        }

        RecordingFile.CheckFinite(path, samples, format);
        return new(new(format), samples)
        {
            Truncation = RecordingFile.Truncation(frames, Math.Floor((promisedBytes ?? 0) / encoding.BlockAlign), format),
        };
    }
}
