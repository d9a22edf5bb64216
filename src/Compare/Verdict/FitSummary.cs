using IonoHil.Core;

namespace IonoHil.Compare;

/// <summary>A fit's residuals and nuisance parameters, as a report shows them.</summary>
internal static class FitSummary
{
    /// <summary>Each echo beside the fit and beside <paramref name="plain"/>, which is the same without the disturbances.</summary>
    public static FitPoint[] Points(Fit fit, Fit plain, AntennaPattern pattern) =>
    [
        .. fit.Data.Echoes.Select((echo, i) =>
        {
            // What was taken off the data before the fit belongs to the prediction.
            double patternDb = pattern.GainDb(echo.FrequencyMhz, fit.Data.Modes[i]);
            double? amplitudeDb = echo.Cautions == EchoCautions.None ? echo.AmplitudeDb : null;
            double? takenDb = Known(amplitudeDb - fit.Data.Values[Observable.Amplitude][i]), takenKm = Known(echo.VirtualHeightKm - fit.Data.Values[Observable.Height][i]);
            bool hasAmplitudes = fit.Data.Measured[Observable.Amplitude] > 0;
            return new FitPoint(echo.FrequencyMhz, fit.Data.Modes[i], amplitudeDb, echo.VirtualHeightKm)
            {
                FittedAmplitudeDb = hasAmplitudes ? Known(fit.Prediction.Values[Observable.Amplitude][i]) + (takenDb ?? patternDb) : null,
                FittedHeightKm = Known(fit.Prediction.Values[Observable.Height][i]) + (takenKm ?? 0),
                BackgroundAmplitudeDb = hasAmplitudes ? Known(plain.Prediction.Values[Observable.Amplitude][i]) + patternDb : null,
                BackgroundHeightKm = Known(plain.Prediction.Values[Observable.Height][i]),
                PatternDb = patternDb,
                IsOutlier = fit.Misfits[echo.VirtualHeightKm is null ? Observable.Amplitude : Observable.Height].IsOutlier(i),
            };
        }),
    ];

    public static FitQuality Quality(Fit fit, FitPoint[] points)
    {
        NoiseLevel? Level(int observable) => fit.Data.Measured[observable] > 0 && fit.Assumptions.Noise[observable] is var noise
            ? new(noise.White, noise.Correlated, noise.CorrelationMhz) : null;
        double? Gain(WaveMode mode) => Array.Exists(points, point => point.Mode == mode && point.AmplitudeDb is not null) ? fit.Sky.GainDb(mode) : null;

        double? meanSquareDb = points.Where(point => !point.IsOutlier).Select(point => point.AmplitudeDb - point.FittedAmplitudeDb).Average(residual => residual * residual);
        return new()
        {
            Points = points.Length,
            OrdinaryPoints = points.Count(point => point.Mode == WaveMode.Ordinary),
            ExtraordinaryPoints = points.Count(point => point.Mode == WaveMode.Extraordinary),
            HeightMedianAbsKm = Known(Robust.Median(points.Where(point => point.VirtualHeightKm is not null)
                .Select(point => Math.Abs(point.VirtualHeightKm - point.FittedHeightKm ?? 1e4)))),
            AmplitudeRmsDb = meanSquareDb is { } square ? Math.Sqrt(square) : null,
            HeightNoiseKm = Level(Observable.Height),
            AmplitudeNoiseDb = Level(Observable.Amplitude),
            OrdinaryGainDb = Gain(WaveMode.Ordinary),
            ExtraordinaryGainDb = Gain(WaveMode.Extraordinary),
            AbsorptionScale = fit.Data.Measured[Observable.Amplitude] > 0 ? fit.Sky.AbsorptionScale : null,
        };
    }

    private static double? Known(double? value) => value is { } number && double.IsFinite(number) ? number : null;
}
