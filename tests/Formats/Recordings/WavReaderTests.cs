using IonoHil.Core;
using IonoHil.Core.Recordings;
using IonoHil.Formats.Recordings;
using NAudio.Wave;

namespace IonoHil.Tests.Formats;

public sealed class WavReaderTests : IDisposable
{
    private static readonly float[] Values = [0, 0.5f, -0.5f, -1, 0.25f, 0.125f];

    private readonly Scratch scratch = new();

    [Theory]
    [InlineData(8, false)]
    [InlineData(16, false)]
    [InlineData(24, false)]
    [InlineData(32, false)]
    [InlineData(32, true)]
    [InlineData(64, true)]
    public void Every_encoding_and_container_gives_the_same_samples(int bits, bool isFloat)
    {
        foreach (var (extensible, rf64,
            channels) in new[] { (false, false, 2), (true, false, 1), (true, true, 2), (false, true, 1) })
        {
            Recording recording = Read(Wav(bits, isFloat, extensible, rf64, channels));
            Assert.Equal(new BeatFormat(96_000, channels), recording.Info.Format);
            Assert.Equal(Values, recording.Samples.ToArray());
            Assert.Null(recording.Truncation);
        }
    }

    [Fact]
    public void A_file_written_by_NAudio_reads_back()
    {
        float[] many = [.. Enumerable.Range(0, 150_000).Select(i => MathF.Sin(i))];
        using (WaveFileWriter writer = new(scratch["n.wav"], new WaveFormat(44_100, 24, 2)))
        {
            Array.ForEach(many, writer.WriteSample);
        }

        Assert.True(many.Zip(RecordingFile.Read(scratch["n.wav"]).Samples.ToArray(), (a, b) => Math.Abs(a - b) < 1e-6)
            .Count(same => same) == many.Length);
    }

    [Theory]
    [InlineData(0x7000_0000u, true)]
    [InlineData(0u, false)]
    [InlineData(uint.MaxValue, false)]
    public void The_length_of_the_file_counts_and_not_its_header(uint size, bool truncated)
    {
        byte[] bytes = Wav(16, false, false, false, 2);
        BitConverter.GetBytes(size).CopyTo(bytes, bytes.AsSpan().IndexOf("data"u8) + 4);
        Recording recording = Read(bytes[..^1]);
        Assert.Equal(Values[..4], recording.Samples.ToArray());
        Assert.Equal(truncated, recording.Truncation is not null);
    }

    [Fact]
    public void A_file_past_the_limit_is_refused_before_it_is_read()
    {
        byte[] bytes = Wav(8, false, false, false, 2);
        Array.Fill<byte>(bytes, 0xFF, bytes.AsSpan().IndexOf("data"u8) + 4, 4);
        using (FileStream file = File.Create(scratch["big.wav"]))
        {
            file.Write(bytes);
            file.SetLength(Recording.MaxValues + 1000L);
        }

        Assert.Contains("limit", Assert.Throws<InputException>(() => RecordingFile.Read(scratch["big.wav"])).Message);
    }

    [Fact]
    public void Three_channels_are_refused() =>
        Assert.Contains("3 channels", Assert.Throws<InputException>(() => Read(Wav(16, false, false, false, 3))).Message);

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Mutations_end_in_a_recording_or_a_clear_error(bool modern) =>
        Mutations.Check(Wav(modern ? 32 : 24, modern, modern, modern, 2), scratch["a.wav"], bytes => Read(bytes), 700);

    public void Dispose() => scratch.Dispose();

    private static byte[] Wav(int bits, bool isFloat, bool extensible, bool rf64, int channels)
    {
        static byte[] Bytes(long value, int count) => BitConverter.GetBytes(value)[..count];
        byte[] data = [.. Values.SelectMany(value => (bits, isFloat) switch
        {
            (32, true) => BitConverter.GetBytes(value),
            (64, true) => BitConverter.GetBytes((double)value),
            _ => Bytes((long)(value * Math.Pow(2, bits - 1)) + (bits == 8 ? 128 : 0), bits / 8),
        })];
        int tag = isFloat ? 3 : 1, frame = channels * bits / 8;
        byte[] extension =
            [22, 0, (byte)bits, 0, 3, 0, 0, 0, (byte)tag, 0, .. Convert.FromHexString("000000001000800000AA00389B71")];
        byte[] format =
        [
            .. Bytes(extensible ? 0xFFFE : tag, 2), .. Bytes(channels, 2), .. Bytes(96_000, 4), .. Bytes(96_000 * frame, 4),
            .. Bytes(frame, 2), .. Bytes(bits, 2), .. extensible ? extension : [],
        ];
        byte[] sizes = [.. "ds64"u8, .. Bytes(28, 4), .. Bytes(0, 8), .. Bytes(data.Length, 8), .. new byte[12]];
        byte[] body =
        [
            .. "WAVE"u8, .. rf64
                ? sizes
                : [], .. "LIST"u8, .. Bytes(3, 4), 1, 2, 3, 0, .. "fmt "u8, .. Bytes(format.Length, 4), .. format,
            .. "data"u8, .. Bytes(rf64 ? -1 : data.Length, 4), .. data,
        ];
        return [.. rf64 ? "RF64"u8 : "RIFF"u8, .. Bytes(rf64 ? -1 : body.Length, 4), .. body];
    }

    private Recording Read(byte[] bytes)
    {
        File.WriteAllBytes(scratch["a.wav"], bytes);
        return RecordingFile.Read(scratch["a.wav"]);
    }
}
