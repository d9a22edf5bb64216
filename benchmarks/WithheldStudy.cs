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

    public string Description =>
        "DAY_FILE FROM_HOUR TO_HOUR: how well `track` predicts every third sounding, which it is not given.";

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
        Frame[] hidden = [.. frames.SkipLast(1).Where((_, i) => i % 3 == 1)];
        Frame[][] windows = [.. TimeWindows.Of(frames)];
        double[][] errorsKm =
        [
            .. hidden.GroupBy(frame => windows.MinBy(window => (Tracker.Middle(window) - frame.Time).Duration())!)
                .SelectMany(own => Errors([.. own.Key.Except(hidden)], [.. own], frames)).Where(row => double.IsFinite(row[^1])),
        ];
        foreach (var (k, name) in ((string[])["the moving sky", "its drift alone", "linear interpolation"]).Index())
        {
            Console.WriteLine($"{name}: a median of {Robust.Median(errorsKm.Select(row => row[k])):F1} km, nine tenths within "
                + $"{Robust.Quantile(errorsKm.Select(row => row[k]), 0.9):F1} km, "
                + $"on {errorsKm.Length} echoes of {hidden.Length} soundings");
        }

        return Task.CompletedTask;
    }

    private static IEnumerable<double[]> Errors(Frame[] given, Frame[] hidden, Frame[] all)
    {
        MotionRivals rivals = new MotionSearch(_ => { }, default).Run(given, Tracker.Middle(given));
        Sequence data = Sequence.Whole(hidden, Tracker.Middle(given));
        double Interpolated(TimedEcho one)
        {
            int i = Array.IndexOf(all, hidden[one.Frame]);
            double share = (all[i].Time - all[i - 1].Time) / (all[i + 1].Time - all[i - 1].Time);
            return double.Lerp(HeightKm(all[i - 1], one.Echo), HeightKm(all[i + 1], one.Echo), share);
        }

        double[] Predicted(MovingSky sky) =>
            new MovingPrediction(sky, data).Rematched(MotionSearch.FarKm).Values[Observable.Height];
        double[][] methods =
            [Predicted(rivals.Leader.Prediction.Sky), Predicted(rivals.Quiet.Prediction.Sky),
                Array.ConvertAll(data.Echoes, Interpolated)];
        return data.Samples.Values[Observable.Height].Select((km, i) => Array.ConvertAll(methods, own => Math.Abs(own[i] - km)));
    }

    private static double HeightKm(Frame frame, Echo like) => frame.Data.Echoes
        .Where(echo =>
            echo.Mode == like.Mode && FirstHop.IsFRegion(echo) && Math.Abs(echo.FrequencyMhz - like.FrequencyMhz) < SameMhz)
        .MinBy(echo => Math.Abs(echo.FrequencyMhz - like.FrequencyMhz))?.VirtualHeightKm ?? double.NaN;
}
