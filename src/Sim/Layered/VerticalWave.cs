using System.Numerics;
using System.Runtime.CompilerServices;
using IonoHil.Core;
using IonoHil.Sim.Medium;
using Floats = System.Numerics.Vector<float>;
using Lanes = System.Numerics.Vector<double>;

namespace IonoHil.Sim.Layered;

/// <summary>
/// The Appleton-Hartree index (Kryukovsky et al. 2022, equations 6 and 20) for a vertical wave normal.
/// With W = 1 − X it is ε = (W + t)/(1 + t), where t is the root of W t² + Y_T² t − W Y_L² = 0 that belongs to the mode.
/// Every derivative follows from that quadratic, and no form here loses digits at the reflection.
/// </summary>
internal readonly struct VerticalWave
{
    /// <summary>
    /// Along the field the o wave does not turn at X = 1 but passes on as the Z wave, and towards that limit its tube
    /// widens without bound. A steeper field is held at this dip, where the heights have reached their limit.
    /// </summary>
    public const double SteepestDipDeg = 89.98;

    private readonly bool isOrdinary;
    private readonly double statedY;
    private readonly double cos2;
    private readonly double sin2;
    private readonly double secondsPerRadian;
    private readonly double lossDbPerKm;

    public VerticalWave(double frequencyMhz, WaveMode mode, GeomagneticField field)
    {
        isOrdinary = mode == WaveMode.Ordinary;
        (statedY, Fall) = (field.GyrofrequencyMhz / frequencyMhz, field.FallsWithHeight ? 1 : 0);
        var (sinDip, cosDip) = double.SinCosPi(Math.Min(Math.Abs(field.DipDeg), isOrdinary ? SteepestDipDeg : 90) / 180);
        (cos2, sin2) = statedY > 0 ? (sinDip * sinDip, cosDip * cosDip) : (1, 0);
        XPerCm3 = Plasma.Mhz2PerCm3 / (frequencyMhz * frequencyMhz);
        secondsPerRadian = 1 / (2e6 * Math.PI * frequencyMhz);
        lossDbPerKm = 2 * Plasma.DbPerNeper / (secondsPerRadian * Plasma.LightSpeedKmS);
    }

    /// <summary>Leaves absorption and the ray tube out, which halves the work where only heights are wanted.</summary>
    public bool HeightsOnly { get; init; }

    public double XPerCm3 { get; }

    /// <summary>How much of a dipole's fall with height the field has: 0 or 1, or between them in a fit.</summary>
    public double Fall { get; init; }

    /// <summary>The X that reflects the wave is <see cref="SteadyX"/> less this times the dipole's share.</summary>
    public double FallingX => isOrdinary ? 0 : Fall * statedY;

    public double SteadyX => isOrdinary ? 1 : 1 - statedY + FallingX;

    /// <summary>The gap in X under the reflection within which the o wave turns quasi-transverse: Y_T²/2Y_L.</summary>
    public double TransverseGap =>
        isOrdinary && statedY * cos2 > 0 ? statedY * sin2 / (2 * Math.Sqrt(cos2)) : double.PositiveInfinity;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double ReflectingX(double heightKm) =>
        FallingX == 0 ? SteadyX : SteadyX - (FallingX * GeomagneticField.DipoleShare(heightKm));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Lanes ReflectingX(Lanes y) => isOrdinary ? Lanes.One : Lanes.One - y;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Lanes SlopeOfYPerKm(Lanes y, Lanes heightsKm) =>
        -3 * (y - new Lanes(statedY * (1 - Fall))) / (new Lanes(GeomagneticField.EarthRadiusKm) + heightsKm);

    /// <summary>The group index of <see cref="Evaluate"/> alone, in single precision.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Floats GroupIndex(Floats gap, Floats y)
    {
        Floats one = Floats.One, w = isOrdinary ? gap : gap + y, transverse = y * (float)sin2, along = (float)(2 * cos2) * w;
        Floats x = one - w, root = Vector.SquareRoot((transverse * transverse) + (2 * along * w)), sum = transverse + root;
        Floats overW = one / w, tau = isOrdinary ? along / sum : -0.5f * sum * overW;
        Floats numerator = isOrdinary ? w + (y * tau) : gap * (w + y) * sum / ((w * sum) + (y * along)), whole = x + numerator;
        Floats bent = x * (isOrdinary ? y : -y) * tau * ((x * transverse * overW) - (w * tau)) / (root * whole * whole);
        return (one + bent) * Vector.SquareRoot(whole / numerator);
    }

    /// <summary>The integrands where X lies <paramref name="gap"/> below the value that would reflect there.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Evaluate(Lanes gap, Lanes heightsKm, out Integrands result)
    {
        Lanes one = Lanes.One, y = YAt(heightsKm), w = isOrdinary ? gap : gap + y, transverse = y * sin2;
        Lanes x = (isOrdinary ? one : one - y) - gap;
        Lanes root = Vector.SquareRoot((transverse * transverse) + (4 * cos2 * w * w)), overRoot = one / root;
        Lanes ordinaryTau = 2 * cos2 * w / (transverse + root), overW = one / w;

        // τ = t/Y. The two roots obey (W + t_o)(W + t_x) = W² − Y², which gives W + t_x without cancellation.
        Lanes tau = isOrdinary ? ordinaryTau : -0.5 * (transverse + root) * overW;
        Lanes numerator = isOrdinary ? w + (y * tau) : gap * (w + y) / (w + (y * ordinaryTau));
        Lanes overDenominator = one / (x + numerator), overN = Vector.SquareRoot((x + numerator) / numerator);

        // The first two derivatives of ε by cos²θ, each over ε.
        Lanes k = (isOrdinary ? y : -y) * overRoot, first = x * k * overDenominator;
        Lanes second = 2 * first * ((k * x * overDenominator) - (w * numerator * overRoot * overRoot));

        result.Group = (one + (first * overDenominator * tau * ((x * transverse * overW) - (w * tau)))) * overN;
        result.Phase = numerator * overDenominator * overN;
        result.Offset = Math.Sqrt(sin2 * cos2) * first;
        if (HeightsOnly)
        {
            result.Meridian = result.Across = Lanes.Zero;
            return;
        }

        result.Meridian = (one + (sin2 * cos2 * ((3 * first * first) - (2 * second))) + ((cos2 - sin2) * first)) * overN;
        result.Across = (one + (cos2 * first)) * overN;
    }

    /// <summary>
    /// Absorption up and down, in dB per km of height. Short loops let the processor overlap their long divisions.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Losses(ReadOnlySpan<double> gaps, double gapShare, ReadOnlySpan<double> heightsKm, Span<double> losses)
    {
        for (int k = 0; k < gaps.Length; k += Lanes.Count)
        {
            (secondsPerRadian * CollisionProfile.PerSecond(new Lanes(heightsKm[k..]))).CopyTo(losses[k..]);
        }

        for (int k = 0; k < gaps.Length; k += Lanes.Count)
        {
            Lanes gap = gapShare * new Lanes(gaps[k..]), y = YAt(new(heightsKm[k..])), shift = isOrdinary ? default : y;
            Lanes chi =
                Extinction.Of(isOrdinary, Lanes.One - shift - gap, gap + shift, y, new(losses[k..]), new(sin2), new(cos2));
            (lossDbPerKm * chi).CopyTo(losses[k..]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Lanes YAt(Lanes heightsKm)
    {
        if (Fall == 0)
        {
            return new(statedY);
        }

        Lanes ratio = new Lanes(GeomagneticField.EarthRadiusKm + GeomagneticField.StatedAtKm)
            / (new Lanes(GeomagneticField.EarthRadiusKm) + heightsKm);
        return new Lanes(statedY * (1 - Fall)) + (statedY * Fall * ratio * ratio * ratio);
    }
}
