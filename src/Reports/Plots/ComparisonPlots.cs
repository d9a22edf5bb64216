using IonoHil.Compare;
using IonoHil.Core;
using IonoHil.Sim;

namespace IonoHil.Reports.Plots;

/// <summary>The four plots of a comparison, as PNG.</summary>
internal sealed record ComparisonPlots(byte[] Ionogram, byte[] Amplitude, byte[] Residual, byte[] Profile)
{
    private static readonly Lazy<Task> WarmingUp = new(() => Task.Run(DrawSample));

    public static IReadOnlyList<string> FileNames { get; } =
        [IonogramPlot.FileName, AmplitudePlot.FileName, ResidualPlot.FileName, ProfilePlot.FileName];

    public IEnumerable<(string Name, byte[] Png)> Files => FileNames.Zip([Ionogram, Amplitude, Residual, Profile]);

    public static ComparisonPlots Draw(Sounding sounding, Comparison comparison)
    {
        byte[] ionogram = [], amplitude = [], residual = [], profile = [];
        Parallel.Invoke(
            () => ionogram = IonogramPlot.ToPng(sounding, comparison),
            () => amplitude = AmplitudePlot.ToPng(comparison),
            () => residual = ResidualPlot.ToPng(comparison),
            () => profile = ProfilePlot.ToPng(comparison));
        return new(ionogram, amplitude, residual, profile);
    }

    /// <summary>
    /// Starts loading and compiling the drawing code on another core, which a first plot spends most of its time on.
    /// </summary>
    public static void WarmUp() => _ = Environment.ProcessorCount > 1 ? WarmingUp.Value : null;

    private static void DrawSample()
    {
        FitPoint[] points =
        [
            new(3.0, WaveMode.Ordinary, 40, 200) { FittedHeightKm = 200, BackgroundAmplitudeDb = 41 },
            new(3.1, WaveMode.Ordinary, 41, 210) { FittedHeightKm = 210, BackgroundAmplitudeDb = 41 },
        ];
        Comparison sample = new(SkyStatus.Quiet, "") { Points = points, Model = IonosphereModel.Paper };
        IonogramPlot.ToPng(new Sounding { Ionograms = [new(WaveMode.Ordinary, [3, 4], [200, 300], [0, 1, 2, 3])] }, sample);
    }
}
