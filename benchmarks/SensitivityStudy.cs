using System.Globalization;
using IonoHil.Benchmarks.Studies;
using IonoHil.Compare;
using IonoHil.Reports.Plots;
using IonoHil.Sim;
using Color = ScottPlot.Color;
using Plot = ScottPlot.Plot;

namespace IonoHil.Benchmarks;

internal sealed class SensitivityStudy : IBenchmarkCommand
{
    /// <summary>A width at which even this share is missed gets no point.</summary>
    private const double LargestShare = 0.4;

    private static readonly double[] HalfWidthsKm = [3, 5, 8, 12, 17, 23];

    private static readonly (string Label, Imperfections Noise, bool Known, Color Color)[] Cases =
    [
        ("background known", new(1, 1), true, PlotLook.Accent),
        ("background fitted", new(1, 1), false, PlotLook.Extraordinary),
        ("background known, amplitude alone", new(0.5, null), true, PlotLook.Ordinary),
    ];

    public string Name => "sensitivity";

    public string Description =>
        "PNG [SEEDS]: the smallest enhancement at 200 km in the paper's background that is found, against its width.";

    public Task RunAsync(string[] args)
    {
        int seeds = args.Length > 1 ? int.Parse(args[1], CultureInfo.InvariantCulture) : 3;
        using Plot plot = PlotLook.Create(
            "Smallest enhancement found at 200 km", "Half-width (km)", "Share of the local density (%)");
        foreach (var (label, noise, known, color) in Cases)
        {
            (double, double)[] points = [.. HalfWidthsKm.Select(halfWidthKm => (halfWidthKm, 100 * Enumerable.Range(0, seeds)
                .Select(seed => Threshold(seed, halfWidthKm, noise, known)).Order().ElementAt(seeds / 2)))
                .Where(point => point.Item2 < 100 * LargestShare)];
            Console.WriteLine($"{label}: {string.Join(", ", points.Select(point => $"{point.Item1} km {point.Item2:F1}%"))}");
            plot.AddCurve(points, color, label);
            plot.AddPoints(points, color, size: 7);
        }

        plot.Axes.AutoScale();
        plot.Axes.SetLimitsY(0, plot.Axes.GetLimits().Top);
        File.WriteAllBytes(args[0], plot.ToPng());
        return Task.CompletedTask;
    }

    /// <summary>By bisection on the logarithm of the share, between 1% and 40%.</summary>
    private static double Threshold(int seed, double halfWidthKm, Imperfections noise, bool known)
    {
        IonosphereModel quiet = IonosphereModel.Paper with { Disturbances = [] };
        double missed = 0.01, found = LargestShare;
        for (int round = 0; round < 5; round++)
        {
            double share = Math.Sqrt(missed * found);
            IonosphereModel sky = quiet with { Disturbances = [new(share * quiet.DensityCm3(200), 200, halfWidthKm)] };
            (missed, found) = Trials.Run(seed, _ => sky, noise, known).Found is null ? (share, found) : (missed, share);
        }

        return found;
    }
}
