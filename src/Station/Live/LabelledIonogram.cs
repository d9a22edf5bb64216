using IonoHil.Core;
using IonoHil.Formats.Soundings;
using IonoHil.Reports.Plots;
using IonoHil.Scaling;
using IonoHil.Station.Archives;

namespace IonoHil.Station.Live;

/// <summary>Draws a stored sounding's ionogram with its axes, traces and values. It takes one core, however many ask.</summary>
internal static class LabelledIonogram
{
    private static readonly SemaphoreSlim Turn = new(1);

    public static async Task<byte[]> DrawAsync(StoredSounding stored, CancellationToken cancellation)
    {
        await Turn.WaitAsync(cancellation);
        try
        {
            return await Task.Factory.StartNew(
                () => ArchivedRecord.Whole(stored, cancellation) is { Sounding: var sounding, Field.Field: var field }
                    ? IonogramPlot.ToPng(sounding, Scaler.Scale(sounding, field))
                    : [],
                cancellation, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        }
        finally
        {
            Turn.Release();
        }
    }
}
