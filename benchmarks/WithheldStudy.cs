using System.Globalization;
using IonoHil.Compare.Models;
using IonoHil.Compare.Models.Moving;
using IonoHil.Compare.Outcome;
using IonoHil.Compare.Search.Moving;
using IonoHil.Core;
using IonoHil.Core.Magnetism;
using IonoHil.Core.Numerics;
using IonoHil.Formats.Soundings;
using IonoHil.Scaling;

namespace IonoHil.Benchmarks;

internal sealed class WithheldStudy : IBenchmarkCommand
{
    /// <summary>A neighbour's echo counts as at the same frequency within this.</summary>
    private const double SameMhz = 0.04;

    public string Name => "withheld";

    public string Description => "DAY_FILE FROM_HOUR TO_HOUR: how well `track` predicts every third sounding, which it is not given.";

    public Task RunAsync(string[] args)
    {
        double[] hours = Array.ConvertAll(args[1..], text => double.Parse(text, CultureInfo.InvariantCulture));
        Frame[] frames =
        [
            .. (from record in SoundingFile.Read(args[0])
                let sounding = record.Sounding
                where sounding.Time?.TimeOfDay.TotalHours is { } hour && hour >= hours[0] && hour <= hours[1]
                let field = Geomagnetism.FieldAt(sounding.Site!, sounding.Time!.Value) with { FallsWithHeight = true }
                select Frame.Of(sounding, Scaler.Scale(sounding, field), field)).OfType<Frame>(),
        ];
        int[] hidden = [.. Enumerable.Range(0, frames.Length - 1).Where(i => i % 3 == 1)];
        DateTimeOffset middle = Tracker.Middle(frames);
        MotionRivals rivals = new MotionSearch(_ => { }, default).Run([.. frames.Where((_, i) => !hidden.Contains(i))], middle);
        Sequence data = Sequence.Whole([.. hidden.Select(i => frames[i])], middle);
        double Interpolated(TimedEcho one)
        {
            var (before, own, after) = (frames[hidden[one.Frame] - 1], frames[hidden[one.Frame]], frames[hidden[one.Frame] + 1]);
            return double.Lerp(HeightKm(before, one.Echo), HeightKm(after, one.Echo), (own.Time - before.Time) / (after.Time - before.Time));
        }

        double[] Predicted(MovingSky sky) => new MovingPrediction(sky, data).Rematched(MotionSearch.FarKm).Values[Observable.Height];
        double[] lineKm = Array.ConvertAll(data.Echoes, Interpolated);
        (string, double[])[] methods =
        [
            ("the moving sky", Predicted(rivals.Leader.Prediction.Sky)),
            ("its drift alone", Predicted(rivals.Quiet.Prediction.Sky)),
            ("linear interpolation", lineKm),
        ];
        foreach (var (name, heightsKm) in methods)
        {
            double[] errorsKm = [.. Enumerable.Range(0, data.Count).Where(i => double.IsFinite(lineKm[i]))
                .Select(i => Math.Abs(heightsKm[i] - data.Samples.Values[Observable.Height][i]))];
            Console.WriteLine($"{name}: a median of {Robust.Median(errorsKm):F1} km, nine tenths within "
                + $"{Robust.Quantile(errorsKm, 0.9):F1} km, on {errorsKm.Length} echoes of {hidden.Length} soundings");
        }

        return Task.CompletedTask;
    }

    private static double HeightKm(Frame frame, Echo like) => frame.Data.Echoes
        .Where(echo => echo.Mode == like.Mode && FirstHop.IsFRegion(echo) && Math.Abs(echo.FrequencyMhz - like.FrequencyMhz) < SameMhz)
        .MinBy(echo => Math.Abs(echo.FrequencyMhz - like.FrequencyMhz))?.VirtualHeightKm ?? double.NaN;
}
