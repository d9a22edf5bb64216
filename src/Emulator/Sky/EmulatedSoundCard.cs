using System.Buffers.Binary;
using IonoHil.Emulator.Ports;
using IonoHil.Sim;

namespace IonoHil.Emulator.Sky;

/// <summary>An endless capture of the mixers' output, as signed 32-bit little-endian frames.</summary>
internal sealed class EmulatedSoundCard(IonosphereModel model, IRadioSource source, Reception reception, EmulatedClock clock)
    : BlockStream
{
    private const double SliceS = 0.0005;
    private const int SlicesPerBlock = 100;

    private readonly SkyWaves sky = new(model, source, reception);
    private readonly RadioNoise noise = new(source, reception.LoopBack ? reception with { Interference = false } : reception);

    // Unpaced, no time passes between the start of a sweep and the start of its capture.
    private readonly double startS = clock.Paced ? clock.NowS : source.SweepStartS;
    private long frame;

    protected override async ValueTask<byte[]> NextBlockAsync(CancellationToken cancellation)
    {
        int sliceFrames = Math.Max(1, (int)(SliceS * reception.SampleRateHz));
        await clock.ReachAsync(TimeS(frame + (SlicesPerBlock * sliceFrames)), cancellation).ConfigureAwait(false);
        double[] values = new double[sliceFrames * reception.AzimuthsDeg.Count];
        byte[] bytes = new byte[SlicesPerBlock * values.Length * sizeof(int)];
        for (int at = 0; at < bytes.Length; frame += sliceFrames)
        {
            Array.Clear(values);
            sky.Add(values, TimeS(frame));
            noise.Add(values, TimeS(frame));
            foreach (double value in values)
            {
                BinaryPrimitives.WriteInt32LittleEndian(bytes.AsSpan(at), (int)(Math.Clamp(value, -1, 1) * int.MaxValue));
                at += sizeof(int);
            }
        }

        return bytes;
    }

    private double TimeS(long frames) => startS + (frames / reception.SampleRateHz);
}
