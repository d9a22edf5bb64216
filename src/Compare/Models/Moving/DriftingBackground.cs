using IonoHil.Compare.Inference;
using IonoHil.Sim.Layered;
using IonoHil.Sim.Medium;

namespace IonoHil.Compare.Models.Moving;

/// <summary>
/// A mean profile that is lifted, scaled and bent smoothly in time: N = N₀(u) exp(Σ c G(u) P(t)) at u = z − lift, where the G are
/// Gaussians and the P are Legendre's polynomials over the window.
/// </summary>
internal sealed class DriftingBackground
{
    /// <summary>Of its tables and of the rays' kernels.</summary>
    public const double StepKm = 2.5;

    /// <summary>The index of the unknown that scales the whole profile at all times.</summary>
    public const int Scale = 1;

    private const double BroadSpacingKm = 26, LowestKm = 105, HeadroomKm = 100;

    /// <summary>As fine as a thin blob. Otherwise one that stands still is the only way to draw a real profile's ledge.</summary>
    private const double FineSpacingKm = 4.5;

    /// <summary>
    /// Each polynomial past the first stands for this long, so a change must be slower than a wave to pass for drift.
    /// </summary>
    private const double SpanPerOrderS = 3600;

    /// <summary>A lift of this many km is as likely as a change of ln N by 1.</summary>
    private const double LiftKm = 200;

    /// <summary>In ln N: what the mean profile lacks in detail, the drift over half an hour, and its curvature.</summary>
    private static readonly Family Detail = new(0.005, 1, 0.1), Drift = new(0.03, 1, 0.4), Curve = new(0.004, 1, 0.03);

    /// <summary>In ln N over half an hour. A ledge need not keep its shape, nor rise with the layer.</summary>
    private static readonly Family DetailDrift = new(0.002, 1, 0.03);

    private readonly DensityGrid mean;
    private readonly double halfSpanS;

    /// <summary>In ln N, at every step. The first is even, and the lift comes before it.</summary>
    private readonly ProfileChange[] shapes;

    /// <summary>For each unknown, its shape, counting the lift as −1, and its polynomial.</summary>
    private readonly (int Shape, int Order)[] terms;

    public DriftingBackground(DensityGrid mean, Stage stage)
    {
        (this.mean, halfSpanS, Heights) = (mean, stage.HalfSpanS, (int)((stage.PeakKm + HeadroomKm) / StepKm));
        static IEnumerable<ProfileChange> Row(double fromKm, double toKm, double spacingKm) =>
            Terms.Row(fromKm / StepKm, toKm / StepKm, spacingKm / StepKm);
        ProfileChange[] broad =
            [new(0, [.. Enumerable.Repeat(1.0, Heights)]), .. Row(LowestKm, stage.PeakKm + 40, BroadSpacingKm)];
        shapes = [.. broad, .. Row(stage.FootKm - FineSpacingKm, stage.PeakKm, FineSpacingKm)];
        int orders = halfSpanS == 0 ? 1 : 2 + (int)Math.Ceiling(2 * halfSpanS / SpanPerOrderS - 0.2);
        terms =
        [
            .. from order in Enumerable.Range(0, orders) from shape in Enumerable.Range(
                -1, broad.Length + 1) select (shape, order),
            .. from order in Enumerable.Range(0, Math.Min(orders, 2))
               from shape in Enumerable.Range(broad.Length, shapes.Length - broad.Length)
               select (shape, order),
        ];
        double hours = 2 * halfSpanS / 3600;
        Parameter Prior(int shape, int order)
        {
            // The whole layer changes more than any one height does by itself.
            double multiple = shape <= 0 ? 2 : 1;
            return shape >= broad.Length ? new(0, 1, 0.05, -1, 1, order == 0 ? Detail : DetailDrift)
                : order == 0 ? new(0, 0.05, 0.05, -2, 2)
                : new(0, multiple * Math.Max(hours, 0.5) * (order == 1 ? 1 : Math.Max(hours, 1) / (order - 1)), 0.05, -2, 2,
                    order == 1 ? Drift : Curve);
        }

        Parameters = [.. terms.Select(term => Prior(term.Shape, term.Order))];
    }

    public int Heights { get; }

    public Parameter[] Parameters { get; }

