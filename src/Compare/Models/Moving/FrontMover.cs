using IonoHil.Compare.Inference;
using IonoHil.Sim.Medium;

namespace IonoHil.Compare.Models.Moving;

/// <summary>
/// A <see cref="Front"/>, by what it does overhead: when it passes the middle height, how thick it is there and how fast it
/// sinks. Its slope has a part along the magnetic meridian and the square of one across it, as a wave's wavenumber has.
/// </summary>
internal sealed record FrontMover(Stage Stage) : Mover(Stage)
{
    private const int Strength = 0, Height = 1, LogThickness = 2, Sinking = 3, Along = 4, AcrossSquared = 5;

    private static readonly double[] SinkingsMS = [-60, -20, 15, 30, 55, 100, 180], ThicknessesKm = [18, 40];
    private static readonly double[] CrestWavelengthsKm = [90, 135, 200];

    /// <summary>The time at which its height is the unknown, from the middle of the window.</summary>
    public double AtS { get; init; }

    public override MoverKind Kind => MoverKind.Front;

    /// <summary>Up to 20%, some 35 km thick, and tilted by up to 60°. In one sounding it is taken to sink.</summary>
    public override Parameter[] Parameters { get; } =
    [
        new(0, 0.12, 0.02, -0.6, 0.8), new(Stage.MiddleKm, 120, 8, -500, 1500), Parameter.Log(35, 0.6, 0.15, 7, 200),
        new(60, Stage.HalfSpanS > 0 ? 90 : 1, 12, -400, 600), new(0, 0.7, 0.15, -3, 3), new(0.3, 0.8, 0.2, 1e-4, 6),
    ];

    public override IMediumPart Part(double[] values) => Sheet(values, 0);

    public override IEnumerable<double[]> Trials() =>
        from sinkingMS in SinkingsMS
        from thicknessKm in ThicknessesKm
        let reachKm = (1e-3 * Math.Abs(sinkingMS) * Stage.HalfSpanS) + ((Stage.PeakKm - Stage.FootKm) / 4)
        where 1e-3 * sinkingMS * Stage.CadenceS < 2 * thicknessKm
        from heightKm in Steps(Stage.MiddleKm - reachKm, Stage.MiddleKm + reachKm, 0.7 * thicknessKm)
        select new[] { 0, heightKm, Math.Log(thicknessKm), sinkingMS, 0, 1e-4 };

    /// <summary>The same front with its height taken when it is in view, where that is known apart from its speed.</summary>
    public (FrontMover Mover, double[] Values) InView(double[] values)
    {
        var (fromS, toS) = Passage(values);
        double atS = (fromS + toS) / 2;
        return (this with { AtS = atS }, With(values, Height, HeightKm(values, atS)));
    }

    /// <summary>Waves of which it may be one crest or trough. One that is π half-widths long has its curvature.</summary>
    public IEnumerable<double[]> AsCrests(double[] values) => CrestWavelengthsKm.Select(wavelengthKm =>
        new WaveMover(Stage).WithCrest(
            values[Strength] / 2 * Math.Min(1, wavelengthKm / (Math.PI * Math.Exp(values[LogThickness]))), wavelengthKm,
            HeightKm(values, 0), values[Sinking], (values[Along], values[AcrossSquared])));

    public override IEnumerable<double[]> Headings(double[] values) =>
        [With(values, Along, 0.5, 0.1), With(values, Along, -0.5, 0.1), With(values, Along, 0, 0.6)];

    public override double[] Folding(Random random)
    {
        double share = Between(random, 0.06, 0.22) * (random.Next(4) == 0 ? -1 : 1), slope = Between(random, 0.4, 1.4);
        var (across, along) = double.SinCosPi(random.NextDouble());
        return
        [
            share, Stage.PeakKm + Between(random, -50, 110), Math.Log(Between(random, 20, 55)),
            Parameters[Sinking].Mean, slope * along, Math.Pow(slope * across, 2),
        ];
    }

    public override Size[] Sizes(double[] values)
    {
        Front front = Sheet(values, -Stage.HalfSpanS);
        const Needs Across = Needs.Heights | Needs.Baseline;
        return
        [
            new("relative_amplitude", front.RelativeAmplitude, Needs.Heights) { Doubt = 0.1 },
            new("height_km", front.HeightKm, Needs.Heights) { Doubt = 0.03 },
            new("half_width_km", front.HalfWidthKm, Across) { Doubt = 0.08 },
            new("tilt_deg", front.SpeedMS < 0 ? -front.TiltDeg : front.TiltDeg, Across) { Doubt = 0.08 },
            new("azimuth_deg", front.AzimuthDeg + (front.SpeedMS < 0 ? 180 : 0), Across) { Doubt = 6 },
            new("speed_m_s", Math.Abs(front.SpeedMS), Across | Needs.Motion) { Doubt = 0.1, IsOpenEnded = true },
            new("vertical_half_width_km", Math.Exp(values[LogThickness]), Needs.Heights) { Doubt = 0.08 },
            new("vertical_speed_m_s", -values[Sinking], Needs.Heights | Needs.Motion) { Doubt = 0.06 },
        ];
    }

    public override double Share(double[] values)
    {
        var (fromS, toS) = Passage(values);
        double heightKm = HeightKm(values, (fromS + toS) / 2);
        double outsideKm = Stage.HalfSpanS == 0 ? 0 : heightKm - Math.Clamp(heightKm, Stage.FootKm, Stage.PeakKm);
        return Math.Abs(values[Strength]) * Math.Exp(-Math.Pow(outsideKm / Math.Exp(values[LogThickness]), 2));
    }

    public override (double FromS, double ToS) Passage(double[] values)
    {
        double thicknessKm = Math.Exp(values[LogThickness]);
        double kmPerS = 1e-3 * Math.CopySign(Math.Max(Math.Abs(values[Sinking]), 0.1), values[Sinking]);
        double TimeS(double heightKm) =>
            Math.Clamp(AtS + ((values[Height] - heightKm) / kmPerS), -Stage.HalfSpanS, Stage.HalfSpanS);
        var (topS, footS) = (TimeS(Stage.PeakKm + thicknessKm), TimeS(Stage.FootKm - thicknessKm));
        return (Math.Min(topS, footS), Math.Max(topS, footS));
    }

    private double HeightKm(double[] values, double timeS) => values[Height] - (1e-3 * values[Sinking] * (timeS - AtS));

    private Front Sheet(double[] values, double zeroS)
    {
        double across = Side * Math.Sqrt(values[AcrossSquared]);
        double slope = double.Hypot(values[Along], across), tilt = Math.Atan(slope);
        return new(
            values[Strength], HeightKm(values, zeroS), Math.Exp(values[LogThickness]) * Math.Cos(tilt),
            double.RadiansToDegrees(tilt),
            Stage.AzimuthDeg(values[Along], across), values[Sinking] / slope);
    }
}
