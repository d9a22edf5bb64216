using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using IonoHil.Core;
using IonoHil.Core.Numerics;
using IonoHil.Sim;
using IonoHil.Sim.Layered;

namespace IonoHil.Compare;

/// <summary>What a <see cref="Sky"/> predicts for each observed echo; NaN where it has no echo.</summary>
internal sealed class Prediction
{
    /// <summary>On the coarser rule's error in a panel. The result is good to some ten metres.</summary>
    private const double ToleranceKm = 0.25;

    /// <summary>Echoes are traced in blocks of this many, side by side where there are several.</summary>
    private const int BlockEchoes = 192;

    private readonly VerticalPath?[] paths;
    private readonly HeightIntegrals[] sums;
    private readonly List<(double From, double To)>[] blockPanels;
    private readonly Range[] panelRanges;
    private readonly double[] breaksKm;
    private double[][][]? jacobian;

    public Prediction(Sky sky, Observations data)
    {
        (Sky, Data, Profile) = (sky, data, new(sky));
        (paths, sums, panelRanges) = (new VerticalPath?[data.Count], new HeightIntegrals[data.Count], new Range[data.Count]);
        Values = [new double[data.Count], new double[data.Count]];
        breaksKm = ProfileBreaks.Of(Profile.Grid, ToleranceKm / 10);
        blockPanels = new List<(double, double)>[(data.Count + BlockEchoes - 1) / BlockEchoes];
        InBlocks(Trace);
    }

    public Sky Sky { get; }

    public Observations Data { get; }

    public SkyProfile Profile { get; }

    /// <summary>By <see cref="Observable"/>, then by echo.</summary>
    public double[][] Values { get; }

    /// <summary>By <see cref="Observable"/>, then by unknown, then by echo.</summary>
    public double[][][] Jacobian => jacobian ??= Differentiate();

    private bool HeightsOnly => Data.Measured[Observable.Amplitude] == 0;

    public double ReflectionKm(int i) => paths[i]?.ReflectionKm ?? double.NaN;

    /// <summary>The first-order effect of each change: by <see cref="Observable"/>, then by change, then by echo.</summary>
    public double[][][] Effects(List<ProfileChange> changes)
    {
        double[][][] effects = [new double[changes.Count][], new double[changes.Count][]];
        for (int k = 0; k < changes.Count; k++)
        {
            (effects[0][k], effects[1][k]) = (new double[Data.Count], new double[Data.Count]);
        }

        InBlocks((first, end) => AddEffects(changes, effects, first, end));
        return effects;
    }

