using System.Runtime.InteropServices;
using System.Runtime.Versioning;
using IonoHil.Core;
using IonoHil.Core.Recordings;
using NAudio.CoreAudioApi;
using NAudio.Wave;
using static System.FormattableString;

namespace IonoHil.Driver.SoundCard;

/// <summary>Capture on Windows. It takes the card for itself where it can, which keeps the mixer's effects out.</summary>
[SupportedOSPlatform("windows")]
internal sealed unsafe class WasapiCapture : IPcmCapture
{
    private static readonly TimeSpan Buffer = TimeSpan.FromSeconds(1), Poll = TimeSpan.FromMilliseconds(10);

    private readonly string device;
    private readonly int channels;
    private readonly AudioClient client;
    private readonly AudioCaptureClient packets;
    private readonly WaveFormat encoding;
    private readonly bool isFloat;
    private Memory<float> unread;
    private bool isFirst;

    /// <param name="device">"default", or a part of the card's name that no other has.</param>
    /// <param name="format">What is wanted.</param>
    public WasapiCapture(string device, BeatFormat format)
    {
        (this.device, channels) = (device, format.Channels);
        using MMDevice card = Checked("cannot be opened", Find);
        client = Checked("cannot be opened", card.CreateAudioClient);
        try
        {
            (AudioClientShareMode mode, encoding) = Checked("does not say what it can do", () => Choose(format));
            isFloat = encoding.AsStandardWaveFormat().Encoding == WaveFormatEncoding.IeeeFloat;
            packets = Checked(Invariant($"cannot record {channels} channels at {format.SampleRateHz} Hz"), () =>
            {
                client.Initialize(mode, AudioClientStreamFlags.None, Buffer.Ticks, 0, encoding, Guid.Empty);
                return client.AudioCaptureClient;
            });
        }
        catch (DeviceException)
        {
            client.Dispose();
            throw;
        }
    }

    public double SampleRateHz => encoding.SampleRate;

    public static string[] List()
    {
        try
        {
            using MMDeviceEnumerator cards = new();
            return [.. cards.EnumerateAudioEndPoints(DataFlow.Capture, DeviceState.Active).Select(card => card.FriendlyName)];
        }
        catch (COMException failure)
        {
            throw new DeviceException($"Windows' audio service does not answer: {failure.Message}", failure);
        }
    }

    public void Prepare() => Checked("cannot be prepared", () =>
    {
        client.Stop();
        client.Reset();
        (unread, isFirst) = (default, true);
    });

    public void Start() => Checked("cannot be started", client.Start);

    public int Read(Span<float> values)
    {
        if (unread.IsEmpty && !Checked("failed or was unplugged", Fetch))
        {
            return IPcmCapture.Overrun;
        }

        int count = Math.Min(values.Length, unread.Length);
        unread.Span[..count].CopyTo(values);
        unread = unread[count..];
        return count / channels;
    }

    public void Dispose() => client.Dispose();

    private MMDevice Find()
    {
        using MMDeviceEnumerator cards = new();
        if (device == "default" && cards.HasDefaultAudioEndpoint(DataFlow.Capture, Role.Console))
        {
            return cards.GetDefaultAudioEndpoint(DataFlow.Capture, Role.Console);
        }

        MMDevice[] named = [.. cards.EnumerateAudioEndPoints(DataFlow.Capture, DeviceState.Active)
            .Where(card => card.FriendlyName.Contains(device, StringComparison.OrdinalIgnoreCase))];
        return named is [var only] ? only : throw new DeviceException(
            $"{(named.Length == 0 ? "No" : "More than one")} sound card is named \"{device}\". `ionohil doctor` lists the cards.");
    }

    private (AudioClientShareMode, WaveFormat) Choose(BeatFormat format)
    {
        foreach (int bits in (int[])[24, 16])
        {
            WaveFormat wanted = new WaveFormatExtensible((int)format.SampleRateHz, bits, channels);
            if (client.IsFormatSupported(AudioClientShareMode.Exclusive, wanted))
            {
                return (AudioClientShareMode.Exclusive, wanted);
            }
        }

        return (AudioClientShareMode.Shared, WaveFormat.CreateIeeeFloatWaveFormat((int)format.SampleRateHz, channels));
    }

    /// <summary>Takes a packet if one comes soon; false if samples were lost before it.</summary>
    private bool Fetch()
    {
        if (packets.GetNextPacketSize() == 0)
        {
            Thread.Sleep(Poll);
            return true;
        }

        nint start = packets.GetBuffer(out int frames, out AudioClientBufferFlags flags);
        unread = new float[frames * channels];
        ReadOnlySpan<byte> bytes =
            new((void*)start, flags.HasFlag(AudioClientBufferFlags.Silent) ? 0 : frames * encoding.BlockAlign);
        if (isFloat || bytes.IsEmpty)
        {
            MemoryMarshal.Cast<byte, float>(bytes).CopyTo(unread.Span);
        }
        else
        {
            Pcm.Decode(bytes, encoding.BitsPerSample / 8, unread.Span);
        }

        packets.ReleaseBuffer(frames);

        // Windows marks the first packet after a start too.
        (bool isWhole, isFirst) = (isFirst || !flags.HasFlag(AudioClientBufferFlags.DataDiscontinuity), false);
        return isWhole;
    }

    private void Checked(string trouble, Action call) => Checked(trouble, () =>
    {
        call();
        return true;
    });

    private T Checked<T>(string trouble, Func<T> call)
    {
        try
        {
            return call();
        }
        catch (Exception failure) when (failure is COMException or UnauthorizedAccessException or ArgumentException)
        {
            throw new DeviceException($"The sound card \"{device}\" {trouble}: {failure.Message.TrimEnd('.')}.", failure);
        }
    }
}
