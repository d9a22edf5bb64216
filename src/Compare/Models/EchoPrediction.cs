using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using IonoHil.Compare.Inference;
using IonoHil.Core;
using IonoHil.Core.Numerics;
using IonoHil.Sim;
using IonoHil.Sim.Layered;

namespace IonoHil.Compare.Models;

/// <summary>What a <see cref="Sky"/> predicts for each observed echo; NaN where it has no echo.</summary>
internal sealed class EchoPrediction : Prediction
{
    /// <summary>On the coarser rule's error in a panel. The result is good to some ten metres.</summary>
    private const double ToleranceKm = 0.25;

    /// <summary>The derivative by the field costs a further trace, so it is kept while no echo moves by this share.</summary>
    private const double SameFieldShare = 0.03;

    /// <summary>Echoes are traced in blocks of this many, side by side where there are several.</summary>
    private const int BlockEchoes = 192;

    private readonly VerticalPath?[] paths;
    private readonly HeightIntegrals[] sums;
    private readonly List<(double From, double To)>[] blockPanels;
    private readonly Range[] panelRanges;
    private readonly double[] breaksKm;
    private (double[][] Columns, double[] AtKm)? byField;

    public EchoPrediction(Sky sky, Observations data)
        : base(sky, data.Samples)
    {
        Data = data;
        (paths, sums, panelRanges) = (new VerticalPath?[data.Count], new HeightIntegrals[data.Count], new Range[data.Count]);
        Values = [new double[data.Count], new double[data.Count]];
        breaksKm = ProfileBreaks.Of(Profile.Grid, ToleranceKm / 10);
        blockPanels = new List<(double, double)>[(data.Count + BlockEchoes - 1) / BlockEchoes];
        InBlocks(Trace);
    }

    public override double[][] Values { get; }

    private Observations Data { get; }

    private bool HeightsOnly => Data.Measured[Observable.Amplitude] == 0;

    public override Prediction Of(Sky other) => new EchoPrediction(other, Data) { byField = byField };

    public override double SourceKm(int i) => paths[i]?.ReflectionKm ?? double.NaN;

    public override bool IsMerged(int i) => Data.AreMerged[i];

    /// <summary>The kernels of the heights, for each four echoes.</summary>
    public EchoKernels[] HeightKernels() =>
    [
        .. Data.Rows.Chunk(Dots.Rows).Select(rows =>
        {
            EchoKernels[] kernels = KernelsToFill();
            Array.ForEach(rows, i => Fill(kernels, i));
            return kernels[Observable.Height];
        }),
    ];

    public override double[][][] Effects(List<ProfileChange> changes)
    {
        double[][][] effects = [new double[changes.Count][], new double[changes.Count][]];
        double[]? none = HeightsOnly ? new double[Data.Count] : null;
        for (int k = 0; k < changes.Count; k++)
        {
            (effects[0][k], effects[1][k]) = (new double[Data.Count], none ?? new double[Data.Count]);
        }

        InBlocks((first, end) => AddEffects(changes, effects, first, end));
        return effects;
    }

    protected override double[][][] ByInstrument()
    {
        double[] Column(Func<int, double> of) => [.. Data.Rows.Select(of)];

        // The field's fall acts mostly where the wave turns.
        double[] ByFall(double[] of) =>
            Column(i => of[i] == 0 ? 0 : of[i] * (GeomagneticField.DipoleShare(SourceKm(i)) - 1));
        double[] none = new double[Data.Count];
        if (byField is not { } known || !StaysNear(known.AtKm))
        {
            byField = known = (ByField(), Values[Observable.Height]);
        }

        var (height, amplitude) = (known.Columns[Observable.Height], known.Columns[Observable.Amplitude]);
        return
        [
            [none, none, none, none, height, ByFall(height), Column(_ => 1)],
            [
                .. WaveModes.Both.Select(mode => Column(i => Data.Modes[i] == mode ? 1 : 0)), Column(i => -sums[i].AbsorptionDb),
                Column(i => Instrument.SmearDb(Data.SteepnessKmPerMhz[i])), amplitude, ByFall(amplitude), none,
            ],
        ];
    }

