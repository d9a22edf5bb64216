using IonoHil.Compare.Models;
using IonoHil.Core;
using IonoHil.Core.Numerics;
using Equation = IonoHil.Compare.Search.SlabStack.Equation;
using Sorting = (IonoHil.Compare.Search.Modes.ModeChoice[] Choices, double Deviance);

namespace IonoHil.Compare.Search.Modes;

/// <summary>Proposes modes: those with which a lamination fits well. It is quick, but suits many that are wrong too.</summary>
internal sealed class SlabSorter
{
    private const int Rounds = 3, MostStretches = 8, ShortestStretch = 2;

    /// <summary>Traces further apart than this are seldom taken for each other.</summary>
    private const double CloseKm = 45;

    /// <summary>Proposals differ in the modes of more than this many columns, and this share of them.</summary>
    private const int AlikeColumns = 2;
    private const double AlikeShare = 0.03;

    private readonly ModeColumns columns;
    private readonly SlabStack slabs;
    private readonly Equation[] settled;

    /// <summary>By mode and then by column, the path through each slab.</summary>
    private readonly double[][][] paths;

    /// <param name="columns">The echoes whose modes are sought.</param>
    /// <param name="slabs">Return both modes in each column.</param>
    public SlabSorter(ModeColumns columns, SlabStack slabs)
    {
        (this.columns, this.slabs) = (columns, slabs);
        paths = [.. WaveModes.Both.Select(mode => Array.ConvertAll(columns.Rows, rows => slabs.Paths(rows[0], mode)!))];
        settled = [.. columns.Others.Select(slabs.EquationOf).OfType<Equation>(), .. slabs.Smoothness()];
    }

    /// <summary>The likeliest first.</summary>
    public IEnumerable<ModeChoice[]> Proposals()
    {
        // One start trusts the scaler. The others know of close traces only their middle, and differ on lone echoes.
        Equation[] AsScaled(int k) => [.. columns.Rows[k].Select(slabs.EquationOf).OfType<Equation>()];
        Equation[] Mean(int k, double share) =>
            [new(Mixed(k, share), columns.Rows[k].Average(columns.HeightKm), columns.Rows[k].Average(slabs.SigmaKm), 0)];
        Equation[] Middle(int k, double? lone) => columns.IsPair(k) ? columns.ApartKm(k) < CloseKm ? Mean(k, 0.5) : AsScaled(k)
            : lone is { } share ? Mean(k, share) : AsScaled(k);
        Func<int, Equation[]>[] starts =
        [
            AsScaled, k => Middle(k, null), k => Middle(k, 0), k => Middle(k, 0.5),
            k => Middle(k, columns.Mhz(k) > columns.FirstPairsMhz ? 0.5 : 0),
        ];
        List<Sorting> tried = [.. starts.Select(start => Alternated([.. Enumerable.Range(0, columns.Count).SelectMany(start)]))];
        ModeChoice[] Best() => tried.MinBy(one => one.Deviance).Choices;

        // The slabs bend to suit a long stretch that is wrong, so each is also tried the other way round.
        foreach (int[] stretch in Stretches(Best()).OrderByDescending(one => one.Length).Take(MostStretches))
        {
            tried.Add(Alternated(EquationsOf([.. Best().Select((one, k) => stretch.Contains(k) ? one.Turned() : one)])));
        }

        ModeChoice[][] all = [.. tried.OrderBy(one => one.Deviance).Select(one => one.Choices)];
        return all.Where((own, place) => !all.Take(place).Any(better => AreAlike(own, better)));
    }

    private static bool AreAlike(ModeChoice[] a, ModeChoice[] b) =>
        a.Zip(b).Count(pair => Math.Abs(pair.First.Shares[0] - pair.Second.Shares[0]) == 1)
            <= Math.Max(AlikeColumns, AlikeShare * a.Length);

    /// <summary>Runs of columns in which the traces stand apart, and the same mode is the upper one.</summary>
    private static IEnumerable<int[]> Stretches(ModeChoice[] choices)
    {
        int Side(int k) => choices[k].IsMerged ? 0 : Math.Sign(choices[k].ApartKm);
        int run = 0;
        return Enumerable.Range(0, choices.Length).GroupBy(k => run += k > 0 && Side(k) != Side(k - 1) ? 1 : 0)
            .Select(stretch => stretch.ToArray()).Where(stretch => stretch.Length >= ShortestStretch && Side(stretch[0]) != 0);
    }

    /// <summary>Fits the slabs and chooses the modes in turn.</summary>
    private Sorting Alternated(Equation[] equations)
    {
        ModeChoice[] before = [];
        for (int round = 1; ; round++)
        {
            double[] thicknessesKm = slabs.ThicknessesKm([.. settled, .. equations]);
            var (choices, deviance) = columns.Likeliest(
                Array.ConvertAll(paths, own => Array.ConvertAll(own, path => Dots.Of(path, thicknessesKm))), SlabStack.EchoKm);
            if (round == Rounds || ModeChoice.AreSame(before, choices))
            {
                double Loss(Equation one) => Robust.Loss((one.HeightKm - Dots.Of(one.Paths, thicknessesKm)) / one.SigmaKm);
                return (choices, slabs.Deviance(thicknessesKm) + settled.Sum(Loss) + deviance);
            }

            (equations, before) = (EquationsOf(choices), choices);
        }
    }

    private Equation[] EquationsOf(ModeChoice[] choices) =>
    [
        .. choices.SelectMany((choice, k) => columns.Rows[k].Select((i, own) => new Equation(
            Mixed(k, choice.Shares[own]), columns.HeightKm(i),
            double.Hypot(slabs.SigmaKm(i), choice.IsMerged ? ModeColumns.FadingShare * choice.ApartKm : 0),
            choice.ResidualsKm[own]))),
    ];

    private double[] Mixed(int k, double share) => share is 0 or 1 ? paths[(int)share][k]
        : [.. paths[0][k].Zip(paths[1][k], (o, x) => double.Lerp(o, x, share))];
}
