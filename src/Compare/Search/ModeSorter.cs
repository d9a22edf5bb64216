using IonoHil.Compare.Models;
using IonoHil.Core;
using IonoHil.Core.Numerics;
using IonoHil.Scaling.Physics;
using Equation = IonoHil.Compare.Search.SlabStack.Equation;
using Sorting = (IonoHil.Compare.Search.ModeChoice[] Choices, double Deviance);

namespace IonoHil.Compare.Search;

/// <summary>
/// Settles the modes of a sounder that cannot tell them apart. The scaler's smooth layers leave close traces in doubt, and a
/// stretch that is swapped or merged looks like a disturbance. But both traces come from one profile, so the modes are those
/// with which a lamination fits best.
/// </summary>
internal sealed class ModeSorter
{
    private const int Rounds = 3, MostFittedColumns = 120, MostStretches = 8, ShortestStretch = 2;

    /// <summary>How far fading scatters the x wave's share in a merged echo.</summary>
    private const double FadingShare = 0.2;

    /// <summary>Traces merge within this multiple of the least distance at which they were seen apart, or else this.</summary>
    private const double MergingRatio = 1.3, WidestMergedKm = 15;

    /// <summary>Traces further apart than this are seldom taken for each other.</summary>
    private const double CloseKm = 45;

    /// <summary>The chance that the scaler has swapped a pair, and that it has a lone echo's mode wrong.</summary>
    private const double SwappedChance = 0.4, WrongChance = 0.2;

    /// <summary>
    /// The chance that both modes are heard at one frequency. Absorption falls with frequency, so it is high from the first
    /// pairs on. Under them it depends on whether it is night or day.
    /// </summary>
    private const double HeardChance = 0.85, NightChance = 0.7, DayChance = 0.4;

    /// <summary>The slabs' error changes by its own size over this distance.</summary>
    private const double ErrorReachMhz = 0.15;

    /// <summary>The x wave's share in a merged echo, where it is the weaker and where the two are alike.</summary>
    private static readonly double[] MergedShares = [0.15, 0.48];

    private readonly Observations data;
    private readonly SlabStack slabs;
    private readonly Column[] columns;
    private readonly Equation[] settled;
    private readonly double mergingKm, scatterKm, firstPairsMhz, earlyChance;

    private ModeSorter(Observations data, Landmarks marks)
    {
        (this.data, slabs, earlyChance) = (data, new(data, marks), double.Lerp(NightChance, DayChance, marks.Dayness));
        columns =
        [
            .. from i in data.Rows
               where data.IsFRegion(i) && HeightKm(i) > 0
               group i by data.FrequenciesMhz[i] into rows
               let o = slabs.Paths(rows.First(), WaveMode.Ordinary)
               let x = slabs.Paths(rows.First(), WaveMode.Extraordinary)
               where o is not null && x is not null
               orderby rows.Key
               select new Column(rows.Key, [.. rows], o, x),
        ];
        IEnumerable<int> others = data.Rows.Except(columns.SelectMany(column => column.Rows)).Where(i => i % Stride == 0);
        settled = [.. others.Select(slabs.EquationOf).OfType<Equation>(), .. slabs.Smoothness()];
        Column[] pairs = Array.FindAll(columns, column => column.IsPair);
        firstPairsMhz = pairs.Length > 1 ? pairs[1].Mhz : double.PositiveInfinity;
        mergingKm = double.MinNumber(MergingRatio * Robust.Quantile(pairs.Select(ApartKm), 0.03), WidestMergedKm);
        scatterKm = double.MaxNumber(
            Robust.Scatter(data.Values[Observable.Height]), Observable.Channels[Observable.Height].LeastNoise);
    }

    private int Stride => 1 + (columns.Length / MostFittedColumns);

    private IEnumerable<int> Fitted => Enumerable.Range(0, columns.Length).Where(k => k % Stride == 0);

    /// <summary>The echoes with their modes put right, and each merged one's height less the x wave's part in it.</summary>
    public static Observations Sorted(FirstHop hop, GeomagneticField field, Daylight daylight)
    {
        Observations data = new(hop.Echoes, field);
        return hop.Scaled.ModesAreInferred && data.HasHeights
            ? new ModeSorter(data, Landmarks.Of(data, hop.Scaled, daylight)).Run()
            : data;
    }

    /// <summary>Runs of columns in which the traces stand apart, and the same mode is the upper one.</summary>
    private static IEnumerable<int[]> Stretches(ModeChoice[] choices)
    {
        int Side(int k) => choices[k].IsMerged ? 0 : Math.Sign(choices[k].ApartKm);
        int run = 0;
        return Enumerable.Range(0, choices.Length).GroupBy(k => run += k > 0 && Side(k) != Side(k - 1) ? 1 : 0)
            .Select(stretch => stretch.ToArray()).Where(stretch => stretch.Length >= ShortestStretch && Side(stretch[0]) != 0);
    }

    private double HeightKm(int i) => data.Values[Observable.Height][i];

    private double ApartKm(Column pair) => Math.Abs(HeightKm(pair.Rows[0]) - HeightKm(pair.Rows[1]));

