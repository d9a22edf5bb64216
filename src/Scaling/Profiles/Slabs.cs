namespace IonoHil.Scaling.Profiles;

/// <summary>A slab in which the density changes evenly.</summary>
/// <param name="ToMhz">The plasma frequency at its top. It begins at that of the slab below.</param>
/// <param name="UsualKm">Its thickness in an ordinary ionosphere.</param>
/// <param name="Group">The region, within which neighbouring slabs tend to be thick or thin together.</param>
internal readonly record struct Slab(double ToMhz, double UsualKm, SlabGroup Group);

internal enum SlabGroup
{
    E,
    Valley,
    F,
}

/// <summary>Cuts the ionosphere into slabs, and gives the prior of the logarithms of their thicknesses.</summary>
internal static class Slabs
{
    /// <summary>Ionization begins here, and an ordinary E layer peaks 20 km higher.</summary>
    public const double FootKm = 90, FootSpreadKm = 5;

    private const double EThicknessKm = 20, FScaleHeightKm = 50;

    /// <summary>The valley's floor as a share of foE, and its width, at night and under a high sun.</summary>
    private const double NightFloor = 0.55, DayFloor = 0.8, NightValleyKm = 80, DayValleyKm = 30, DayFoEMhz = 3.3;

    /// <summary>Spreads of ln thickness: of a whole region, of a stretch of it, of one slab, and of the valley.</summary>
    private const double RegionSpread = 0.45, StretchSpread = 0.55, OwnSpread = 0.2, ValleySpread = 0.7;

    /// <summary>A stretch spans this share of the top plasma frequency.</summary>
    private const double StretchShare = 0.12;

    private const int ESlabs = 6, FSlabs = 26;

    /// <param name="foEMhz">Measured or assumed.</param>
    /// <param name="criticalMhz">foF2, or a guess at it.</param>
    /// <param name="topMhz">Where the profile ends.</param>
    /// <param name="cuspMhz">foF1, around which the slabs are cut finer.</param>
    public static Slab[] Cut(double foEMhz, double criticalMhz, double topMhz, double? cuspMhz)
    {
        double day = Math.Min(foEMhz / DayFoEMhz, 1);
        List<Slab> slabs =
        [
            .. Enumerable.Range(1, ESlabs).Select(i => new Slab(
                foEMhz * Math.Sqrt(1 - Math.Pow(1 - ((double)i / ESlabs), 1.8)), EThicknessKm / ESlabs, SlabGroup.E)),
            new(foEMhz * double.Lerp(NightFloor, DayFloor, day), double.Lerp(NightValleyKm, DayValleyKm, day) / 2,
                SlabGroup.Valley),
            new(foEMhz, double.Lerp(NightValleyKm, DayValleyKm, day) / 2, SlabGroup.Valley),
        ];

        // Even in frequency low down, and even in height near the peak.
        IEnumerable<double> edgesMhz = Enumerable.Range(1, FSlabs)
            .Select(i => double.Lerp(foEMhz, criticalMhz, double.SinPi(0.5 * i / FSlabs)))
            .Concat(cuspMhz is { } cusp ? [0.975 * cusp, 0.993 * cusp, cusp] : []).Where(edgeMhz => edgeMhz < topMhz)
            .Append(topMhz).Order();
        foreach (double edgeMhz in edgesMhz.Where(edgeMhz => edgeMhz > 1.0005 * slabs[^1].ToMhz))
        {
            slabs.Add(new(
                edgeMhz, FScaleHeightKm * (Depth(slabs[^1].ToMhz / criticalMhz) - Depth(edgeMhz / criticalMhz)), SlabGroup.F));
        }

        return [.. slabs];
    }

    /// <summary>The covariance of two slabs' ln thicknesses.</summary>
    public static double Covariance(Slab a, Slab b, double topMhz)
    {
        if (a.Group != b.Group || a.Group == SlabGroup.Valley)
        {
            return a.Group == b.Group ? ValleySpread * ValleySpread * (a == b ? 1 : 0.8) : 0;
        }

        double apart = Math.Abs(a.ToMhz - b.ToMhz) / (StretchShare * topMhz);
        return (RegionSpread * RegionSpread) + (StretchSpread * StretchSpread * Math.Exp(-apart))
            + (a == b ? OwnSpread * OwnSpread : 0);
    }

    /// <summary>
    /// How many scale heights under a Chapman layer's peak a share of its critical frequency lies: e^θ − θ − 1 = −4 ln share.
    /// </summary>
    private static double Depth(double share)
    {
        double wanted = -4 * Math.Log(Math.Min(share, 1)), depth = Math.Sqrt(2 * wanted);
        for (int i = 0; i < 8 && depth > 1e-6; i++)
        {
            depth -= (Math.Exp(depth) - depth - 1 - wanted) / (Math.Exp(depth) - 1);
        }

        return depth;
    }
}
