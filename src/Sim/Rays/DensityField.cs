using IonoHil.Sim.Medium;

namespace IonoHil.Sim.Rays;

/// <summary>The electron density of a model in three dimensions, with its exact gradient and Hessian.</summary>
internal sealed class DensityField
{
    private readonly IonosphereModel model;
    private readonly Disturbance[] disturbances;
    private readonly Feature[] features;
    private readonly TableScales? table;

    public DensityField(IonosphereModel model)
    {
        (this.model, disturbances) = (model, [.. model.Disturbances]);
        table = model.Profile is null ? null : TableScales.Of(model.Profile);
        features =
        [
            .. model.Layers.Select(layer => new Feature(new(0, 0, layer.HeightKm), 0, 1 / layer.ScaleHeightKm)),
            .. disturbances.Select(d =>
                new Feature(new(d.EastKm, d.NorthKm, d.HeightKm), 1 / d.HorizontalHalfWidthKm ?? 0, 1 / d.HalfWidthKm)),
        ];
        TopKm = model.Layers.Select(layer => layer.HeightKm + (0.2 * layer.ScaleHeightKm))
            .Concat(disturbances.Select(d => d.HeightKm + (5 * d.HalfWidthKm)))
            .Append(model.Profile?.TopKm ?? 0).Max();
    }

    /// <summary>Above this the density only falls with height, so a rising ray never comes back.</summary>
    public double TopKm { get; }

    /// <summary>The plain sum, which is negative where a depletion is deeper than the background.</summary>
    public DensityPoint At(Vec3 r)
    {
        DensitySample flat = model.BackgroundAt(r.Up);
        DensityPoint sum = new() { Value = flat.Value, Gradient = new(0, 0, flat.Slope), UpUp = flat.Curvature };
        foreach (Disturbance disturbance in disturbances)
        {
            DensitySample column = disturbance.At(r.Up);
            double share = 1, eastRate = 0, northRate = 0;
            if (disturbance.HorizontalHalfWidthKm is { } size && column.Value != 0)
            {
                double east = r.East - disturbance.EastKm, north = r.North - disturbance.NorthKm, bend = -2 / (size * size);
                share = Math.Exp(0.5 * bend * ((east * east) + (north * north)));
                (eastRate, northRate) = (bend * east, bend * north);
                sum.EastEast += share * column.Value * ((eastRate * eastRate) + bend);
                sum.NorthNorth += share * column.Value * ((northRate * northRate) + bend);
                sum.EastNorth += share * column.Value * eastRate * northRate;
                sum.EastUp += share * column.Slope * eastRate;
                sum.NorthUp += share * column.Slope * northRate;
            }

            sum.Value += share * column.Value;
            sum.Gradient += share * new Vec3(column.Value * eastRate, column.Value * northRate, column.Slope);
            sum.UpUp += share * column.Curvature;
        }

        return sum;
    }

    /// <summary>
    /// How many times a move fits into the longest safe step from r. Error control cannot see a feature that falls between
    /// its samples, so a step may cover one width of a feature, plus whatever lies more than three widths from it.
    /// </summary>
    public double Reach(Vec3 r, Vec3 move)
    {
        double reach = table is null ? double.PositiveInfinity : table.SafeStepKm(r.Up) / Math.Abs(move.Up);
        foreach (Feature feature in features)
        {
            reach = Math.Min(reach, Math.Max(1, feature.Widths(r - feature.Centre) - 2) / feature.Widths(move));
        }

        return reach;
    }

    private readonly record struct Feature(Vec3 Centre, double PerHorizontalKm, double PerVerticalKm)
    {
        public double Widths(Vec3 d) =>
            new Vec3(d.East * PerHorizontalKm, d.North * PerHorizontalKm, d.Up * PerVerticalKm).Length;
    }
}
