using IonoHil.Compare.Models;
using IonoHil.Core;
using IonoHil.Core.Numerics;
using IonoHil.Scaling.Physics;
using Equation = IonoHil.Compare.Search.SlabStack.Equation;

namespace IonoHil.Compare.Search;

/// <summary>
/// Settles the modes of a sounder that cannot tell them apart. The scaler's smooth layers leave close traces in doubt, and a
/// stretch that is swapped or merged looks like a disturbance. But both traces come from one profile, so the modes are those
/// with which a lamination fits best.
/// </summary>
internal sealed class ModeSorter
{
    private const int Rounds = 3, MostFittedColumns = 150, MostStretches = 8, ShortestStretch = 2;

    /// <summary>The x wave's share in a merged echo, under half since it is the more absorbed; and how fading scatters it.</summary>
    private const double MergedShare = 0.45, FadingShare = 0.2;

    /// <summary>Traces merge within this multiple of the least distance at which they were seen apart, and never past that.</summary>
    private const double MergingRatio = 1.3, WidestMergedKm = 15;

    /// <summary>Traces further apart than this are not taken for each other.</summary>
    private const double CloseKm = 45;

    /// <summary>The chance that the scaler has swapped a pair, and that it has a lone echo's mode wrong.</summary>
    private const double SwappedChance = 0.4, WrongChance = 0.2;

    /// <summary>
    /// The chance that both modes are heard at one frequency. Absorption falls with frequency, so it is high from the first
    /// pairs on. Under them it depends on whether it is night or day.
    /// </summary>
    private const double HeardChance = 0.85, NightChance = 0.7, DayChance = 0.4;

