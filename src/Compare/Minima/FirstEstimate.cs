using IonoHil.Core;
using IonoHil.Sim;

namespace IonoHil.Compare;

/// <summary>
/// Reads a disturbance off a minimum. Its position gives the density of the ledge. Of the disturbances that have their ledge
/// there, its depth and width pick the one whose own minimum, measured in the same way, is most like it.
/// </summary>
internal static class FirstEstimate
{
    private const double WindowMhz = 0.8;

    /// <summary>The best enhancement and the best depletion, the one that explains more of the residual first.</summary>
    public static List<Disturbance> Of(ResidualMinimum minimum, Fit background)
    {
        Observations all = background.Data;
        Observations near = all.Where(i => all.Modes[i] == minimum.Mode && Math.Abs(all.FrequenciesMhz[i] - minimum.FrequencyMhz) < WindowMhz
            && double.IsFinite(background.Misfits[Observable.Amplitude].Residuals[i])).Thinned(61);
        double[] quietDb = new Prediction(background.Sky, near).Values[Observable.Amplitude];
        double ledgeCm3 = Plasma.ReflectingDensityCm3(minimum.FrequencyMhz, minimum.Mode, all.Field.GyrofrequencyMhz);
        Disturbance[] ledges = [.. Ledges.At(background.Prediction.Profile.Grid, ledgeCm3)];
        var scores = new (double Unlikeness, double MisfitDb)[ledges.Length];
        Concurrent.For(ledges.Length, k =>
        {
            double[] disturbedDb = new Prediction(background.Sky.WithDisturbance(ledges[k], ledgeCm3), near).Values[Observable.Amplitude];
            double[] signatureDb = [.. disturbedDb.Zip(quietDb, (with, without) => double.IsNaN(with) ? 0 : with - without)];
            ResidualMinimum? own = MinimumFinder.InSeries(minimum.Mode, near.FrequenciesMhz, signatureDb, isNoisy: false)
                .MinBy(candidate => Math.Abs(candidate.FrequencyMhz - minimum.FrequencyMhz));
            double[] leftDb = [.. signatureDb.Select((signature, i) => near.Values[Observable.Amplitude][i] - quietDb[i] - signature)];
            double levelDb = Robust.Median(leftDb);
            scores[k] = (
                own is null ? double.PositiveInfinity : double.Hypot(Math.Log(own.DepthDb / minimum.DepthDb), Math.Log(own.WidthMhz / minimum.WidthMhz)),
                leftDb.Sum(left => Math.Abs(left - levelDb)));
        });

        // Depth and width leave a few look-alikes, among which the shoulders of the minimum decide.
        return
        [
            .. Enumerable.Range(0, ledges.Length).Where(k => double.IsFinite(scores[k].Unlikeness)).GroupBy(k => ledges[k].DensityCm3 > 0)
                .Select(sign => sign.OrderBy(k => scores[k].Unlikeness).Take(4).MinBy(k => scores[k].MisfitDb))
                .OrderBy(k => scores[k].MisfitDb).Select(k => ledges[k]),
        ];
    }
}
