using IonoHil.Compare.Inference;
using IonoHil.Compare.Models;
using IonoHil.Core.Numerics;

namespace IonoHil.Compare.Search;

/// <summary>
/// A disturbance's horizontal size, taking it to be overhead. Its curvature spreads or focuses the ray tube, which changes
/// amplitudes by decibels while delays hardly move. The effect is traced at a few sizes and is nearly linear in 1/L² between.
/// </summary>
internal sealed class HorizontalSearch(Observations measured, int index, CancellationToken cancellation)
{
    /// <summary>
    /// By how much a finite size must lower the deviance to be claimed, against antenna patterns that imitate it.
    /// </summary>
    private const double LeastSignificance = 18;

    /// <summary>χ² at the ends of a two-sided and of a one-sided 95% interval.</summary>
    private const double TwoSided = 3.84 * Weighing.Calibration, OneSided = 2.71 * Weighing.Calibration;

    private const int FewProbes = 12, SomeProbes = 48, ManyProbes = 350;
    private const int ProfileSteps = 12;
    private static readonly double[] LadderKm = [200, 90, 50, 30, 18];

    /// <summary>The size or a lower bound; and the fit, which with a finite size is to data less that size's effect.</summary>
    public (Estimate? Size, Fit Fit) Run(Fit layered)
    {
        List<Node> nodes = [new(0, [new double[measured.Count], new double[measured.Count]])];
        double lowest = Chi2(layered, nodes[0].Effect);
        foreach (double sizeKm in LadderKm)
        {
            // Near a cusp the effect on delay is too sharp for a few probes, so the first look is at amplitudes alone.
            var (curvature, effect) = Trace(layered, sizeKm, FewProbes);
            nodes.Add(new(curvature, [nodes[0].Effect[Observable.Height], effect[Observable.Amplitude]]));
            double chi2 = Chi2(layered, nodes[^1].Effect);
            lowest = Math.Min(lowest, chi2);
            if (chi2 > lowest + TwoSided)
            {
                break;
            }
        }

        var profile = Profile(layered, nodes);
        var best = profile.MinBy(point => point.Chi2);
        if (profile[0].Chi2 - best.Chi2 > TwoSided)
        {
            Fit finite = layered.On(Less(measured, Between(nodes, best.Curvature))).Descend(6, 1).Retune(3);
            if (finite.Deviance < layered.Deviance - LeastSignificance)
            {
                return Refine(finite, SizeKm(best.Curvature));
            }
        }

        // Beyond a blob's flank the curvature has the other sign, so the bound takes the larger of both ways.
        double allowed = Math.Max(best.Chi2 + OneSided, profile[0].Chi2);
        double bound =
            profile.Last(point => point.Chi2 <= allowed || Chi2(layered, Between(nodes, -point.Curvature)) <= allowed).Curvature;
        double leastKm = SizeKm(Math.Max(bound, profile[1].Curvature));
        return (bound < profile[^1].Curvature ? new(null, leastKm, null) : null, layered);
    }

    private static double SizeKm(double curvature) => 1 / Math.Sqrt(curvature);

    private static Observations Less(Observations data, double[][] effect) => data
        .Less(Observable.Height, i => effect[Observable.Height][i])
        .Less(Observable.Amplitude, i => effect[Observable.Amplitude][i]);

    /// <summary>The effect at any curvature, linear between the nodes and beyond them.</summary>
    private static double[][] Between(List<Node> nodes, double curvature)
    {
        int found = nodes.FindIndex(node => node.Curvature >= curvature);
        int upper = found < 0 ? nodes.Count - 1 : Math.Max(found, 1);
        var (low, high) = (nodes[upper - 1], nodes[upper]);
        double share = (curvature - low.Curvature) / (high.Curvature - low.Curvature);
        double[] Blend(double[] from, double[] to) => [.. from.Zip(to, (first, second) => double.Lerp(first, second, share))];
        return [.. low.Effect.Zip(high.Effect, Blend)];
    }