    private readonly Observations data;
    private readonly SlabStack slabs;
    private readonly Column[] columns;
    private readonly Equation[] settled;
    private readonly double mergingKm, firstPairsMhz, earlyChance;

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
               select new Column([.. rows], o, x),
        ];
        int[] others = [.. data.Rows.Except(columns.SelectMany(column => column.Rows))];
        settled = [.. others.Where(i => i % Stride == 0).Select(slabs.EquationOf).OfType<Equation>(), .. slabs.Smoothness()];
        double leastKm = Robust.Quantile(columns.Where(column => column.IsPair).Select(ApartKm), 0.03);
        firstPairsMhz = columns.Where(column => column.IsPair).Skip(1).Select(column => data.FrequenciesMhz[column.Rows[0]])
            .FirstOrDefault(double.PositiveInfinity);
        mergingKm = double.MinNumber(MergingRatio * leastKm, WidestMergedKm);
    }

    private int Stride => 1 + (columns.Length / MostFittedColumns);

    private IEnumerable<int> Fitted => Enumerable.Range(0, columns.Length).Where(k => k % Stride == 0);

    /// <summary>The echoes with their modes put right, and each merged one's height less the other mode's part in it.</summary>
    public static Observations Sorted(FirstHop hop, GeomagneticField field, Daylight daylight)
    {
        Observations data = new(hop.Echoes, field);
        return hop.Scaled.ModesAreInferred && data.HasHeights
            ? new ModeSorter(data, Landmarks.Of(data, hop.Scaled, daylight)).Run()
            : data;
    }

    private double HeightKm(int i) => data.Values[Observable.Height][i];

    private double ApartKm(Column pair) => Math.Abs(HeightKm(pair.Rows[0]) - HeightKm(pair.Rows[1]));

    private Observations Run()
    {
        // One start trusts the scaler. The other knows of close traces only their middle, whichever is which.
        Equation[] AsScaled(Column column) => [.. column.Rows.Select(slabs.EquationOf).OfType<Equation>()];
        Equation[] Middle(Column column) => column.IsPair && ApartKm(column) < CloseKm
            ? [new(column.Mixed(0.5), column.Rows.Average(HeightKm), column.Rows.Average(slabs.SigmaKm), 0)]
            : AsScaled(column);
        Sorting best = new[] { AsScaled, Middle }.Select(start => Alternated([.. Fitted.SelectMany(k => start(columns[k]))]))
            .MinBy(one => one.Deviance)!;

        // The slabs bend to suit a long stretch that is wrong, so each is also tried the other way round.
        foreach (int[] stretch in Stretches(best.Choices).OrderByDescending(one => one.Length).Take(MostStretches))
        {
            Choice[] turned = [.. best.Choices.Select((one, k) => stretch.Contains(k) ? one.Turned() : one)];
            best = Alternated(EquationsOf(turned, null)) is var other && other.Deviance < best.Deviance ? other : best;
        }

        Echo[] echoes = [.. data.Echoes];
        Dictionary<double, (double ShiftKm, double SigmaKm)> merged = [];
        foreach (var (column, choice) in columns.Zip(best.Choices))
        {
            foreach (var (i, share) in column.Rows.Zip(choice.Shares))
            {
                echoes[i] = echoes[i] with { Mode = share == 1 ? WaveMode.Extraordinary : WaveMode.Ordinary };
                if (share is > 0 and < 1)
                {
                    echoes[i] = echoes[i] with { Cautions = echoes[i].Cautions | EchoCautions.Blended };
                    merged[echoes[i].FrequencyMhz] = (share * choice.ApartKm, FadingShare * choice.ApartKm);
                }
            }
        }

        return new(echoes, data.Field, echo => FirstHop.IsFRegion(echo) ? merged.GetValueOrDefault(echo.FrequencyMhz) : default);
    }

    /// <summary>Fits the slabs and chooses the modes in turn.</summary>
    private Sorting Alternated(Equation[] equations)
    {
        for (int round = 1; ; round++)
        {
            double[] thicknessesKm = slabs.ThicknessesKm([.. settled, .. equations]);
            Choice[] choices = [.. columns.Select(column => Chosen(column, thicknessesKm))];
            if (round == Rounds)
            {
                double Loss(Equation one) => Robust.Loss((one.HeightKm - Dots.Of(one.Paths, thicknessesKm)) / one.SigmaKm);
                return new(choices, slabs.Deviance(thicknessesKm) + settled.Sum(Loss) + (choices.Sum(one => one.Deviance) / Stride));
            }

            equations = EquationsOf(choices, thicknessesKm);
        }
    }

    private Equation[] EquationsOf(Choice[] choices, double[]? thicknessesKm) =>
    [
        .. from k in Fitted
           from echo in columns[k].Rows.Zip(choices[k].Shares)
           let paths = columns[k].Mixed(echo.Second)
           select new Equation(paths, HeightKm(echo.First), SigmaKm(echo.First, echo.Second, choices[k].ApartKm),
               thicknessesKm is null ? 0 : HeightKm(echo.First) - Dots.Of(paths, thicknessesKm)),
    ];

    /// <summary>Runs of columns in which the traces stand apart, and the same mode is the upper one.</summary>
    private IEnumerable<int[]> Stretches(Choice[] choices)
    {
        List<List<int>> runs = [];
        bool? wasUpper = null;
        foreach (var (k, choice) in choices.Index())
        {
            bool? isUpper = choice.IsMerged ? null : choice.ApartKm > 0;
            if (isUpper != wasUpper || runs.Count == 0)
            {
                runs.Add([]);
            }

            runs[^1].AddRange(isUpper is null ? [] : [k]);
            wasUpper = isUpper;
        }

        return runs.Where(run => run.Count >= ShortestStretch).Select(run => run.ToArray());
    }

    private double SigmaKm(int i, double share, double apartKm) =>
        double.Hypot(slabs.SigmaKm(i), share is > 0 and < 1 ? FadingShare * apartKm : 0);

    private Choice Chosen(Column column, double[] thicknessesKm)
    {
        double ordinaryKm = Dots.Of(column.O, thicknessesKm), apartKm = Dots.Of(column.X, thicknessesKm) - ordinaryKm;
        double heard = data.FrequenciesMhz[column.Rows[0]] > firstPairsMhz ? HeardChance : earlyChance;
        Choice Of(double chance, params double[] shares) => new(shares, apartKm, (-2 * Math.Log(chance)) + column.Rows.Zip(
            shares, (i, share) => SigmaKm(i, share, apartKm) is var sigmaKm
                ? Robust.Loss((HeightKm(i) - ordinaryKm - (share * apartKm)) / sigmaKm) + (2 * Math.Log(sigmaKm)) : 0).Sum());
        double[] given = [.. column.Rows.Select(i => data.Modes[i] == WaveMode.Extraordinary ? 1.0 : 0)];
        double wrong = column.IsPair ? SwappedChance : WrongChance;
        double single = column.IsPair ? heard : 1 - heard, merged = heard / (1 + Math.Exp((Math.Abs(apartKm) - mergingKm) / 2));
        Choice[] all =
        [
            Of(single * (1 - wrong), given), Of(single * wrong, [.. given.Select(share => 1 - share)]),
            .. column.IsPair ? [] : (Choice[])[Of(merged, MergedShare)],
        ];
        return all.MinBy(choice => choice.Deviance)!;
    }

    /// <summary>The F echoes of one frequency at which both modes turn, with each mode's path through the slabs.</summary>
    private sealed record Column(int[] Rows, double[] O, double[] X)
    {
        public bool IsPair => Rows.Length > 1;

        public double[] Mixed(double share) => share == 0 ? O : share == 1 ? X : [.. O.Zip(X, (o, x) => double.Lerp(o, x, share))];
    }

    /// <summary>The x wave's share in each echo of a column, and its height over the o wave's there.</summary>
    private sealed record Choice(double[] Shares, double ApartKm, double Deviance)
    {
        public bool IsMerged => Shares[0] is > 0 and < 1;

        public Choice Turned() => this with { Shares = [.. Shares.Select(share => 1 - share)] };
    }

    private sealed record Sorting(Choice[] Choices, double Deviance);
}