    private void InBlocks(Action<int, int> work) =>
        Concurrent.For(blockPanels.Length, block => work(block * BlockEchoes, Math.Min((block + 1) * BlockEchoes, Data.Count)));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Trace(int first, int end)
    {
        List<(double, double)> panels = blockPanels[first / BlockEchoes] = new(6 * (end - first));
        for (int i = first; i < end; i++)
        {
            int before = panels.Count;
            paths[i] = Path(i);
            sums[i] = paths[i]?.Integrate(breaksKm, ToleranceKm, panels) ?? default;
            Values[Observable.Height][i] = paths[i] is null ? double.NaN : sums[i].VirtualKm;
            Values[Observable.Amplitude][i] = paths[i] is null || HeightsOnly ? double.NaN : AmplitudeDb(sums[i], i);
            panelRanges[i] = before..panels.Count;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddEffects(List<ProfileChange> changes, double[][][] effects, int first, int end)
    {
        double[][] kernels = [new double[Profile.Heights + 8], new double[Profile.Heights + 8]];
        int bottom = (int)(Profile.Grid.BottomKm / EchoSensitivity.StepKm) - 1;
        for (int i = first; i < end; i++)
        {
            if (paths[i] is not { } path)
            {
                continue;
            }

            int length = EchoSensitivity.Length(path);
            Span<(double, double)> panels = CollectionsMarshal.AsSpan(blockPanels[i / BlockEchoes])[panelRanges[i]];
            Span<double> heightKernel = kernels[0].AsSpan(0, length), amplitudeKernel = kernels[1].AsSpan(0, length);
            EchoSensitivity.Fill(path, sums[i], panels, Sky.AbsorptionScale, heightKernel, amplitudeKernel);
            for (int k = 0; k < changes.Count; k++)
            {
                ProfileChange change = changes[k];
                int from = Math.Max(change.First, bottom);
                int overlap = Math.Min(change.First + change.DensitiesCm3.Length, length) - from;
                for (int observable = 0; observable < Observable.Count && overlap > 0; observable++)
                {
                    if (Data.Measured[observable] > 0)
                    {
                        Span<double> densitiesCm3 = change.DensitiesCm3.AsSpan(from - change.First);
                        effects[observable][k][i] = Cholesky.Dot(kernels[observable].AsSpan(from, overlap), densitiesCm3);
                    }
                }
            }
        }
    }

    private double[][][] Differentiate()
    {
        double[][][] effects = Effects(Profile.Changes());
        double[][] byField = ByField();
        double[] none = new double[Data.Count], ordinary = new double[Data.Count], extraordinary = new double[Data.Count];
        double[] absorption = new double[Data.Count];
        for (int i = 0; i < Data.Count; i++)
        {
            (Data.Modes[i] == WaveMode.Ordinary ? ordinary : extraordinary)[i] = 1;
            absorption[i] = -sums[i].AbsorptionDb;
        }

        double[] Levered(double[] column) =>
            [.. column.Select((value, i) => value == 0 ? 0 : value * Sky.FieldLever(LevelKm(i)))];
        var (height, amplitude) = (byField[Observable.Height], byField[Observable.Amplitude]);
        return
        [
            [none, none, none, height, Levered(height), .. effects[Observable.Height]],
            [ordinary, extraordinary, absorption, amplitude, Levered(amplitude), .. effects[Observable.Amplitude]],
        ];
    }

    /// <summary>The derivative by the field's logarithm, by a finite difference: no change of profile imitates it.</summary>
    private double[][] ByField()
    {
        const double Step = 3e-4;
        double[][] columns = [new double[Data.Count], new double[Data.Count]];
        for (int i = 0; i < Data.Count; i++)
        {
            if (Data.Modes[i] == WaveMode.Extraordinary && paths[i] is not null && Path(i, Step) is { } moved)
            {
                HeightIntegrals stronger = moved.Integrate(breaksKm, ToleranceKm);
                columns[Observable.Height][i] = (stronger.VirtualKm - sums[i].VirtualKm) / Step;
                columns[Observable.Amplitude][i] = (AmplitudeDb(stronger, i) - Values[Observable.Amplitude][i]) / Step;
            }
        }

        return columns;
    }

    private double AmplitudeDb(in HeightIntegrals of, int i) =>
        PredictedEcho.FreeSpaceAmplitudeDb(Sky.Given?.PowerW ?? IonosphereModel.Paper.PowerW, of.SpreadingDistanceKm)
        + Sky.GainDb(Data.Modes[i]) - (Sky.AbsorptionScale * of.AbsorptionDb);

    /// <summary>An x wave meets the field of the height where it turns. Where an o wave turns does not depend on it.</summary>
    private VerticalPath? Path(int i, double extraField = 0)
    {
        GeomagneticField field = Data.Modes[i] == WaveMode.Ordinary ? Data.Field
            : Data.Field with { StrengthNt = Data.Field.StrengthNt * (Sky.FieldFactor(LevelKm(i)) + extraField) };
        return VerticalPath.Find(Profile.Grid, new(Data.FrequenciesMhz[i], Data.Modes[i], field) { HeightsOnly = HeightsOnly });
    }

    /// <summary>The background's height for the echo's density. It stands in for the reflection, which jumps at a cusp.</summary>
    private double LevelKm(int i) =>
        Profile.LevelKm(Plasma.ReflectingDensityCm3(Data.FrequenciesMhz[i], Data.Modes[i], Data.Field.GyrofrequencyMhz));
}
