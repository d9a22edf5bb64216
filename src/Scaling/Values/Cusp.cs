using IonoHil.Core;
using IonoHil.Core.Numerics;
using IonoHil.Scaling.Pairs;
using IonoHil.Scaling.Physics;
using IonoHil.Scaling.Traces;

namespace IonoHil.Scaling.Values;

/// <summary>
/// A layer's critical frequency from the top of its traces: the posterior over frequencies, with the layer's heights fitted at
/// each. A trace that does not turn up leaves the prior, and so only a bound.
/// </summary>
internal sealed class Cusp
{
    /// <summary>The part of the traces that is used, as a share of their last plasma frequency, or else so many echoes.</summary>
    private const double TopShare = 0.8, TipShare = 0.91;
    private const int FewestEchoes = 5;

    /// <summary>
    /// Neighbouring echoes share their errors, so a mode counts for at most this many. More than the most are thinned.
    /// </summary>
    private const double IndependentEchoes = 10;
    private const int MostEchoes = 30;

    /// <summary>
    /// How far the top of a real trace departs from a layer's shape: in height, and as a share of its frequency.
    /// </summary>
    private const double ShapeKm = 2.5, ShapeShare = 0.004;

    /// <summary>
    /// Traces mostly fade within this share of their critical frequency, and the chance of a wider gap falls as its power.
    /// </summary>
    private const double UsualGap = 0.015, GapPower = 1.8;

    /// <summary>
    /// The E trace is absorbed well short of its cusp, and the end of one that was cut off says next to nothing.
    /// </summary>
    private const double AbsorbedPower = 1, CutOffPower = 0.5;

    /// <summary>
    /// Where both modes end at one density, within this share, it is the layer that ends them and not their frequency.
    /// </summary>
    private const double TogetherShare = 0.04, TogetherPower = 2.6;

    /// <summary>
    /// URSI's limit on extrapolation: a value that may well lie further above the last echo than this share is a bound.
    /// </summary>
    private const double LoosestShare = 0.12;

    /// <summary>The mean residual, in standard deviations, beyond which the shape does not fit.</summary>
    private const double WorstMisfit = 1;

    /// <summary>The likelihood of an echo beyond the critical frequency, per km: a stray anywhere within some 3000 km.</summary>
    private const double StrayDensity = 3e-4;

    private static readonly double[] Gaps = [.. Enumerable.Range(0, 34).Select(i => (0.012 * Math.Exp(0.125 * i)) - 0.03)];
    private static readonly double[] Shifts = [0, -0.7, 0.7, -1.5, 1.5, -2.5, 2.5];

    private readonly (Wave Wave, double HeightKm, double Weight)[] points;
    private readonly LayerPrior prior;
    private readonly double varianceKm2, misfit;

    /// <summary>
    /// A ledge or a disturbance under the top spoils the layer's shape, which then serves for the very tip alone.
    /// </summary>
    /// <param name="traces">The layer's echoes, for each mode that has any.</param>
    /// <param name="prior">Of the layer's heights.</param>
    /// <param name="field">The geomagnetic field.</param>
    /// <param name="isCutOff">The sounder's limit ends the trace, so its end says nothing of the layer's.</param>
    public static Cusp Of(IReadOnlyList<TraceCurve> traces, LayerPrior prior, GeomagneticField field, bool isCutOff)
    {
        Cusp wide = new(traces, prior, field, isCutOff, TopShare);
        return (wide.misfit > WorstMisfit || wide.Critical.Value is null)
            && new Cusp(traces, prior, field, isCutOff, TipShare) is var tip
            && tip.misfit < 0.75 * wide.misfit ? tip : wide;
    }