    /// <summary>χ² in fine steps of curvature, from the first node to the last.</summary>
    private List<(double Curvature, double Chi2)> Profile(Fit fit, List<Node> nodes)
    {
        static IEnumerable<double> Steps(Node from, Node to) => Enumerable.Range(0, ProfileSteps)
            .Select(step => double.Lerp(from.Curvature, to.Curvature, (double)step / ProfileSteps));
        IEnumerable<double> curvatures = nodes.Zip(nodes.Skip(1), Steps).SelectMany(steps => steps).Append(nodes[^1].Curvature);
        return [.. curvatures.Select(curvature => (curvature, Chi2(fit, Between(nodes, curvature))))];
    }

    /// <summary>χ² with an effect added to the fit's prediction, after all its unknowns have moved to first order.</summary>
    private double Chi2(Fit fit, double[][] effect)
    {
        double[] gradient = [.. fit.Posterior.Gradient], whitened = new double[measured.Count];
        double chi2 = 0;
        for (int k = 0; k < Observable.Count; k++)
        {
            if (fit.Equations[k] is { } equations)
            {
                double[] predicted = fit.Prediction.Values[k], own = fit.Misfits[k].Residuals;
                IEnumerable<double> moved = measured.Values[k].Select((value, i) => value - effect[k][i] - predicted[i]);
                double[] residuals = [.. moved.Select((residual, i) => double.IsNaN(residual) ? own[i] : residual)];
                fit.Misfits[k].Whitener.Apply(residuals, whitened);
                double[] projection = equations.Project(whitened);
                gradient = [.. gradient.Select((sum, i) => sum - equations.Gradient[i] + projection[i])];
                chi2 += Dots.Of(whitened, whitened);
            }
        }

        return chi2 - fit.Posterior.Precision.Variance(gradient);
    }

    private Node Trace(Fit fit, double sizeKm, int probes) =>
        new(1 / (sizeKm * sizeKm), HorizontalEffect.Of(fit, measured, index, sizeKm, probes, cancellation));

    /// <summary>A size traced in detail, and a node on each side that gives only the slope and shares that detail.</summary>
    private (Node Wider, Node Middle, Node Narrower) Bracket(Fit fit, double sizeKm)
    {
        const double Factor = 1.25;
        Node middle = Trace(fit, sizeKm, ManyProbes);
        double[][] coarse = Trace(fit, sizeKm, SomeProbes).Effect;
        double[] Detailed(double[] column, int k) => [.. column.Select((value, i) => value - coarse[k][i] + middle.Effect[k][i])];
        Node Outer(double outerKm)
        {
            Node node = Trace(fit, outerKm, SomeProbes);
            return node with { Effect = [.. node.Effect.Select(Detailed)] };
        }

        return (Outer(sizeKm * Factor), middle, Outer(sizeKm / Factor));
    }

    /// <summary>Traces every echo at sizes round the best one, and refits, until the size stands still.</summary>
    private (Estimate? Size, Fit Fit) Refine(Fit fit, double sizeKm)
    {
        Estimate? size = null;
        for (int round = 0; round < 3; round++)
        {
            var (wider, middle, narrower) = Bracket(fit, sizeKm);
            fit = fit.On(Less(measured, middle.Effect)).Descend(6, 1).Retune(3);
            Node Beyond(double curvature) => new(curvature, Between([wider, middle, narrower], curvature));
            List<Node> nodes = [Beyond(wider.Curvature / 4), wider, middle, narrower, Beyond(narrower.Curvature * 2)];
            var profile = Profile(fit, nodes);
            var best = profile.MinBy(point => point.Chi2);
            int first = profile.FindIndex(point => point.Chi2 < best.Chi2 + TwoSided);
            int last = profile.FindLastIndex(point => point.Chi2 < best.Chi2 + TwoSided);
            size = new(
                SizeKm(best.Curvature),
                last == profile.Count - 1 ? null : SizeKm(profile[last + 1].Curvature),
                first == 0 ? null : SizeKm(profile[first - 1].Curvature));
            fit = fit.On(Less(measured, Between(nodes, best.Curvature))).Descend(6, 1).Retune(2);
            if (Math.Abs(Math.Log(SizeKm(best.Curvature) / sizeKm)) < 0.06)
            {
                break;
            }

            sizeKm = SizeKm(best.Curvature);
        }

        return (size, fit);
    }

    /// <summary>The <see cref="HorizontalEffect"/> at one curvature 1/L², in km⁻².</summary>
    private sealed record Node(double Curvature, double[][] Effect);
}
