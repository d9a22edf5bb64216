using System.Numerics;
using System.Runtime.CompilerServices;
using IonoHil.Core;
using IonoHil.Sim.Medium;
using IonoHil.Sim.Rays;
using Lanes = System.Numerics.Vector<double>;

namespace IonoHil.Sim.Bundles;

/// <summary>The <see cref="RayEquations"/> of several rays of one mode at once. Not thread-safe.</summary>
internal sealed class BundleEquations(BundleMedium medium, WaveMode mode, bool withAbsorption)
{
    private readonly Lane3 field = new(Wave.DirectionOf(medium.Field));
    private readonly bool isOrdinary = mode == WaveMode.Ordinary, falls = medium.Field.FallsWithHeight;
    private Lanes frequenciesMhz, statedY, leastX;

    // What the last point gave, which each tube needs.
    private Jet density;
    private IndexTerms terms;
    private Lane3 across, velocityByLogY;
    private Lanes logSlope, forceByLogY;

    public Lanes XPerCm3 { get; private set; }

    public Lanes TimesS { get; private set; }

    /// <summary>X − F(p) where the rates were last taken. It is zero on an exact ray.</summary>
    public Lanes Drift { get; private set; }

    public bool WithFrequency { get; set; }

    /// <summary>Whether a ray has met a depletion that is deeper than the background, whose edge these equations lack.</summary>
    public bool MetHole(int lane) => leastX[lane] < -1e-9;

    public void Tune(Lanes mhz, Lanes timesS)
    {
        (frequenciesMhz, TimesS, leastX, terms.Eta) = (mhz, timesS, Lanes.Zero, new(double.NaN));
        (XPerCm3, statedY) = (new Lanes(Plasma.Mhz2PerCm3) / (mhz * mhz), new Lanes(medium.Field.GyrofrequencyMhz) / mhz);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Rates(in BundleState at, ref BundleState rate)
    {
        SampleMedium(at.R);
        Lanes y = statedY;
        if (falls)
        {
            Lanes overRadius = Lanes.One / (new Lanes(GeomagneticField.EarthRadiusKm) + at.R.Up);
            Lanes ratio = (GeomagneticField.EarthRadiusKm + GeomagneticField.StatedAtKm) * overRadius;
            (y, logSlope) = (y * ratio * ratio * ratio, -3 * overRadius);
        }

        across = at.P - (at.P.Dot(field) * field);
        Lanes u = at.P.Dot(at.P), v = across.Dot(across), x = XPerCm3 * density.Value;
        IndexTerms.Near(terms.Eta, u, v, y, isOrdinary, out terms);
        (leastX, Drift) = (Vector.MinNative(leastX, x), x - terms.F);
        Lanes byLogY = y * terms.FY;
        rate.R = (-terms.FU * at.P) - (terms.FV * across);
        rate.P = -0.5 * XPerCm3 * density.Gradient;
        rate.P.Up += 0.5 * byLogY * logSlope;
        rate.PhaseKm = at.P.Dot(rate.R);
        rate.GroupKm = terms.F - (0.5 * byLogY) + rate.PhaseKm;
        rate.XRate = XPerCm3 * density.Rate;
        velocityByLogY = (-y * terms.FUY * at.P) - (y * terms.FVY * across);
        forceByLogY = 0.5 * logSlope * (byLogY + (y * y * terms.FYY));

        // Y goes as 1/r³, so its logarithm's slope changes by a third of that slope's square.
        Lanes forceByKm = logSlope * (forceByLogY + (byLogY * logSlope / 6));
        Vary(at.P, forceByKm, at.ByEast, ref rate.ByEast);
        Vary(at.P, forceByKm, at.ByNorth, ref rate.ByNorth);
        if (WithFrequency)
        {
            // X goes as 1/f² and Y as 1/f.
            Vary(at.P, forceByKm, at.ByFrequency, ref rate.ByFrequency);
            rate.ByFrequency.R -= velocityByLogY;
            rate.ByFrequency.P += XPerCm3 * density.Gradient;
            rate.ByFrequency.P.Up -= forceByLogY;
        }

        if (withAbsorption)
        {
            Absorb(at.R.Up, x, y, u + new Lanes(1e-30), v, ref rate);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SampleMedium(in Lane3 placesKm)
    {
        medium.Background.Sample(placesKm.Up, out Lanes background, out Lanes slope, out Lanes curvature);

        // Beside a sharp foot the cubics dip under zero. A slope kept there would be a force without plasma, and stall the steps.
        Lanes kept = Vector.AsVectorDouble(Vector.GreaterThanOrEqual(background, Lanes.Zero));
        medium.Parts.Sum(placesKm, TimesS, background & kept, slope & kept, curvature & kept, out density);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Vary(in Lane3 p, Lanes forceByKm, in Tube tube, ref Tube rate)
    {
        Lanes du = 2 * p.Dot(tube.P), dv = 2 * across.Dot(tube.P);
        Lanes alongP = (terms.FUU * du) + (terms.FUV * dv), alongAcross = (terms.FUV * du) + (terms.FVV * dv);
        rate.R = (terms.FV * tube.P.Dot(field) * field) - ((terms.FU + terms.FV) * tube.P) - (alongP * p) - (alongAcross * across)
            + (tube.R.Up * logSlope * velocityByLogY);
        rate.P = -0.5 * XPerCm3 * density.GradientChange(tube.R);
        rate.P.Up += (forceByKm * tube.R.Up) - (logSlope * velocityByLogY.Dot(tube.P));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Absorb(Lanes heightsKm, Lanes x, Lanes y, Lanes u, Lanes v, ref BundleState rate)
    {
        Lanes loss = RayAbsorption.DbPerKm(isOrdinary, frequenciesMhz, x, y, Vector.MinNative(v / u, Lanes.One), heightsKm);
        rate.AbsorptionDb = loss * rate.PhaseKm / Vector.SquareRoot(u);
        rate.AbsorptionAlongRayDb = loss * Vector.SquareRoot(rate.R.Dot(rate.R));
    }
}
