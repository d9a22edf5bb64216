using IonoHil.Core;
using IonoHil.Core.Recordings;
using static System.FormattableString;

namespace IonoHil.Driver.SoundCard;

/// <summary>Capture through libasound, in the widest format that the card has, without resampling or silent recovery.</summary>
internal sealed unsafe class AlsaCapture : IPcmCapture
{
    private const uint BufferUs = 1_000_000;
    private const int WaitMs = 100;

    private static readonly (int Format, int Bytes)[] Formats = [(Alsa.S32, 4), (Alsa.S24Packed, 3), (Alsa.S16, 2)];

    private readonly string device;
    private readonly int channels;
    private readonly int sampleBytes;
    private byte[] buffer = [];
    private nint pcm;

    public AlsaCapture(string device, BeatFormat format)
    {
        (this.device, channels) = (device, format.Channels);
        try
        {
            Require(
                Alsa.Open(out pcm, device, Alsa.Capture, Alsa.NonBlocking),
                "cannot be opened (`ionohil doctor` lists the cards)");
            fixed (byte* parameters = new byte[Alsa.ParametersSize()])
            {
                Require(Alsa.PossibleParameters(pcm, parameters), "does not say what it can do");
                int choice = 0;
                while (choice < Formats.Length - 1 && Alsa.TestFormat(pcm, parameters, Formats[choice].Format) < 0)
                {
                    choice++;
                }

                sampleBytes = Formats[choice].Bytes;
                Require(
                    Alsa.SetParameters(
                        pcm, Formats[choice].Format, Alsa.Interleaved, (uint)channels, (uint)format.SampleRateHz, 0, BufferUs),
                    Invariant($"cannot record {channels} channels at {format.SampleRateHz} Hz"));
                Require(Alsa.CurrentParameters(pcm, parameters), "does not report its settings");
                Require(Alsa.GetRate(parameters, out uint numerator, out uint denominator), "does not report its rate");
                SampleRateHz = (double)numerator / denominator;
            }
        }
        catch (DllNotFoundException missing)
        {
            throw new DeviceException(
                $"Sound cards need Windows, or Linux with ALSA's {Alsa.Library} (Debian package libasound2).", missing);
        }
        catch (DeviceException)
        {
            Dispose();
            throw;
        }
    }

    public double SampleRateHz { get; }

    public void Prepare()
    {
        _ = Alsa.Drop(pcm); // Fails only where there is nothing to drop, or where Prepare will fail too.
        Require(Alsa.Prepare(pcm), "cannot be prepared");
    }

    public void Start() => Require(Alsa.Start(pcm), "cannot be started");

    public int Read(Span<float> values)
    {
        if (buffer.Length < values.Length * sampleBytes)
        {
            buffer = new byte[values.Length * sampleBytes];
        }

        int result;
        fixed (byte* bytes = buffer)
        {
            result = (int)Alsa.Read(pcm, bytes, (nuint)(values.Length / channels));
        }

        if (result is Alsa.TryAgain or 0)
        {
            result = Math.Min(0, Alsa.Wait(pcm, WaitMs));
        }

        if (result is Alsa.Overrun or Alsa.Suspended)
        {
            return IPcmCapture.Overrun;
        }

        int frames = result is Alsa.Interrupted or Alsa.TryAgain ? 0 : Require(result, "failed or was unplugged");
        Pcm.Decode(buffer, sampleBytes, values[..(frames * channels)]);
        return frames;
    }

    public void Dispose()
    {
        if (pcm != 0)
        {
            _ = Alsa.Close(pcm);
            pcm = 0;
        }
    }

    private int Require(int result, string trouble) =>
        result >= 0 ? result : throw new DeviceException($"The sound card \"{device}\" {trouble}: {Alsa.Explain(result)}.");
}