    private Cusp(IReadOnlyList<TraceCurve> traces, LayerPrior prior, GeomagneticField field, bool isCutOff, double topShare)
    {
        (Wave Wave, double HeightKm)[][] modes = [.. traces.Select(trace => Points(trace, field)).Where(mode => mode.Length > 0)];
        LastMhz = modes.Max(mode => mode[^1].Wave.PlasmaMhz);
        points = [.. modes.SelectMany(mode => Top(mode, topShare))];
        (this.prior, varianceKm2) = (prior, (ShapeKm * ShapeKm) + traces.Max(trace => trace.NoiseKm * trace.NoiseKm));
        double firstMhz = modes.Min(mode => mode[0].Wave.PlasmaMhz), windowMhz = points.Min(point => point.Wave.PlasmaMhz);

        // Where the window holds the whole layer, the one below may end just under it.
        double fromMhz = windowMhz * (windowMhz > 1.05 * firstMhz ? 0.9 : 0.97);
        bool hasBoth = points.DistinctBy(point => point.Wave.Mode).Count() == 2;
        var fits = Array.ConvertAll(Gaps, gap => Shifts.Take(hasBoth ? Shifts.Length : 1)
            .Select(shift =>
                Fit(new(fromMhz,
                Math.Max(LastMhz * (1 + gap), 1.01 * fromMhz))
                { ExtraordinaryShift = shift * LayerPrior.ShiftSpread }))
            .MaxBy(fit => fit.LogLikelihood));
        double power = isCutOff ? CutOffPower
            : prior == LayerPrior.E ? AbsorbedPower
            : modes.Count(mode => mode[^1].Wave.PlasmaMhz > (1 - TogetherShare) * LastMhz) == 2 ? TogetherPower
            : GapPower;
        double most = fits.Max(fit => fit.LogLikelihood);
        double[] weights = [.. Gaps.Select((gap, i) => Math.Exp(fits[i].LogLikelihood - most) * (gap + 0.03)
            * Math.Pow(Math.Max(gap, 0) + UsualGap, -power))];
        (Shape, HeightsKm, _) = fits[Array.IndexOf(weights, weights.Max())];
        misfit = points.Select(point => (point.HeightKm, Terms: Shape.Terms(point.Wave)))
            .Average(point =>
                Math.Abs(point.HeightKm - point.Terms.HeightKm(HeightsKm)) / Math.Sqrt(VarianceKm2(point.Terms, HeightsKm)));

        // The sounder's own steps, and the x wave's shift where that is all there is, limit any reading.
        double stepMhz = traces.Select(trace => Robust.Median(trace.Echoes.TakeLast(8).Zip(trace.Echoes.TakeLast(8).Skip(1),
            (a, b) => b.FrequencyMhz - a.FrequencyMhz))).Aggregate(double.MinNumber);
        double floorMhz =
            double.Hypot(double.MaxNumber(stepMhz / 2, 0), LastMhz * (HasOrdinary ? ShapeShare : 2 * LayerPrior.ShiftSpread));
        double Quantile(double share) => LastMhz * (1 + GapAt(weights, share));
        // The posterior has a long tail upwards, so the value is the middle of its densest half.
        double densest = Enumerable.Range(1, 9).Select(step => 0.05 * step).MinBy(from => Quantile(from + 0.5) - Quantile(from));
        double valueMhz = Quantile(densest + 0.25), highMhz = valueMhz + double.Hypot(Quantile(0.975) - valueMhz, floorMhz);
        double lowMhz = valueMhz - double.Hypot(valueMhz - Quantile(0.025), floorMhz);
        Critical = Quantile(0.84) < (1 + LoosestShare) * LastMhz
            ? new(valueMhz, lowMhz, highMhz)
            : new(null, Math.Min(LastMhz - floorMhz, lowMhz), null);
    }

    public Characteristic Critical { get; }

    /// <summary>The highest plasma frequency that an echo came from.</summary>
    public double LastMhz { get; }

    public bool HasOrdinary => points.Any(point => point.Wave.Mode == WaveMode.Ordinary);

    /// <summary>The likeliest layer, with <see cref="HeightsKm"/>.</summary>
    public LayerShape Shape { get; }

    public double[] HeightsKm { get; }

