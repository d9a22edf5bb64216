using IonoHil.Compare.Inference;
using IonoHil.Core;
using IonoHil.Core.Numerics;

namespace IonoHil.Compare.Models;

/// <summary>Fits of skies.</summary>
internal static class SkyFits
{
    extension(Fit fit)
    {
        public Sky Sky => fit.Prediction.Sky;

        public SkyProfile Profile => fit.Prediction.Profile;

        /// <summary>Another sky against the same samples.</summary>
        public Fit Of(Sky sky) => new(fit.Prediction.Of(sky), fit.Assumptions);

        /// <summary>The same sky against other echoes.</summary>
        public Fit On(Observations data) => new(BlobPrediction.For(fit.Prediction.Sky, data), fit.Assumptions);

        /// <summary>A traced fit, with its echoes linearised in the density.</summary>
        public Fit Anchored() => new(AnchoredPrediction.About((EchoPrediction)fit.Prediction), fit.Assumptions);
    }

    /// <summary>A fit whose gains start at the median amplitude residual, since amplitudes may be on any level.</summary>
    public static Fit Start(Sky sky, Observations data, Assumptions assumptions)
    {
        Fit fit = new(new EchoPrediction(sky, data), assumptions);
        double[] step = new double[sky.Values.Length];
        foreach (WaveMode mode in WaveModes.Both)
        {
            double offsetDb = Robust.Median(fit.Misfits[Observable.Amplitude].Residuals.Where((_, i) => data.Modes[i] == mode));
            step[(int)mode] = double.IsNaN(offsetDb) ? 0 : offsetDb;
        }

        return data.HasAmplitudes ? fit.Moved(step) : fit;
    }
}