    private bool StaysNear(double[] heightsKm) => Values[Observable.Height].Zip(heightsKm)
        .All(pair => Math.Abs((pair.First / pair.Second) - 1) < SameFieldShare || pair is (double.NaN, double.NaN));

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
            Values[Observable.Height][i] = paths[i] is null ? double.NaN : sums[i].VirtualKm + Unknowns[Instrument.Delay];
            Values[Observable.Amplitude][i] = paths[i] is null || HeightsOnly ? double.NaN : AmplitudeDb(sums[i], i);
            panelRanges[i] = before..panels.Count;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddEffects(List<ProfileChange> changes, double[][][] effects, int first, int end)
    {
        EchoKernels[] kernels = KernelsToFill();
        int bottomKm = (int)(Profile.Grid.BottomKm / EchoSensitivity.StepKm) - 1;
        for (int group = first; group < end; group += Dots.Rows)
        {
            for (int i = group; i < Math.Min(group + Dots.Rows, end); i++)
            {
                Fill(kernels, i);
            }

            for (int observable = 0; observable < kernels.Length; observable++)
            {
                kernels[observable].Apply(changes, bottomKm, effects[observable], group);
                kernels[observable].Clear();
            }
        }
    }

    private EchoKernels[] KernelsToFill() =>
        [.. Enumerable.Range(0, HeightsOnly ? 1 : Observable.Count).Select(_ => new EchoKernels(Profile.Heights + 8))];

    private void Fill(EchoKernels[] kernels, int i)
    {
        if (paths[i] is not { } path)
        {
            return;
        }

        Span<(double, double)> panels = CollectionsMarshal.AsSpan(blockPanels[i / BlockEchoes])[panelRanges[i]];
        Span<double> Kernel(int observable) => kernels[observable].Of(i % Dots.Rows, EchoSensitivity.Length(path));
        if (HeightsOnly)
        {
            GroupPanels.Fill(path, panels, Kernel(Observable.Height));
        }
        else
        {
            EchoSensitivity.Fill(
                path, sums[i], panels, Unknowns[Instrument.Absorption], Kernel(Observable.Height), Kernel(Observable.Amplitude));
        }
    }

    /// <summary>The derivative by the field's logarithm, by a finite difference: no change of profile imitates it.</summary>
    private double[][] ByField()
    {
        const double Step = 3e-4;
        double[][] columns = [new double[Data.Count], new double[Data.Count]];
        for (int i = 0; i < Data.Count; i++)
        {
            // Where an o wave turns does not depend on the field, and its delay hardly does.
            if (Data.Modes[i] == WaveMode.Extraordinary && paths[i] is not null && Path(i, Step) is { } moved)
            {
                HeightIntegrals stronger = moved.Integrate(breaksKm, ToleranceKm);
                columns[Observable.Height][i] = (stronger.VirtualKm - sums[i].VirtualKm) / Step;
                columns[Observable.Amplitude][i] =
                    HeightsOnly ? 0 : (AmplitudeDb(stronger, i) - Values[Observable.Amplitude][i]) / Step;
            }
        }

        return columns;
    }

    private double AmplitudeDb(in HeightIntegrals of, int i) =>
        PredictedEcho.FreeSpaceAmplitudeDb(Sky.PowerW, of.SpreadingDistanceKm) + Unknowns[(int)Data.Modes[i]]
        - (Unknowns[Instrument.Absorption] * of.AbsorptionDb)
        + (Unknowns[Instrument.Smear] * Instrument.SmearDb(Data.SteepnessKmPerMhz[i]));

    private VerticalPath? Path(int i, double extraField = 0)
    {
        GeomagneticField field =
            Data.Field with { StrengthNt = Data.Field.StrengthNt * (1 + Unknowns[Instrument.Field] + extraField) };
        return VerticalPath.Find(
            Profile.Grid,
            new(Data.FrequenciesMhz[i], Data.Modes[i], field) { HeightsOnly = HeightsOnly, Fall = Unknowns[Instrument.Fall] });
    }
}
