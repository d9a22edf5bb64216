using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using IonoHil.Core;
using IonoHil.Sim;

namespace IonoHil.Compare;

/// <summary>What a <see cref="Sky"/> predicts for each observed echo; NaN where it has no echo.</summary>
internal sealed class Prediction
{
    /// <summary>On the coarser rule's error in a panel. The result is good to a few metres.</summary>
    private const double ToleranceKm = 0.1;

    private readonly VerticalPath?[] paths;
    private readonly HeightIntegrals[] sums;
    private readonly List<(double From, double To)> panels = [];
    private readonly int[] firstPanels;
    private double[][][]? jacobian;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Prediction(Sky sky, Observations data)
    {
        (Sky, Data, Profile) = (sky, data, new(sky));
        (paths, sums, firstPanels) = (new VerticalPath?[data.Count], new HeightIntegrals[data.Count], new int[data.Count + 1]);
        Values = [new double[data.Count], new double[data.Count]];
        double[] breaksKm = ProfileBreaks.Of(Profile.Grid, ToleranceKm / 10);
        double powerW = sky.Given?.PowerW ?? IonosphereModel.Paper.PowerW;
        for (int i = 0; i < data.Count; i++)
        {
            paths[i] = VerticalPath.Find(Profile.Grid, new(data.FrequenciesMhz[i], data.Modes[i], FieldAt(i)));
            if (paths[i] is { } path)
            {
                sums[i] = path.Integrate(breaksKm, ToleranceKm, panels);
                Values[Observable.Height][i] = sums[i].VirtualKm;
                Values[Observable.Amplitude][i] = PredictedEcho.FreeSpaceAmplitudeDb(powerW, sums[i].SpreadingDistanceKm)
                    + sky.GainDb(data.Modes[i]) - (sky.AbsorptionScale * sums[i].AbsorptionDb);
            }
            else
            {
                Values[Observable.Height][i] = Values[Observable.Amplitude][i] = double.NaN;
            }

            firstPanels[i + 1] = panels.Count;
        }
    }

    public Sky Sky { get; }

    public Observations Data { get; }

    public SkyProfile Profile { get; }

    /// <summary>By <see cref="Observable"/>, then by echo.</summary>
    public double[][] Values { get; }

    /// <summary>By <see cref="Observable"/>, then by unknown, then by echo.</summary>
    public double[][][] Jacobian => jacobian ??= Differentiate();

    public double ReflectionKm(int i) => paths[i]?.ReflectionKm ?? double.NaN;

    /// <summary>The first-order effect of each change of profile: by <see cref="Observable"/>, then by change, then by echo.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[][][] Effects(List<ProfileChange> changes)
    {
        double[][][] effects = [new double[changes.Count][], new double[changes.Count][]];
        for (int k = 0; k < changes.Count; k++)
        {
            (effects[0][k], effects[1][k]) = (new double[Data.Count], new double[Data.Count]);
        }

        double[][] kernels = [new double[Profile.Heights + 8], new double[Profile.Heights + 8]];
        int bottom = (int)(Profile.Grid.BottomKm / EchoSensitivity.StepKm) - 1;
        for (int i = 0; i < Data.Count; i++)
        {
            if (paths[i] is not { } path)
            {
                continue;
            }

            int length = EchoSensitivity.Length(path);
            var own = CollectionsMarshal.AsSpan(panels)[firstPanels[i]..firstPanels[i + 1]];
            EchoSensitivity.Fill(path, sums[i], own, Sky.AbsorptionScale, kernels[0].AsSpan(0, length), kernels[1].AsSpan(0, length));
            for (int k = 0; k < changes.Count; k++)
            {
                var (first, densitiesCm3) = changes[k];
                int from = Math.Max(first, bottom), overlap = Math.Min(first + densitiesCm3.Length, length) - from;
                for (int observable = 0; observable < Observable.Count && overlap > 0; observable++)
                {
                    effects[observable][k][i] = Data.Measured[observable] == 0 ? 0
                        : Cholesky.Dot(kernels[observable].AsSpan(from, overlap), densitiesCm3.AsSpan(from - first));
                }
            }
        }

        return effects;
    }

    private double[][][] Differentiate()
    {
        List<ProfileChange> changes = Profile.Changes();
        changes.Add(new(0, [.. Enumerable.Range(0, Profile.Heights).Select(z => Profile.Grid.DensityCm3(z * EchoSensitivity.StepKm))]));
        double[][][] effects = Effects(changes);
        double[] none = new double[Data.Count], ordinary = new double[Data.Count], extraordinary = new double[Data.Count];
        double[] absorption = new double[Data.Count];
        for (int i = 0; i < Data.Count; i++)
        {
            (Data.Modes[i] == WaveMode.Ordinary ? ordinary : extraordinary)[i] = 1;
            absorption[i] = -sums[i].AbsorptionDb;
        }

        return
        [
            [none, none, none, .. ByField(effects[Observable.Height][^1]), .. effects[Observable.Height][..^1]],
            [ordinary, extraordinary, absorption, .. ByField(effects[Observable.Amplitude][^1]), .. effects[Observable.Amplitude][..^1]],
        ];
    }

    /// <summary>The x wave depends on the field mostly through X/(1 − Y), so a change of field acts like one of ln N.</summary>
    private double[][] ByField(double[] byLogDensity)
    {
        double[] level = new double[Data.Count], slope = new double[Data.Count];
        double gyroMhz = Data.Field.GyrofrequencyMhz;
        for (int i = 0; i < Data.Count; i++)
        {
            if (Data.Modes[i] == WaveMode.Extraordinary && paths[i] is { } path)
            {
                level[i] = byLogDensity[i] * gyroMhz / Math.Max(Data.FrequenciesMhz[i] - gyroMhz, 0.05);
                slope[i] = level[i] * Sky.FieldLever(path.ReflectionKm);
            }
        }

        return [level, slope];
    }

    /// <summary>The field where this echo turns. Only the x wave's reflection depends on it.</summary>
    private GeomagneticField FieldAt(int i)
    {
        if (Data.Modes[i] == WaveMode.Ordinary)
        {
            return Data.Field;
        }

        // The background's height for that density stands in for the reflection, which would jump at a disturbance's cusp.
        double densityCm3 = Plasma.ReflectingDensityCm3(Data.FrequenciesMhz[i], WaveMode.Extraordinary, Data.Field.GyrofrequencyMhz);
        return Data.Field with { StrengthNt = Data.Field.StrengthNt * Sky.FieldFactor(Profile.LevelKm(densityCm3)) };
    }
}
