using IonoHil.Core;

namespace IonoHil.Compare.Outcome;

/// <summary>What earlier quiet soundings left in their amplitude residuals: the ripple of antenna and receiver.</summary>
internal sealed class AntennaPattern
{
    /// <summary>Wide enough to average noise down, narrow beside any ripple of an HF antenna.</summary>
    private const double ReachMhz = 0.05;

    private readonly (double[] FrequenciesMhz, double[] ResidualsDb)[] modes;

    public AntennaPattern(IEnumerable<Comparison> earlier)
    {
        FitPoint[] points = [.. earlier.SelectMany(comparison => comparison.Points)
            .Where(point => point is { IsOutlier: false, AmplitudeDb: not null, FittedAmplitudeDb: not null })
            .OrderBy(point => point.FrequencyMhz)];
        modes =
        [
            .. WaveModes.Both.Select(mode => points.Where(point => point.Mode == mode)).Select(own => (
                own.Select(point => point.FrequencyMhz).ToArray(),
                own.Select(point => point.AmplitudeDb - point.FittedAmplitudeDb + point.PatternDb ?? 0).ToArray())),
        ];
    }

    /// <summary>Zero where nothing was seen before.</summary>
    public double GainDb(double frequencyMhz, WaveMode mode)
    {
        var (frequenciesMhz, residualsDb) = modes[(int)mode];
        int found = Array.BinarySearch(frequenciesMhz, frequencyMhz - ReachMhz), first = found < 0 ? ~found : found;
        double sum = 0, weights = 0;
        for (int i = first; i < frequenciesMhz.Length && frequenciesMhz[i] < frequencyMhz + ReachMhz; i++)
        {
            double weight = 1 - (Math.Abs(frequenciesMhz[i] - frequencyMhz) / ReachMhz);
            (sum, weights) = (sum + (weight * residualsDb[i]), weights + weight);
        }

        return weights > 0.1 ? sum / weights : 0;
    }
}
