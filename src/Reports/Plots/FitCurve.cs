using IonoHil.Compare;
using IonoHil.Core;

namespace IonoHil.Reports.Plots;

internal static class FitCurve
{
    /// <summary>A fall in virtual height of more than this between neighbours is the far side of a cusp.</summary>
    public const double HeightJumpKm = 60;

    /// <summary>One mode's predicted values as a line, broken by NaN across gaps in the data and at jumps.</summary>
    public static List<(double X, double Y)> Through(
        IEnumerable<FitPoint> points, WaveMode mode, Func<FitPoint, double?> value, double largestJump = double.PositiveInfinity)
    {
        (double X, double Y)[] known =
        [
            .. points.Where(point => point.Mode == mode).OrderBy(point => point.FrequencyMhz)
                .DistinctBy(point => point.FrequencyMhz)
                .Select(point => (point.FrequencyMhz, value(point) is { } y && double.IsFinite(y) ? y : double.NaN)),
        ];
        double[] steps = [.. known.Skip(1).Select((point, i) => point.X - known[i].X).Order()];
        double widestGapMhz = steps.Length == 0 ? 0 : Math.Max(0.15, 4 * steps[steps.Length / 2]);
        List<(double X, double Y)> line = [];
        for (int i = 0; i < known.Length; i++)
        {
            if (i > 0 && (known[i].X - known[i - 1].X > widestGapMhz || known[i - 1].Y - known[i].Y > largestJump))
            {
                line.Add((double.NaN, double.NaN));
            }

            line.Add(known[i]);
        }

        return line;
    }
}
