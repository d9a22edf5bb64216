using System.Runtime.CompilerServices;
using IonoHil.Core;
using IonoHil.Sim;
using IonoHil.Sim.Layered;
using IonoHil.Sim.Medium;

namespace IonoHil.Compare;

/// <summary>The density profile of a <see cref="Sky"/>, and how it changes with each unknown.</summary>
internal sealed class SkyProfile
{
    private const int StepsPerKernelStep = (int)(EchoSensitivity.StepKm / Correction.StepKm);

    private readonly Sky sky;
    private readonly DensitySample[] background;

    private readonly double[] highestSoFarCm3;

    /// <summary>exp of the corrections' sum, with its slope.</summary>
    private readonly DensitySample[] factors;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public SkyProfile(Sky sky, double headroomKm = 70)
    {
        this.sky = sky;
        ChapmanLayer[] layers = sky.Layers;
        Disturbance[] disturbances = sky.Disturbances;
        var (logScale, shiftKm) = sky.Drift;
        double topKm = TopKm(sky.Given, layers, disturbances) + Math.Max(shiftKm, 0) + headroomKm;
        int count = (int)Math.Ceiling(topKm / Correction.StepKm) + 2;
        (background, factors) = (new DensitySample[count], new DensitySample[count]);
        for (int k = 0; k < sky.Corrections.Length; k++)
        {
            Correction term = sky.Corrections[k];
            double size = sky.Values[sky.CorrectionIndex + k];
            for (int i = 0; i < Math.Min(term.Samples.Length, count - term.First); i++)
            {
                factors[term.First + i] += new DensitySample(size * term.Samples[i].Value, size * term.Samples[i].Slope, 0);
            }
        }

        highestSoFarCm3 = new double[count];
        var total = new DensitySample[count];
        for (int i = 0; i < count; i++)
        {
            double heightKm = i * Correction.StepKm, factor = Math.Exp(logScale + factors[i].Value);
            factors[i] = new(factor, factor * factors[i].Slope, 0);
            DensitySample sum = sky.Given?.BackgroundAt(heightKm - shiftKm) ?? default;
            foreach (ChapmanLayer layer in layers)
            {
                sum += layer.At(heightKm);
            }

            total[i] = background[i] = sum * factors[i];
            highestSoFarCm3[i] = Math.Max(background[i].Value, i > 0 ? highestSoFarCm3[i - 1] : 0);
            foreach (Disturbance disturbance in disturbances)
            {
                total[i] += disturbance.At(heightKm);
            }
        }

        Grid = new(heightKm => total[(int)Math.Round(heightKm / Correction.StepKm)], topKm, Correction.StepKm);
    }

    public DensityGrid Grid { get; }

    /// <summary>How many kernel heights the profile covers.</summary>
    public int Heights => background.Length / StepsPerKernelStep;

    public double BackgroundCm3(double heightKm) =>
        background[Math.Clamp((int)Math.Round(heightKm / Correction.StepKm), 0, background.Length - 1)].Value;

    /// <summary>Where the background first has this density, or its peak if it never does.</summary>
    public double LevelKm(double densityCm3)
    {
        int found = Array.BinarySearch(highestSoFarCm3, Math.Min(densityCm3, highestSoFarCm3[^1] * (1 - 1e-9)));
        int above = Math.Clamp(found < 0 ? ~found : found, 1, highestSoFarCm3.Length - 1);
        double riseCm3 = highestSoFarCm3[above] - highestSoFarCm3[above - 1];
        double stepsBack = riseCm3 > 0 ? Math.Clamp((highestSoFarCm3[above] - densityCm3) / riseCm3, 0, 1) : 0;
        return Correction.StepKm * (above - stepsBack);
    }

    /// <summary>A Gaussian of unit density, times a function of the distance from its centre in half-widths.</summary>
    public static ProfileChange Gaussian(double heightKm, double halfWidthKm, Func<double, double> times)
    {
        int first = Math.Max(0, (int)((heightKm - (4 * halfWidthKm)) / EchoSensitivity.StepKm));
        double[] change = new double[(int)(8 * halfWidthKm / EchoSensitivity.StepKm) + 2];
        for (int i = 0; i < change.Length; i++)
        {
            double offset = (((first + i) * EchoSensitivity.StepKm) - heightKm) / halfWidthKm;
            change[i] = Math.Exp(-offset * offset) * times(offset);
        }

        return new(first, change);
    }

