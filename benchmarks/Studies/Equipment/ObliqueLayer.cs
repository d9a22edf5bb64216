using IonoHil.Core;
using MathNet.Numerics.RootFinding;

namespace IonoHil.Benchmarks;

/// <summary>A quasi-parabolic layer on a round Earth without a field, by the closed form of Croft and Hoogasian (1968).</summary>
internal sealed record ObliqueLayer(double FoF2Mhz, double HmF2Km, double SemiThicknessKm)
{
    private const double R = 6371;

    public static ObliqueLayer Draw(int seed)
    {
        Random random = new(seed);
        return new(4 + (8 * random.NextDouble()), 240 + (130 * random.NextDouble()), 60 + (60 * random.NextDouble()));
    }

    /// <summary>The low and the high ray at each frequency, with half their group paths as heights.</summary>
    public Echo[] Echoes(double pathKm, double stepMhz) =>
    [
        .. from step in Enumerable.Range(0, (int)(3 * FoF2Mhz / stepMhz))
           let frequencyMhz = Math.Round(2 + (step * stepMhz), 3)
           from halfPathKm in HalfPathsKm(frequencyMhz, pathKm)
           where halfPathKm < 1000
           select new Echo(frequencyMhz, WaveMode.Ordinary, null, halfPathKm),
    ];

    /// <summary>The same as a picture without modes, with cells of 2 km and noise.</summary>
    public Ionogram Picture(double pathKm, int seed)
    {
        const double StepMhz = 0.05, StepKm = 2;
        Random random = new(seed);
        ILookup<double, Echo> echoes = Echoes(pathKm, StepMhz).ToLookup(echo => echo.FrequencyMhz);
        double[] mhz = [.. Enumerable.Range(0, (int)(3 * FoF2Mhz / StepMhz)).Select(step => Math.Round(2 + (step * StepMhz), 3))];
        double[] km = [.. Enumerable.Range(0, 500).Select(row => row * StepKm)];
        float Level(double frequencyMhz, double heightKm) => (float)(10 * Math.Log10(-Math.Log(1 - random.NextDouble())
            + echoes[frequencyMhz].Sum(echo =>
                1000 * Math.Exp(-Math.Pow((heightKm - echo.VirtualHeightKm!.Value) / StepKm, 2) / 2))));
        return new(null, mhz, km, [.. mhz.SelectMany(one => km.Select(heightKm => Level(one, heightKm)))]);
    }

    private IEnumerable<double> HalfPathsKm(double frequencyMhz, double pathKm)
    {
        // Elevations crowd towards that at which the ray escapes, where the high ray lies.
        double top = Math.PI / 2, low = 0.01;
        for (int i = 0; i < 60 && double.IsNaN(Ray(frequencyMhz, Math.PI / 2).RangeKm); i++)
        {
            (low, top) = double.IsNaN(Ray(frequencyMhz, (low + top) / 2).RangeKm)
                ? (low, (low + top) / 2)
                : ((low + top) / 2, top);
        }

        double[] elevations = [.. Enumerable.Range(0, 600).Select(i => top * (1 - Math.Pow(0.97, i + 1)))];
        foreach (var (from, to) in elevations.Zip(elevations.Skip(1)))
        {
            double Miss(double elevation) => Ray(frequencyMhz, elevation).RangeKm - pathKm;
            if (Miss(from) * Miss(to) < 0 && Bisection.TryFindRoot(Miss, from, to, 1e-4, 200, out double found))
            {
                yield return Ray(frequencyMhz, found).GroupKm / 2;
            }
        }
    }

    private (double RangeKm, double GroupKm) Ray(double frequencyMhz, double elevation)
    {
        double rm = R + HmF2Km, rb = rm - SemiThicknessKm, q = Math.Pow(FoF2Mhz * rb / (frequencyMhz * SemiThicknessKm), 2);
        double a = 1 - Math.Pow(FoF2Mhz / frequencyMhz, 2) + q, b = -2 * rm * q;
        double c = (q * rm * rm) - Math.Pow(R * Math.Cos(elevation), 2);
        double entry = Math.Acos(R * Math.Cos(elevation) / rb), sine = Math.Sin(entry), square = (b * b) - (4 * a * c);
        double rangeKm = 2 * R * (entry - elevation - (R * Math.Cos(elevation) / (2 * Math.Sqrt(c))
            * Math.Log(square / (4 * c * Math.Pow(sine + (Math.Sqrt(c) / rb) + (b / (2 * Math.Sqrt(c))), 2)))));
        double groupKm = 2 * ((rb * sine) - (R * Math.Sin(elevation)) + ((-(rb * sine) - (b / (4 * Math.Sqrt(a))
            * Math.Log(square / Math.Pow((2 * a * rb) + b + (2 * rb * Math.Sqrt(a) * sine), 2)))) / a));
        return (rangeKm, groupKm);
    }
}
