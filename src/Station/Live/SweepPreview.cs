using System.Diagnostics;
using IonoHil.Core;
using IonoHil.Core.Recordings;
using IonoHil.Station.Archives;

namespace IonoHil.Station.Live;

/// <summary>The answer of /api/sweep: a <see cref="Raster"/>, and how far the sweep had come for it.</summary>
internal sealed record SweepPicture(double ReachedMhz, RasterAxes Axes, byte[] Png);

/// <summary>
/// Draws the sweep under way. It works only when asked, on one picture at a time for all browsers, and rests after each for
/// as long as it took: so it never has more than half a core.
/// </summary>
internal sealed class SweepPreview
{
    private readonly Lock gate = new();
    private Task<SweepPicture?> picture = Task.FromResult<SweepPicture?>(null);
    private StartTime? pictured;
    private long restUntil;

    /// <summary>Null while there is too little to draw. The picture may be a moment old.</summary>
    public Task<SweepPicture?> Of(Recording part, SoundingSettings settings)
    {
        lock (gate)
        {
            if (picture.IsCompleted && Stopwatch.GetTimestamp() >= Volatile.Read(ref restUntil))
            {
                pictured = part.Info.Start;
                picture = Task.Factory.StartNew(
                    () => Draw(part, settings), CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
            }

            return pictured == part.Info.Start ? picture : Task.FromResult<SweepPicture?>(null);
        }
    }

    private SweepPicture? Draw(Recording part, SoundingSettings settings)
    {
        long began = Stopwatch.GetTimestamp();
        try
        {
            return Raster.Of(settings.Process(part, CancellationToken.None).Ionograms) is { } raster
                ? new(part.Info.Sweep!.FrequencyMhzAt(part.DurationS), raster.Axes, raster.Png)
                : null;
        }
        catch (InputException)
        {
            return null; // The analysis will say what is wrong.
        }
        finally
        {
            long ended = Stopwatch.GetTimestamp();
            Volatile.Write(ref restUntil, ended + (ended - began));
        }
    }
}
