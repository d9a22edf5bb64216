using System.Numerics.Tensors;
using IonoHil.Core.Recordings;
using IonoHil.Driver.Acquisition;
using IonoHil.Driver.Dechirp;
using IonoHil.Driver.Processing;
using static System.FormattableString;

namespace IonoHil.Driver.Sdr;

/// <summary>
/// Listens for a moment, to see that a radio's converter is neither idle nor overloaded, and that the link keeps up.
/// </summary>
internal static class RadioLevels
{
    private const double ListenS = 0.3, QuietDb = -80, LoudPeak = 0.7;
    private const long LeadNs = 200_000_000;

    public static List<Finding> Check(IRadio radio, RadioTuning tuning, int channels, bool timed, CancellationToken cancellation)
    {
        using IRadioInput input = radio.OpenInput(tuning, channels);
        (long? startNs, long next, long count) = (timed ? radio.TimeNs + LeadNs : null, 0, 0);
        input.Start(startNs);
        IWidebandSource source =
            startNs is { } ns ? new TimedSource(input, ns, radio.Description) : new CountedSource(input, radio.Description);
        float[][] buffers = [.. Enumerable.Range(0, channels).Select(_ => new float[1 << 16])];
        double[] energies = new double[channels], peaks = new double[channels];
        while (next < ListenS * input.Tuning.SampleRateHz)
        {
            Stretch read = source.Read(buffers, cancellation);
            (next, count) = (read.End, count + read.Count);
            for (int channel = 0; channel < channels; channel++)
            {
                ReadOnlySpan<float> values = buffers[channel].AsSpan(0, 2 * (int)read.Count);
                energies[channel] += TensorPrimitives.SumOfSquares(values);
                peaks[channel] = Math.Max(peaks[channel], Math.Abs(TensorPrimitives.MaxMagnitude(values)));
            }
        }

        List<Finding> findings =
            [.. energies.Select((energy, channel) => Judge(channel + 1, Dsp.Db(energy / count), peaks[channel]))];
        if (count < next || source is CountedSource { Losses: > 0 })
        {
            findings.Add(new(
                timed ? Health.Doubtful : Health.Failed,
                "Radio's link",
                timed ? Invariant($"{100.0 * (next - count) / next:0.###}% of the samples were lost") : "Samples were lost",
                "Lower the sample rate, or give the radio a port of its own and larger network buffers."));
        }

        return findings;
    }

    private static Finding Judge(int channel, double levelDb, double peak)
    {
        string subject = Invariant($"Channel {channel}");
        string text = peak > 0
            ? Invariant($"{levelDb:0} dB of full scale, with peaks at {Dsp.Db(peak * peak):0} dB")
            : "no signal at all";
        return !(peak > 0 && double.IsFinite(levelDb)) ? new(Health.Failed, subject, text, "Check the radio's choice of inputs.")
            : peak > LoudPeak ? new(Health.Doubtful, subject, text, "Lower the gain, or filter out broadcast stations.")
            : levelDb < QuietDb ? new(Health.Doubtful, subject, text, "Check the antenna, or raise the gain.")
            : new(Health.Good, subject, text);
    }
}
