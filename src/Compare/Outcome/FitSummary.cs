using IonoHil.Compare.Inference;
using IonoHil.Compare.Models;
using IonoHil.Core;
using IonoHil.Core.Numerics;

namespace IonoHil.Compare.Outcome;

/// <summary>A fit's residuals and nuisance parameters, as a report shows them.</summary>
internal static class FitSummary
{
    /// <summary>Each echo beside the fit and beside <paramref name="plain"/>, the same without the disturbances.</summary>
    public static FitPoint[] Points(Observations data, Fit fit, Fit plain, AntennaPattern pattern) =>
        [.. data.Rows.Select(i => Point(data, fit, plain, pattern, i))];

    public static FitQuality Quality(Fit fit, FitPoint[] points)
    {
        NoiseLevel? Level(int observable)
        {
            Noise noise = fit.Assumptions.Noise[observable];
            return fit.Samples.Measured[observable] > 0 ? new(noise.White, noise.Correlated, noise.Reach) : null;
        }

        double? Gain(WaveMode mode) =>
            Array.Exists(points, point => point.Mode == mode && point.AmplitudeDb is not null) ? fit.Sky.Values[(int)mode] : null;

        double? meanSquareDb = points.Where(point => !point.IsOutlier)
            .Select(point => point.AmplitudeDb - point.FittedAmplitudeDb)
            .Average(residual => residual * residual);
        return new()
        {
            Points = points.Length,
            OrdinaryPoints = points.Count(point => point.Mode == WaveMode.Ordinary),
            ExtraordinaryPoints = points.Count(point => point.Mode == WaveMode.Extraordinary),
            HeightMedianAbsKm = Known(Robust.Median(points.Where(point => point.VirtualHeightKm is not null)
                .Select(point => Math.Abs(point.VirtualHeightKm - point.FittedHeightKm ?? double.PositiveInfinity)))),
            AmplitudeRmsDb = meanSquareDb is { } square ? Math.Sqrt(square) : null,
            HeightNoiseKm = Level(Observable.Height),
            AmplitudeNoiseDb = Level(Observable.Amplitude),
            OrdinaryGainDb = Gain(WaveMode.Ordinary),
            ExtraordinaryGainDb = Gain(WaveMode.Extraordinary),
            AbsorptionScale = meanSquareDb is not null ? fit.Sky.Values[Instrument.Absorption] : null,
        };
    }

    private static FitPoint Point(Observations data, Fit fit, Fit plain, AntennaPattern pattern, int i)
    {
        Echo echo = data.Echoes[i];
        double? amplitudeDb = echo.Cautions == EchoCautions.None ? echo.AmplitudeDb : null;
        double? HeightKm(Fit of) => Known(of.Prediction.Values[Observable.Height][i]);
        double? AmplitudeDb(Fit of) => data.HasAmplitudes ? Known(of.Prediction.Values[Observable.Amplitude][i]) : null;

        // What was taken off the data before the fit belongs to the prediction.
        double patternDb = pattern.GainDb(echo.FrequencyMhz, data.Modes[i]);
        double takenDb = Known(amplitudeDb - fit.Samples.Values[Observable.Amplitude][i]) ?? patternDb;
        double takenKm = Known(echo.VirtualHeightKm - fit.Samples.Values[Observable.Height][i]) ?? 0;
        return new(echo.FrequencyMhz, data.Modes[i], amplitudeDb, echo.VirtualHeightKm)
        {
            FittedAmplitudeDb = AmplitudeDb(fit) + takenDb,
            FittedHeightKm = HeightKm(fit) + takenKm,
            BackgroundAmplitudeDb = AmplitudeDb(plain) + patternDb,
            BackgroundHeightKm = HeightKm(plain),
            PatternDb = patternDb,
            IsOutlier = fit.Misfits[echo.VirtualHeightKm is null ? Observable.Amplitude : Observable.Height].IsOutlier(i),
        };
    }

    private static double? Known(double? value) => value is { } number && double.IsFinite(number) ? number : null;
}
