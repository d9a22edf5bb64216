namespace IonoHil.Compare;

/// <summary>
/// A disturbance's horizontal size, taking it to be overhead. Its curvature spreads or focuses the ray tube, which changes
/// amplitudes by decibels while delays hardly move. The effect is traced at a few sizes and is nearly linear in 1/L² between.
/// </summary>
internal sealed class HorizontalSearch(int index, CancellationToken cancellation)
{
    /// <summary>By how much a finite size must lower the deviance to be claimed.</summary>
    private const double LeastSignificance = 11;

    /// <summary>χ² at the ends of a two-sided and of a one-sided 95% interval.</summary>
    private const double TwoSided = 3.84, OneSided = 2.71;

    private const int FewProbes = 12, ManyProbes = 350;
    private static readonly double[] LadderKm = [200, 90, 50, 30, 18];

    /// <summary>The size or a lower bound on it; and the fit, which with a finite size is to data less that size's effect.</summary>
    public (Estimate? Size, Fit Fit) Run(Fit layered)
    {
        List<(double Curvature, double[][] Effect)> nodes = [(0, [new double[layered.Data.Count], new double[layered.Data.Count]])];
        double lowest = Chi2(layered, layered.Data, nodes[0].Effect);
        foreach (double sizeKm in LadderKm)
        {
            // Near a cusp the effect on delay is too sharp for a few probes, so the first look is at amplitudes alone.
            var (curvature, effect) = Node(layered, sizeKm, FewProbes);
            nodes.Add((curvature, [nodes[0].Effect[Observable.Height], effect[Observable.Amplitude]]));
            double chi2 = Chi2(layered, layered.Data, nodes[^1].Effect);
            lowest = Math.Min(lowest, chi2);
            if (chi2 > lowest + (2 * TwoSided))
            {
                break;
            }
        }

        var profile = Profile(layered, layered.Data, nodes);
        var best = profile.MinBy(point => point.Chi2);
        if (profile[0].Chi2 - best.Chi2 > TwoSided && layered.With(Less(layered.Data, Between(nodes, best.Curvature))).Settle(3) is var finite
            && finite.Deviance < layered.Deviance - LeastSignificance)
        {
            return Refine(finite, layered.Data, SizeKm(best.Curvature));
        }

        double bound = profile.Last(point => point.Chi2 <= Math.Max(best.Chi2 + OneSided, profile[0].Chi2)).Curvature;
        return (bound < profile[^1].Curvature ? new(null, SizeKm(Math.Max(bound, profile[1].Curvature)), null) : null, layered);
    }

    private static double SizeKm(double curvature) => 1 / Math.Sqrt(curvature);

    private static Observations Less(Observations data, double[][] effect) =>
        data.Less(Observable.Height, i => effect[Observable.Height][i]).Less(Observable.Amplitude, i => effect[Observable.Amplitude][i]);

    private static double[][] Between(List<(double Curvature, double[][] Effect)> nodes, double curvature)
    {
        int upper = Math.Clamp(nodes.FindIndex(node => node.Curvature >= curvature) is var found and >= 0 ? found : nodes.Count, 1, nodes.Count - 1);
        var (low, high) = (nodes[upper - 1], nodes[upper]);
        double share = (curvature - low.Curvature) / (high.Curvature - low.Curvature);
        return [.. low.Effect.Zip(high.Effect, (a, b) => a.Zip(b, (first, second) => double.Lerp(first, second, share)).ToArray())];
    }

    private static List<(double Curvature, double Chi2)> Profile(Fit fit, Observations measured, List<(double Curvature, double[][] Effect)> nodes) =>
    [
        .. nodes.Zip(nodes.Skip(1)).SelectMany(pair => Enumerable.Range(0, 24).Select(step => double.Lerp(pair.First.Curvature, pair.Second.Curvature, step / 24.0)))
            .Append(nodes[^1].Curvature).Select(curvature => (curvature, Chi2(fit, measured, Between(nodes, curvature)))),
    ];

    /// <summary>χ² with an effect added to the fit's prediction, after all its unknowns have moved to first order.</summary>
    private static double Chi2(Fit fit, Observations measured, double[][] effect)
    {
        double[] gradient = [.. fit.Posterior.Gradient], whitened = new double[measured.Count];
        double chi2 = 0;
        for (int k = 0; k < Observable.Count; k++)
        {
            if (fit.Equations[k] is { } equations)
            {
                double[] residuals = [.. measured.Values[k].Select((value, i) => value - effect[k][i] - fit.Prediction.Values[k][i])];
                fit.Misfits[k].Whitener.Apply([.. residuals.Select((residual, i) => double.IsNaN(residual) ? fit.Misfits[k].Residuals[i] : residual)], whitened);
                double[] projection = equations.Project(whitened);
                gradient = [.. gradient.Select((sum, i) => sum - equations.Gradient[i] + projection[i])];
                chi2 += Cholesky.Dot(whitened, whitened);
            }
        }

        return chi2 - fit.Posterior.Precision.Variance(gradient);
    }

    private (double Curvature, double[][] Effect) Node(Fit fit, double sizeKm, int probes) =>
        (1 / (sizeKm * sizeKm), HorizontalEffect.Of(fit, index, sizeKm, probes, cancellation));

    /// <summary>Traces every echo at sizes round the best one, and refits, until the size stands still.</summary>
    private (Estimate? Size, Fit Fit) Refine(Fit fit, Observations measured, double sizeKm)
    {
        const double Bracket = 1.25;
        Estimate? size = null;
        for (int round = 0; round < 3; round++)
        {
            List<(double Curvature, double[][] Effect)> nodes = [Node(fit, sizeKm * Bracket, 4 * FewProbes), Node(fit, sizeKm, ManyProbes), Node(fit, sizeKm / Bracket, 4 * FewProbes)];

            // The outer sizes only give the slope; the detail at each echo is that of the middle one.
            double[][] coarse = Node(fit, sizeKm, 4 * FewProbes).Effect, detailed = nodes[1].Effect;
            nodes = [.. nodes.Select((node, n) => n == 1 ? node : (node.Curvature, [.. node.Effect.Select((column, k) => column.Select((value, i) => value - coarse[k][i] + detailed[k][i]).ToArray())]))];
            fit = fit.With(Less(measured, detailed)).Settle(3);
            nodes = [(nodes[0].Curvature / 4, Between(nodes, nodes[0].Curvature / 4)), .. nodes, (nodes[2].Curvature * 2, Between(nodes, nodes[2].Curvature * 2))];
            var profile = Profile(fit, measured, nodes);
            var best = profile.MinBy(point => point.Chi2);
            int first = profile.FindIndex(point => point.Chi2 < best.Chi2 + TwoSided), last = profile.FindLastIndex(point => point.Chi2 < best.Chi2 + TwoSided);
            size = new(
                SizeKm(best.Curvature),
                last == profile.Count - 1 ? null : SizeKm(profile[last + 1].Curvature),
                first == 0 ? null : SizeKm(profile[first - 1].Curvature));
            fit = fit.With(Less(measured, Between(nodes, best.Curvature))).Settle(2);
            if (Math.Abs(Math.Log(SizeKm(best.Curvature) / sizeKm)) < 0.06)
            {
                break;
            }

            sizeKm = SizeKm(best.Curvature);
        }

        return (size, fit);
    }
}
