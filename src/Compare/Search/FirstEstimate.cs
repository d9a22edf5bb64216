using IonoHil.Compare.Inference;
using IonoHil.Compare.Models;
using IonoHil.Core;
using IonoHil.Core.Numerics;
using IonoHil.Sim;

namespace IonoHil.Compare.Search;

/// <summary>
/// Reads a disturbance off a minimum. Its position gives the density of the shelf. Of the disturbances that have their shelf
/// there, its depth and width pick the one whose own minimum, measured in the same way, is most like it.
/// </summary>
internal static class FirstEstimate
{
    private const double WindowMhz = 1.5;
    private const int MostEchoes = 101;

    /// <summary>The best enhancement and the best depletion, the one that explains more of the residual first.</summary>
    public static List<Disturbance> Of(ResidualMinimum minimum, Fit background, Observations all)
    {
        bool IsNear(int i) => all.Modes[i] == minimum.Mode && Math.Abs(all.FrequenciesMhz[i] - minimum.FrequencyMhz) < WindowMhz
            && double.IsFinite(background.Misfits[Observable.Amplitude].Residuals[i]);
        Observations near = all.Where(IsNear).Thinned(MostEchoes);
        double[] quietDb = new EchoPrediction(background.Sky, near).Values[Observable.Amplitude];

        // The deepest echo is the first one past the shelf.
        double shelfMhz = minimum.FrequencyMhz - (FirstHop.StepMhz(near.Echoes) / 2);
        double shelfCm3 = Plasma.ReflectingDensityCm3(shelfMhz, minimum.Mode, all.Field.GyrofrequencyMhz);
        Disturbance[] shelves = [.. Shelves.At(background.Prediction.Profile.Grid, shelfCm3)];
        (double Unlikeness, double MisfitDb)[] scores =
            Concurrent.Each(shelves, shelf => Score(background.Sky.With(shelf, shelfCm3), minimum, near, quietDb));

        // Depth and width leave a few look-alikes, among which the shoulders of the minimum decide.
        int Best(IEnumerable<int> among) => among.OrderBy(k => scores[k].Unlikeness).Take(8).MinBy(k => scores[k].MisfitDb);
        IEnumerable<int> withMinimum = Enumerable.Range(0, shelves.Length).Where(k => double.IsFinite(scores[k].Unlikeness));
        IEnumerable<int> bestOfEachSign = withMinimum.GroupBy(k => shelves[k].DensityCm3 > 0).Select(Best);
        return [.. bestOfEachSign.OrderBy(k => scores[k].MisfitDb).Select(k => shelves[k])];
    }

    /// <summary>How unlike the measured minimum a sky's own is in depth and width, and how far it misses the echoes.</summary>
    private static (double Unlikeness, double MisfitDb) Score(
        Sky disturbed, ResidualMinimum measured, Observations near, double[] quietDb)
    {
        double[] disturbedDb = new EchoPrediction(disturbed, near).Values[Observable.Amplitude];
        double[] signatureDb = [.. disturbedDb.Zip(quietDb, (with, without) => double.IsNaN(with) ? 0 : with - without)];
        ResidualMinimum? own = MinimumFinder.InSeries(measured.Mode, near.FrequenciesMhz, signatureDb, isNoisy: false)
            .MinBy(candidate => Math.Abs(candidate.FrequencyMhz - measured.FrequencyMhz));
        double unlikeness = own is null
            ? double.PositiveInfinity
            : double.Hypot(Math.Log(own.DepthDb / measured.DepthDb), Math.Log(own.WidthMhz / measured.WidthMhz));

        double[] measuredDb = near.Values[Observable.Amplitude];
        double[] leftDb = [.. signatureDb.Select((signature, i) => measuredDb[i] - quietDb[i] - signature)];
        double levelDb = Robust.Median(leftDb);
        return (unlikeness, leftDb.Sum(left => Math.Abs(left - levelDb)));
    }
}