    private static (Wave Wave, double HeightKm)[] Points(TraceCurve trace, GeomagneticField field)
    {
        // Each wave costs a table, so only those that can be in the window are made.
        Echo[] echoes = trace.Echoes;
        int first = Math.Max(
            Math.Min(Array.FindIndex(echoes, echo => echo.FrequencyMhz > 0.9 * TopShare * echoes[^1].FrequencyMhz),
            echoes.Length - FewestEchoes), 0);
        return [.. from echo in echoes[first..]
                   let wave = Wave.Of(echo.FrequencyMhz, echo.Mode ?? WaveMode.Ordinary, field)
                   where wave is not null
                   select (wave, echo.VirtualHeightKm.GetValueOrDefault())];
    }

    private static double GapAt(double[] weights, double share)
    {
        double wanted = share * weights.Sum(), sum = 0;
        int i = 0;
        while (i < weights.Length - 1 && sum + weights[i] < wanted)
        {
            sum += weights[i++];
        }

        double below = Gaps[Math.Max(i - 1, 0)], above = Gaps[Math.Min(i + 1, Gaps.Length - 1)];
        return double.Lerp((below + Gaps[i]) / 2, (Gaps[i] + above) / 2, Math.Clamp((wanted - sum) / weights[i], 0, 1));
    }

    private IEnumerable<(Wave, double, double)> Top((Wave Wave, double HeightKm)[] mode, double topShare)
    {
        var top = mode.Where(point => point.Wave.PlasmaMhz > topShare * LastMhz).ToArray();
        top = top.Length < FewestEchoes && mode[^1].Wave.PlasmaMhz == LastMhz ? [.. mode.TakeLast(FewestEchoes)] : top;

        // Thinned least at the tip, which says most.
        int count = Math.Min(top.Length, MostEchoes);
        int[] kept = [.. Enumerable.Range(0, count)
            .Select(k => top.Length - 1 - Math.Max(k, (int)((top.Length - 1) * Math.Pow(k / (count - 1.0 + 1e-9), 2))))
            .Distinct()];
        return kept.Select(i => (top[i].Wave, top[i].HeightKm, Math.Min(IndependentEchoes / kept.Length, 1)));
    }

    private double VarianceKm2(LayerTerms terms, double[] heightsKm) =>
        varianceKm2 + (ShapeShare * ShapeShare * terms.SlopeKm(heightsKm) * terms.SlopeKm(heightsKm));

    private (LayerShape Shape, double[] HeightsKm, double LogLikelihood) Fit(LayerShape shape)
    {
        const int Rounds = 3;
        LayerTerms[] terms = Array.ConvertAll(points, point => shape.Terms(point.Wave));
        bool IsReflected(int i) =>
            points[i].Wave.PlasmaMhz < shape.CriticalMhz * shape.Scale(points[i].Wave.Mode) * (1 + ShapeShare);
        double[] heightsKm = prior.MeansKm;
        double Variance(int i) => VarianceKm2(terms[i], heightsKm);
        double Residual(int i) => points[i].HeightKm - terms[i].HeightKm(heightsKm);
        for (int round = 0; round < Rounds; round++)
        {
            LayerEquations equations = new(prior);
            for (int i = 0; i < points.Length; i++)
            {
                double spreadKm2 = round == 0 ? Variance(i) : ((4 * Variance(i)) + (Residual(i) * Residual(i))) / 5;
                equations.Add(terms[i], points[i].HeightKm, IsReflected(i) ? points[i].Weight / spreadKm2 : 0);
            }

            heightsKm = equations.Solve();
        }

        double logLikelihood = -prior.Cost(shape, heightsKm);
        for (int i = 0; i < points.Length; i++)
        {
            // An echo that was taken for part of the trace is seldom a stray.
            logLikelihood += IsReflected(i)
                ? points[i].Weight * Math.Log(PairScorer.Density(Residual(i), Variance(i)) + StrayDensity)
                : (points[i].Weight * Math.Log(StrayDensity)) - 1;
        }

        return (shape, heightsKm, logLikelihood);
    }
}
