using IonoHil.Core;
using IonoHil.Sim;
using IonoHil.Sim.Rays;

namespace IonoHil.Reports.Paper;

/// <summary>For one mode, the numbers that the paper's claims are about.</summary>
internal sealed class PaperFindings(PaperSimulation paper, WaveMode mode)
{
    /// <summary>The valley between the E and F layers.</summary>
    private const double ValleyKm = 130;

    private const double VisibleDb = 0.1;

    private readonly PredictedEcho[] curve = paper.Curve(mode);
    private readonly RayPath[] paths = [.. paper.Paths.Where(path => path.Mode == mode)];

    public PredictedEcho First => curve[0];

    public PredictedEcho Last => curve[^1];

    public PredictedEcho MostDeflected => curve.MaxBy(Deflection)!;

    public PredictedEcho MostDeflectedInE => curve.Where(echo => echo.ReflectionHeightKm < ValleyKm).MaxBy(Deflection)!;

    public PredictedEcho LeastDeflectedInF => curve.Where(echo => echo.ReflectionHeightKm > ValleyKm).MinBy(Deflection)!;

    public PredictedEcho Strongest => curve.MaxBy(echo => echo.AmplitudeDb)!;

    public PredictedEcho[] LosslessMinima => Minima(echo => echo.LosslessAmplitudeDb);

    public PredictedEcho[] AmplitudeMinima => Minima(echo => echo.AmplitudeDb);

    /// <summary>How far |R| gets from its value at launch, on the ray where that is furthest.</summary>
    public double LargestChangeOfR => paths.Max(path => path.Points.Max(point => ChangeOfR(path, point)) ?? 0);

    public double LargestTanPsi => paths.Max(path => path.Points.Max(point => Size(point.TanPsi)) ?? 0);

    /// <summary>The largest change of |R|, or the largest |tan ψ|, that is left on landing.</summary>
    public double LargestChangeOnLanding => paths.Max(path =>
        Math.Max(ChangeOfR(path, path.Points[^1]) ?? double.NaN, Size(path.Points[^1].TanPsi) ?? double.NaN));

    private static double Deflection(PredictedEcho echo) => Math.Abs(echo.PolewardOffsetKm);

    private static double? Size(double? value) => value < 0 ? -value : value;

    private static double? ChangeOfR(RayPath path, RayPoint point) => Size(Size(point.R) - Size(path.Points[0].R));

    /// <summary>Points from which the curve climbs visibly on both sides before it gets any lower.</summary>
    private PredictedEcho[] Minima(Func<PredictedEcho, double?> level)
    {
        return [.. curve.Where((echo, i) => Climbs(echo, curve.Take(i).Reverse()) && Climbs(echo, curve.Skip(i + 1)))];

        bool Climbs(PredictedEcho from, IEnumerable<PredictedEcho> side) =>
            side.TakeWhile(echo => level(echo) >= level(from)).Any(echo => level(echo) > level(from) + VisibleDb);
    }
}
