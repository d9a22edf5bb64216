using IonoHil.Sim.Medium;

namespace IonoHil.Sim.Rays;

/// <summary>The electron density of a model in three dimensions, with its exact gradient and Hessian.</summary>
internal sealed class DensityField(IonosphereModel model)
{
    private readonly ChapmanLayer[] layers = [.. model.Layers];
    private readonly TableScales? table = model.Profile is null ? null : TableScales.Of(model.Profile);

    public IMediumPart[] Parts { get; } = model.Parts;

    /// <summary>Above this the density only falls with height, so a rising ray never comes back.</summary>
    public double TopKm { get; } = model.Layers.Select(layer => layer.HeightKm + (CrestHeights(model) * layer.ScaleHeightKm))
        .Concat(model.Disturbances.Select(d => d.HeightKm + (5 * d.HalfWidthKm))).Append(model.Profile?.TopKm ?? 0).Max();

    /// <summary>How many scale heights over a layer's peak a wave can move it. At 2.5 the layer has halved.</summary>
    public static double CrestHeights(IonosphereModel model) => model.Travelling.Count > 0 ? 2.5 : 0.2;

    /// <summary>The plain sum, which is negative where a depletion is deeper than the background.</summary>
    public DensityPoint At(Vec3 r)
    {
        var (value, slope, curvature) = model.BackgroundAt(r.Up);
        Parts.Sum(new(r), new(model.TimeS), new(value), new(slope), new(curvature), out Jet sum);
        return new()
        {
            Value = sum.Value[0],
            Rate = sum.Rate[0],
            Gradient = sum.Gradient[0],
            EastEast = sum.EastEast[0],
            EastNorth = sum.EastNorth[0],
            EastUp = sum.EastUp[0],
            NorthNorth = sum.NorthNorth[0],
            NorthUp = sum.NorthUp[0],
            UpUp = sum.UpUp[0],
        };
    }

    /// <summary>
    /// How many times a move fits into the longest safe step from r. Error control cannot see a feature that falls between
    /// its samples.
    /// </summary>
    public double Reach(Vec3 r, Vec3 move)
    {
        double reach = SafeRiseKm(r.Up) / Math.Abs(move.Up);
        foreach (IMediumPart part in Parts)
        {
            reach = Math.Min(reach, part.Reach(r, move, model.TimeS));
        }

        return reach;
    }

    /// <summary>The same for the background alone, in km of height.</summary>
    public double SafeRiseKm(double heightKm)
    {
        double riseKm = table?.SafeStepKm(heightKm) ?? double.PositiveInfinity;
        foreach (var (_, peakKm, scaleKm) in layers)
        {
            riseKm = Math.Min(riseKm, MediumParts.Reach(Math.Abs(heightKm - peakKm) / scaleKm, 1 / scaleKm));
        }

        return riseKm;
    }
}
