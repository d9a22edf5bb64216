using IonoHil.Core.Numerics;

namespace IonoHil.Compare;

/// <summary>The assumptions under which a search for a disturbance starts.</summary>
internal static class Tolerance
{
    private const double LeastNoiseKm = 2, LeastNoiseDb = 0.4;

    /// <summary>Noise wide enough that a disturbance's own mark is not written off as outliers, on a stiff background.</summary>
    public static Assumptions Of(Fit fit)
    {
        const int Valley = (int)Family.Valley, Field = (int)Family.Field;
        double[] sizes = [.. fit.Assumptions.TypicalSizes];
        sizes[Valley] = Math.Max(sizes[Valley], fit.Assumptions.Sizes[Valley] / 2);
        sizes[Field] = fit.Assumptions.Sizes[Field];
        Noise[] noise = [Widened(fit, Observable.Height, LeastNoiseKm), Widened(fit, Observable.Amplitude, LeastNoiseDb)];
        return fit.Assumptions with { Noise = noise, Sizes = sizes };
    }

    private static Noise Widened(Fit fit, int observable, double least)
    {
        Noise own = fit.Assumptions.Noise[observable];
        double largeResidual = Robust.Quantile(fit.Misfits[observable].Residuals.Select(Math.Abs), 0.8);
        double white = double.MaxNumber(Math.Max(least, own.White), largeResidual / 2);
        double ratio = observable == Observable.Amplitude && fit.Data.HasHeights ? own.Ratio : 0;
        return new(white, ratio, own.CorrelationMhz, SteepKmPerMhz: 300) { LowFactor = Math.Min(own.LowFactor, 3.5) };
    }
}
