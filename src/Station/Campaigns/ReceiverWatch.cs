using IonoHil.Core;
using IonoHil.Core.Numerics;
using IonoHil.Core.Recordings;
using IonoHil.Station.Doctor;

namespace IonoHil.Station.Campaigns;

/// <summary>Tells a receiver that has died, and still delivers samples, from a sky that returns nothing.</summary>
internal sealed class ReceiverWatch(Campaign campaign)
{
    /// <summary>Absorption takes the echoes and 10 or 20 dB of the band's noise. Only a dead front end takes this much.</summary>
    private const double DropDb = 30;

    private const int Blocks = 50, BlockFrames = 256;

    private double usualDb = double.NaN;

    public void Judge(Recording recording, Sounding sounding)
    {
        double levelDb = LevelDb(recording);
        string? problem =
            sounding.Echoes.Count == 0 && (levelDb < LevelCheck.DeadDb || levelDb < usualDb - DropDb)
                ? "The receiver is silent. Check its power, its cables and its input."
            : sounding.Doubts.Flaws.HasFlag(SoundingFlaws.WentSilent) ? "The signal went silent during the last sweep."
            : sounding.Doubts.HasLostChannel ? "One of the receiver's two channels is dead, or a copy of the other."
            : null;
        usualDb = problem is null ? levelDb : usualDb;
        if (campaign.State.SetProblem(Part.Receiver, problem))
        {
            campaign.Log.Write(
                problem is null ? Severity.Info : Severity.Error,
                problem is null ? "receiver_recovered" : "receiver_failed",
                problem ?? "The receiver hears again.");
        }
    }

    /// <summary>The median power of the steps between samples, which an offset does not reach.</summary>
    private static double LevelDb(Recording recording)
    {
        int width = recording.Info.Format.ValuesPerFrame, frames = Math.Min(BlockFrames, recording.Frames - 1);
        double Power(int block)
        {
            int first = (int)((long)block * (recording.Frames - 1 - frames) / Blocks) * width;
            return Enumerable.Range(first, frames * width)
                .Average(i => Math.Pow(recording.Samples.Span[i + width] - recording.Samples.Span[i], 2));
        }

        return frames < 1 ? double.NegativeInfinity : 10 * Math.Log10(Robust.Median(Enumerable.Range(0, Blocks).Select(Power)));
    }
}
