using IonoHil.Core;
using IonoHil.Sim;

namespace IonoHil.Benchmarks.Studies;

/// <summary>Profiles by the formulas of two reference models, with peaks drawn at random by day and by night.</summary>
internal static class PublishedProfiles
{
    private const double EKm = 110;

    /// <summary>Bilitza et al. (2022): the bottomside, the F1 function of Reinisch and Huang (2000), and a valley.</summary>
    public static TabulatedProfile Iri(Random random)
    {
        var (eCm3, f1Cm3, f2Cm3, peakKm) = Peaks(random);
        bool isDay = f1Cm3 > 0;
        double b0Km = Math.Min(isDay ? random.Between(75, 140) : random.Between(60, 100), 0.75 * (peakKm - EKm));
        double b1 = isDay ? random.Between(1.6, 2.3) : random.Between(2.2, 2.9), c1 = random.Between(0.05, 0.45);
        double F2(double z) => f2Cm3 * Math.Exp(-Math.Pow(Math.Abs(peakKm - z) / b0Km, b1)) / Math.Cosh((peakKm - z) / b0Km);
        double f1Km = isDay && random.NextDouble() < 0.7 ? Enumerable.Range(60, 500).First(z => F2(z) > f1Cm3) : 0;
        double Upper(double z) => F2(z < f1Km ? f1Km * (1 - Math.Pow(1 - (z / f1Km), 1 + c1)) : z);
        double widthKm = isDay ? random.Between(12, 25) : random.Between(45, 67), depth = isDay ? random.Between(0.03, 0.15)
            : 0.8;
        double topKm = EKm + widthKm, joinKm =
            (Math.Max(Enumerable.Range(60, 500).First(z => Upper(z) > eCm3), topKm) + Math.Max(f1Km, topKm + 40)) / 2;

        // Between the valley's top and the join, heights are stretched so that the two meet.
        double shiftKm = Enumerable.Range(-400, 9000).Select(tenth => tenth / 10.0).First(z => Upper(z) > eCm3) - topKm;
        double Density(double z) => z < EKm ? new ChapmanLayer(eCm3, EKm, 8).At(z).Value
            : z < topKm ? eCm3 * (1 - (depth * 6.75 * Math.Pow((z - EKm) / widthKm, 2) * (1 - ((z - EKm) / widthKm))))
            : Upper(z < joinKm ? z + (shiftKm * Math.Pow((joinKm - z) / (joinKm - topKm), 2)) : z);
        return Tabulated(Density, peakKm);
    }

    /// <summary>
    /// Nava, Coïsson and Radicella (2008): three Epstein layers, of which the lower two fade out at the F2 peak.
    /// </summary>
    public static TabulatedProfile NeQuick(Random random)
    {
        const double HeightEKm = 120;
        var (eCm3, f1Cm3, f2Cm3, peakKm) = Peaks(random);
        double f1Km = (peakKm + HeightEKm) / 2, f2ScaleKm = random.Between(20, 42), lowerKm = (f1Km - HeightEKm) / 2;
        static double Epstein(double x) => Math.Abs(x) > 50 ? 0 : 4 * Math.Exp(x) / Math.Pow(1 + Math.Exp(x), 2);
        double Fade(double z) => Math.Exp(10 / (1 + Math.Abs(z - peakKm)));
        double E(double z) => Epstein(Fade(z) * (z - HeightEKm) / (z < HeightEKm ? 5 : Math.Max(lowerKm, 7)));
        double F1(double z) => Epstein(Fade(z) * (z - f1Km) / (z < f1Km ? lowerKm : 0.3 * (peakKm - f1Km)));
        double F2(double z) => f2Cm3 * Epstein((z - peakKm) / f2ScaleKm);
        double ePart = eCm3, f1Part = 0;
        for (int round = 0; round < 5; round++)
        {
            f1Part = f1Cm3 > 0 ? Math.Max(f1Cm3 - F2(f1Km) - (ePart * E(f1Km)), 0.2 * f1Cm3) : 0;
            ePart = Math.Max(eCm3 - F2(HeightEKm) - (f1Part * F1(HeightEKm)), 0.05 * eCm3);
        }

        double Sum(double z) => F2(z) + (z < peakKm ? (ePart * E(z)) + (f1Part * F1(z)) : 0);
        return Tabulated(z => z < 100 ? Sum(100) * Math.Exp(1 - (0.03 * (100 - z)) - Math.Exp((100 - z) / 10)) : Sum(z), peakKm);
    }

    private static (double ECm3, double F1Cm3, double F2Cm3, double PeakKm) Peaks(Random random)
    {
        bool isDay = random.NextDouble() < 0.6;
        double foEMhz = isDay ? random.Between(2.3, 3.7)
            : random.Between(0.5, 1.2), foF1Mhz = isDay ? random.Between(1.3, 1.55) * foEMhz : 0;
        double foF2Mhz = isDay ? random.Between(1.2 * foF1Mhz, 11.5) : random.Between(3.2, 7.5);
        double peakKm = isDay ? random.Between(240, 340) : random.Between(280, 390);
        return (Plasma.DensityCm3(foEMhz), Plasma.DensityCm3(foF1Mhz), Plasma.DensityCm3(foF2Mhz), peakKm);
    }

    private static TabulatedProfile Tabulated(Func<double, double> densityCm3, double peakKm)
    {
        double[] heightsKm = [.. Enumerable.Range(60, (int)peakKm).Select(z => (double)z)];
        return new(heightsKm, [.. heightsKm.Select(densityCm3)]);
    }
}