    private Observations Run()
    {
        Echo[] echoes = [.. data.Echoes];
        Dictionary<double, (double ShiftKm, double SigmaKm)> merged = [];
        foreach (var (column, choice) in columns.Zip(Likeliest()))
        {
            foreach (var (i, share) in column.Rows.Zip(choice.Shares))
            {
                echoes[i] = echoes[i] with
                {
                    Mode = share == 1 ? WaveMode.Extraordinary : WaveMode.Ordinary,
                    Cautions = echoes[i].Cautions | (choice.IsMerged ? EchoCautions.Blended : EchoCautions.None),
                };
            }

            if (choice.IsMerged)
            {
                var (apartKm, share) = (choice.ApartKm, choice.Shares[0]);
                merged[column.Mhz] = (share * apartKm, double.Hypot(FadingShare * apartKm, share * SlabStack.EchoKm));
            }
        }

        return new(echoes, data.Field, echo => FirstHop.IsFRegion(echo) ? merged.GetValueOrDefault(echo.FrequencyMhz) : default);
    }

    private ModeChoice[] Likeliest()
    {
        // One start trusts the scaler. The other knows of close traces only their middle, whichever is which.
        Equation[] AsScaled(Column column) => [.. column.Rows.Select(slabs.EquationOf).OfType<Equation>()];
        Equation[] Middle(Column column) => column.IsPair && ApartKm(column) < CloseKm
            ? [new(column.Mixed(0.5), column.Rows.Average(HeightKm), column.Rows.Average(slabs.SigmaKm), 0)]
            : AsScaled(column);
        Sorting best = new[] { AsScaled, Middle }.Select(start => Alternated([.. Fitted.SelectMany(k => start(columns[k]))]))
            .MinBy(one => one.Deviance);

        // The slabs bend to suit a long stretch that is wrong, so each is also tried the other way round.
        foreach (int[] stretch in Stretches(best.Choices).OrderByDescending(one => one.Length).Take(MostStretches))
        {
            ModeChoice[] turned = [.. best.Choices.Select((one, k) => k >= stretch[0] && k <= stretch[^1] ? one.Turned() : one)];
            best = Alternated(EquationsOf(turned)) is var other && other.Deviance < best.Deviance ? other : best;
        }

        return best.Choices;
    }

    /// <summary>Fits the slabs and chooses the modes in turn.</summary>
    private Sorting Alternated(Equation[] equations)
    {
        ModeChoice[] before = [];
        for (int round = 1; ; round++)
        {
            double[] thicknessesKm = slabs.ThicknessesKm([.. settled, .. equations]);
            var (choices, deviance) = ModeChoice.Likeliest([.. columns.Select((_, k) => Options(k, thicknessesKm))]);
            if (round == Rounds || before.Select(one => one.Shares[0]).SequenceEqual(choices.Select(one => one.Shares[0])))
            {
                double Loss(Equation one) => Robust.Loss((one.HeightKm - Dots.Of(one.Paths, thicknessesKm)) / one.SigmaKm);
                return (choices, slabs.Deviance(thicknessesKm) + settled.Sum(Loss) + (deviance / Stride));
            }

            (equations, before) = (EquationsOf(choices), choices);
        }
    }

    private Equation[] EquationsOf(ModeChoice[] choices) =>
    [
        .. Fitted.SelectMany(k => columns[k].Rows.Select((i, own) => new Equation(
            columns[k].Mixed(choices[k].Shares[own]), HeightKm(i), SigmaKm(i, choices[k].Shares[own], choices[k].ApartKm),
            choices[k].ResidualsKm[own]))),
    ];

    private double SigmaKm(int i, double share, double apartKm) =>
        double.Hypot(slabs.SigmaKm(i), share is > 0 and < 1 ? FadingShare * apartKm : 0);

    private ModeChoice[] Options(int k, double[] thicknessesKm)
    {
        Column column = columns[k];
        double ordinaryKm = Dots.Of(column.O, thicknessesKm), apartKm = Dots.Of(column.X, thicknessesKm) - ordinaryKm;
        double stepMhz = k == 0 ? 0 : column.Mhz - columns[k - 1].Mhz;
        ModeChoice Of(double chance, params double[] shares)
        {
            double[] residualsKm = new double[shares.Length];
            double deviance = -2 * Math.Log(chance), widestKm = 0;
            for (int own = 0; own < shares.Length; own++)
            {
                double sigmaKm = SigmaKm(column.Rows[own], shares[own], apartKm);
                residualsKm[own] = HeightKm(column.Rows[own]) - ordinaryKm - (shares[own] * apartKm);
                deviance += Robust.Loss(residualsKm[own] / sigmaKm) + (2 * Math.Log(sigmaKm));
                widestKm = Math.Max(widestKm, sigmaKm);
            }

            double stepKm = double.Hypot(Math.Sqrt(2) * scatterKm, widestKm * Math.Sqrt(stepMhz / ErrorReachMhz));
            return new(shares, residualsKm, apartKm, stepKm, deviance);
        }

        double heard = column.Mhz > firstPairsMhz ? HeardChance : earlyChance;
        double first = data.Modes[column.Rows[0]] == WaveMode.Extraordinary ? 1 : 0;
        return column.IsPair ? [Of(1 - SwappedChance, first, 1 - first), Of(SwappedChance, 1 - first, first)] :
        [
            Of((1 - heard) * (1 - WrongChance), first), Of((1 - heard) * WrongChance, 1 - first),
            .. MergedShares.Select(
                share => Of(heard / MergedShares.Length / (1 + Math.Exp((Math.Abs(apartKm) - mergingKm) / 2)), share)),
        ];
    }

    /// <summary>The F echoes of one frequency at which both modes turn, with each mode's path through the slabs.</summary>
    private sealed record Column(double Mhz, int[] Rows, double[] O, double[] X)
    {
        public bool IsPair => Rows.Length > 1;

        public double[] Mixed(double share) =>
            share == 0 ? O : share == 1 ? X : [.. O.Zip(X, (o, x) => double.Lerp(o, x, share))];
    }
}
