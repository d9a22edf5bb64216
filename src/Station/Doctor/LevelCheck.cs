using IonoHil.Core.Recordings;
using IonoHil.Driver.Acquisition;
using static System.FormattableString;

namespace IonoHil.Station.Doctor;

/// <summary>Judges a receiver's channels by a short capture with the transmitter off.</summary>
internal static class LevelCheck
{
    public const double DeadDb = -120;

    private const double ClippingPeak = 0.98, CrowdedDb = -12, UnequalDb = 12, CopiedCorrelation = 0.9999;

    public static IEnumerable<Finding> Of(Recording recording)
    {
        int width = recording.Info.Format.ValuesPerFrame, channels = recording.Info.Format.Channels;
        Channel[] all = [.. Enumerable.Range(0, channels).Select(index => Channel.Of(recording, index * width / channels))];
        for (int index = 0; index < channels; index++)
        {
            Channel channel = all[index];
            string subject = Invariant($"channel {index + 1}");
            string level = Invariant($"{channel.LevelDb:0} dB of full scale, with peaks of {channel.Peak:0.000}");
            yield return channel switch
            {
                { LevelDb: not > DeadDb } =>
                    new(Health.Failed, subject, "It is silent.", "Check the cable, and that the input is not muted (alsamixer)."),
                { Peak: >= ClippingPeak, LevelDb: > CrowdedDb } =>
                    new(Health.Failed, subject, $"It clips: {level}.", "Lower the gain."),
                { Peak: >= ClippingPeak } or { LevelDb: > CrowdedDb } =>
                    new(Health.Doubtful, subject, $"{level}, which leaves little room for echoes.", "Lower the gain."),
                _ => new(Health.Good, subject, $"{level}."),
            };
        }

        if (all is [{ LevelDb: > DeadDb } first, { LevelDb: > DeadDb } second])
        {
            if (Math.Abs(first.Values.Zip(second.Values, (a, b) => a * b).Average()) > CopiedCorrelation * first.Rms * second.Rms)
            {
                yield return new(
                    Health.Failed, "channels", "Both carry the same signal, so o and x cannot be separated.",
                    "Use a stereo line input and a stereo cable.");
            }
            else if (Math.Abs(first.LevelDb - second.LevelDb) is > UnequalDb and var differenceDb)
            {
                yield return new(
                    Health.Doubtful, "channels", Invariant($"They differ by {differenceDb:0} dB."),
                    "Check the weaker one's antenna and mixer, and set the gains alike.");
            }
        }
    }

    /// <summary>The values are less their mean, since an offset is no signal.</summary>
    private sealed record Channel(double[] Values, double Peak, double Rms)
    {
        /// <summary>Against a full-scale sine.</summary>
        public double LevelDb => 10 * Math.Log10(2 * Rms * Rms);

        public static Channel Of(Recording recording, int offset)
        {
            int width = recording.Info.Format.ValuesPerFrame;
            double[] raw = [.. Enumerable.Range(0, recording.Frames).Select(i => recording.Samples.Span[(i * width) + offset])];
            double mean = raw.Average();
            double[] values = Array.ConvertAll(raw, value => value - mean);
            return new(values, raw.Max(Math.Abs), Math.Sqrt(values.Average(value => value * value)));
        }
    }
}