    /// <summary>One for each unknown from <see cref="Sky.BackgroundIndex"/> on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public List<ProfileChange> Changes()
    {
        List<ProfileChange> changes = [];
        foreach (ChapmanLayer layer in sky.Layers)
        {
            double[] density = new double[Heights], height = new double[Heights], scale = new double[Heights];
            for (int i = 0; i < Heights; i++)
            {
                DensitySample at = layer.At(i * EchoSensitivity.StepKm);
                double factor = factors[i * StepsPerKernelStep].Value;
                (density[i], height[i]) = (factor * at.Value, -factor * at.Slope);
                scale[i] = height[i] * ((i * EchoSensitivity.StepKm) - layer.HeightKm);
            }

            changes.AddRange(new(0, density), new(0, height), new(0, scale));
        }

        if (sky.Drifts)
        {
            double[] scale = new double[Heights], shift = new double[Heights];
            for (int i = 0; i < Heights; i++)
            {
                var (at, factor) = (background[i * StepsPerKernelStep], factors[i * StepsPerKernelStep]);
                (scale[i], shift[i]) = (at.Value, (at.Value * factor.Slope / factor.Value) - at.Slope);
            }

            changes.AddRange(new ProfileChange(0, scale), new ProfileChange(0, shift));
        }

        foreach (Correction term in sky.Corrections)
        {
            int first = (term.First / StepsPerKernelStep) + 1;
            int end = Math.Min(Heights, (term.First + term.Samples.Length) / StepsPerKernelStep);
            double[] change = new double[Math.Max(end - first, 0)];
            for (int i = first; i < end; i++)
            {
                int step = i * StepsPerKernelStep;
                change[i - first] = background[step].Value * term.Samples[step - term.First].Value;
            }

            changes.Add(new(first, change));
        }

        foreach (var (densityCm3, heightKm, halfWidthKm) in sky.Disturbances)
        {
            changes.Add(Gaussian(heightKm, halfWidthKm, _ => 1));
            changes.Add(Gaussian(heightKm, halfWidthKm, offset => 2 * densityCm3 * offset / halfWidthKm));
            changes.Add(Gaussian(heightKm, halfWidthKm, offset => 2 * densityCm3 * offset * offset));
        }

        return changes;
    }

    /// <summary>The whole profile as a background for the simulator. Anything but plain layers becomes a table.</summary>
    public IonosphereModel AsBackground(GeomagneticField field)
    {
        IonosphereModel plain = (sky.Given ?? new(field) { Layers = sky.Layers }) with { Field = field, Disturbances = [] };
        if (!sky.Drifts && sky.Corrections.Length == 0 && sky.DisturbanceCount == 0)
        {
            return plain;
        }

        SkyProfile tall = new(sky, headroomKm: 300);
        IEnumerable<double> allKm = Enumerable.Range(0, tall.Heights).Select(i => i * EchoSensitivity.StepKm);
        double[] heightsKm = [.. allKm.SkipWhile(z => tall.Grid.DensityCm3(z + 2) < 1e-3)];
        double[] densitiesCm3 = [.. heightsKm.Select(z => Math.Max(tall.Grid.DensityCm3(z), 0))];
        return heightsKm.Length < 2 ? plain : plain with { Layers = [], Profile = new(heightsKm, densitiesCm3) };
    }

    private static double TopKm(IonosphereModel? given, ChapmanLayer[] layers, Disturbance[] disturbances)
    {
        double topKm = 150;
        foreach (ChapmanLayer layer in given?.Layers ?? layers)
        {
            topKm = Math.Max(topKm, layer.HeightKm);
        }

        if (given?.Profile is { } table)
        {
            int peak = 0;
            for (int i = 0; i < table.HeightsKm.Count; i++)
            {
                peak = table.DensitiesCm3[i] >= table.DensitiesCm3[peak] ? i : peak;
            }

            topKm = Math.Max(topKm, table.HeightsKm[peak]);
        }

        foreach (Disturbance disturbance in disturbances)
        {
            topKm = Math.Max(topKm, disturbance.HeightKm + disturbance.HalfWidthKm);
        }

        return topKm;
    }
}