    /// <summary>Values at which the whole profile grows by this much in ln N, from the middle to the end.</summary>
    public double[] Growing(double logGrowth) => [.. terms.Select(term => term == (0, 1) ? logGrowth : 0)];

    public Snapshot At(double timeS, ReadOnlySpan<double> values)
    {
        double[] polynomials = Legendre(halfSpanS == 0 ? 0 : timeS / halfSpanS), sizes = new double[shapes.Length + 1];
        for (int k = 0; k < terms.Length; k++)
        {
            sizes[terms[k].Shape + 1] += values[k] * polynomials[terms[k].Order];
        }

        double[] logs = new double[Heights], densitiesCm3 = new double[Heights], byLift = new double[Heights];
        for (int k = 0; k < shapes.Length; k++)
        {
            var (first, shape) = shapes[k];
            for (int i = 0; i < Math.Min(shape.Length, Heights - first); i++)
            {
                logs[first + i] += sizes[k + 1] * shape[i];
            }
        }

        for (int i = 0; i < Heights; i++)
        {
            double fromKm = Math.Clamp((i * StepKm) - (LiftKm * sizes[0] * Lifted(i)), 0, (mean.Cells - 1) * mean.StepKm);
            var (log, logPerKm) = Between(logs, Math.Clamp(fromKm / StepKm, 1, Heights - 3));
            double factor = Math.Exp(log), meanCm3 = Math.Max(mean.DensityCm3(fromKm), 0);
            (densitiesCm3[i], byLift[i]) =
                (factor * meanCm3, -LiftKm * Lifted(i) * factor * (mean.SlopePerKm(fromKm) + (meanCm3 * logPerKm)));
        }

        return new(densitiesCm3, byLift, polynomials, LiftKm * sizes[0] / StepKm);
    }

    /// <summary>The derivatives by the unknowns of an echo that has this kernel, at every step in height.</summary>
    public double[] Derivatives(Snapshot sky, double[] kernel)
    {
        double[] relative = new double[Heights], byShape = new double[shapes.Length + 1];
        for (int i = 0; i < Heights; i++)
        {
            double from = Math.Clamp(i - (sky.LiftSteps * Lifted(i)), 0, Heights - 2), effect = kernel[i] * sky.DensitiesCm3[i];
            relative[(int)from] += (1 - (from % 1)) * effect;
            relative[(int)from + 1] += from % 1 * effect;
            byShape[0] += kernel[i] * sky.ByLift[i];
        }

        for (int k = 0; k < shapes.Length; k++)
        {
            byShape[k + 1] = shapes[k].Dot(relative);
        }

        return Array.ConvertAll(terms, term => byShape[term.Shape + 1] * sky.Polynomials[term.Order]);
    }

    /// <summary>
    /// The share of the lift at a step. Sunlight holds the E region where it is, so it grows from 100 to 180 km.
    /// </summary>
    private static double Lifted(int step)
    {
        double x = Math.Clamp(((step * StepKm) - 100) / 80, 0, 1);
        return x * x * (3 - (2 * x));
    }

    /// <summary>By the cubic through the four nearest values.</summary>
    private static (double Value, double PerKm) Between(double[] values, double place)
    {
        var (i, t) = ((int)place, place % 1);
        double rise = values[i + 1] - values[i];
        double bend = values[i + 1] - (2 * values[i]) + values[i - 1], next = values[i + 2] - (2 * values[i + 1]) + values[i];
        return (values[i] + (t * rise) + (t * (t - 1) * (((2 - t) * bend) + ((1 + t) * next)) / 6),
            (rise + ((t - 0.5) * (bend + next) / 2)) / StepKm);
    }

    private double[] Legendre(double x)
    {
        double[] values = new double[Math.Max(terms.Max(term => term.Order) + 1, 2)];
        (values[0], values[1]) = (1, x);
        for (int n = 2; n < values.Length; n++)
        {
            values[n] = ((((2 * n) - 1) * x * values[n - 1]) - ((n - 1) * values[n - 2])) / n;
        }

        return values;
    }

    /// <summary>The background at one time, at every step in height.</summary>
    internal sealed record Snapshot(double[] DensitiesCm3, double[] ByLift, double[] Polynomials, double LiftSteps)
    {
        public DensityGrid Grid { get; } =
            new(heightKm => DensitySample.Among(DensitiesCm3, heightKm, StepKm), (DensitiesCm3.Length - 3) * StepKm, StepKm);
    }
}
