namespace IonoHil.Scaling.Pairs;

/// <summary>
/// The usual value of each of a layer's heights, their spread and their limits, in the order of <see cref="LayerShape.Terms"/>.
/// </summary>
internal sealed record LayerPrior(double[] MeansKm, double[] SpreadsKm, double[] LeastKm, double[] MostKm)
{
    /// <summary>
    /// The o and x critical frequencies depart from the field's spacing by this share, mostly through gradients.
    /// </summary>
    public const double ShiftSpread = 0.012;

    /// <summary>The spread of the logarithm of a layer's thickness.</summary>
    private const double ThicknessFolds = 0.5;

    /// <summary>An F layer with nothing seen below it: from the foot of F1 by day to a raised layer at night.</summary>
    public static LayerPrior F { get; } =
        new([210, 70, 20, 10, 0], [80, 50, 35, 35, 5], [100, 12, 0, -35, -20], [900, 400, 200, 300, 20]);

    /// <summary>An F layer above a cusp, of whose lower layer nothing more is assumed.</summary>
    public static LayerPrior F2 { get; } = F with { MeansKm = [240, 70, 60, 10, 0], SpreadsKm = [80, 50, 60, 35, 6] };

    public static LayerPrior E { get; } = new([100, 15, 0, 0, 0], [12, 10, 2, 6, 4], [70, 4, 0, -6, -20], [150, 60, 20, 40, 20]);

    /// <summary>An F layer on another begins where that one ends, and is retarded by as much of it as nears its peak.</summary>
    public static LayerPrior Above(LayerShape lower, double[] lowerKm)
    {
        const double ValleyKm = 10, BaseSpreadKm = 40, LeastSpreadKm = 20;
        double underlyingKm = lowerKm[LayerShape.Thickness] * Math.Pow(1 - lower.Depth(lower.EndMhz), 2);
        LayerPrior prior = new([.. F.MeansKm], [.. F.SpreadsKm], [.. F.LeastKm], [.. F.MostKm]);
        void Tie(int index, double meanKm, double spreadKm, double leastKm)
        {
            (prior.MeansKm[index], prior.SpreadsKm[index]) = (meanKm, spreadKm);
            (prior.LeastKm[index], prior.MostKm[index]) = (leastKm, meanKm + (3 * spreadKm));
        }

        Tie(LayerShape.Base, lower.TopKm(lowerKm) + ValleyKm, BaseSpreadKm, lower.TopKm(lowerKm) - (2 * ValleyKm));
        Tie(LayerShape.Underlying, underlyingKm, LeastSpreadKm + (underlyingKm / 2), underlyingKm / 2.5);
        return prior;
    }

    /// <summary>−ln p, with the tails of Student's t for six degrees of freedom, since storms do happen.</summary>
    public double Cost(LayerShape shape, ReadOnlySpan<double> heightsKm)
    {
        static double Tailed(double z) => 3.5 * Math.Log(1 + (z * z / 6));
        double cost = Tailed(shape.ExtraordinaryShift / ShiftSpread);

        // No tail for the offset, or the x trace would ride on any scatter behind the o trace.
        double offset = heightsKm[LayerShape.ExtraordinaryOffset] / SpreadsKm[LayerShape.ExtraordinaryOffset];
        cost += offset * offset / 2;
        for (int i = 0; i < LayerShape.ExtraordinaryOffset; i++)
        {
            // A thickness is as likely to be halved as doubled.
            cost += Tailed(i == LayerShape.Thickness
                ? Math.Log(Math.Max(heightsKm[i], 1) / MeansKm[i]) / ThicknessFolds
                : (heightsKm[i] - MeansKm[i]) / SpreadsKm[i]);
        }

        return cost;
    }
}
