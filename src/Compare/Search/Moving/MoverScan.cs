using System.Numerics;
using System.Runtime.CompilerServices;
using IonoHil.Compare.Inference;
using IonoHil.Compare.Models;
using IonoHil.Compare.Models.Moving;
using IonoHil.Core.Numerics;
using IonoHil.Sim.Medium;

namespace IonoHil.Compare.Search.Moving;

/// <summary>A further mover, with the fall of χ² that it promises and the step of the other unknowns that goes with it.</summary>
internal sealed record Proposal(Mover Mover, double[] Values, double Gain, double[] Step);

/// <summary>A matched filter for a further mover, by the linear effect of what it does above the sounder.</summary>
internal sealed class MoverScan(MovingFit fit)
{
    private const double Probe = 0.01;

    private readonly double[][] kernels = fit.Prediction.Kernels;
    private readonly LinearPosterior posterior = fit.Posterior;
    private readonly Misfit misfit = fit.Misfits[Observable.Height];

    /// <summary>The best wave, or the best front or blob of each sign. None if it has no trials in so short a window.</summary>
    public IEnumerable<Proposal> Best(Mover mover) => Concurrent.Each(mover.Trials(), values => Weighed(mover, values))
        .GroupBy(one => mover.Strengths == 1 && one.Values[0] < 0).Select(sign => sign.MaxBy(one => one.Gain)!);

    /// <summary>
    /// The Schur complement of the strengths: what the data say of them that the other unknowns cannot take up.
    /// </summary>
    private Proposal Weighed(Mover mover, double[] values)
    {
        int size = mover.Strengths;
        double[][] columns = [.. Enumerable.Range(0, size).Select(k => Whitened(mover, values, k))];
        double[][] couplings = Array.ConvertAll(columns, fit.Equations[Observable.Height]!.Project);
        double[][] yields = Array.ConvertAll(couplings, coupling => posterior.Precision.Solve(coupling));
        double[] matrix = new double[size * size], pulls = new double[size];
        for (int i = 0; i < size; i++)
        {
            pulls[i] = Dots.Of(columns[i], misfit.Whitened) - Dots.Of(couplings[i], posterior.Step);
            for (int j = 0; j <= i; j++)
            {
                matrix[(i * size) + j] = Dots.Of(columns[i], columns[j]) - Dots.Of(couplings[i], yields[j])
                    + (i == j ? Math.Pow(mover.Parameters[i].Sigma, -2) : 0);
            }
        }

        double[] strengths = new Cholesky(matrix, size).Solve(pulls);
        double[] step = [.. posterior.Step.Select((move, k) => move - yields.Select((own, i) => strengths[i] * own[k]).Sum())];
        return new(mover, [.. strengths, .. values[size..]], Dots.Of(strengths, pulls), step);
    }

    /// <summary>The whitened effect on the heights of a unit of one strength.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double[] Whitened(Mover mover, double[] values, int strength)
    {
        IMediumPart part = mover.Part([.. values.Select((value, k) => k == strength ? Probe : value)]);
        TimedEcho[] echoes = fit.Prediction.Data.Echoes;
        int heights = fit.Prediction.Sky.Background.Heights, first = (int)((mover.Stage.FootKm - 40) / DriftingBackground.StepKm);
        double[] column = new double[echoes.Length], changeCm3 = new double[heights + Vector<double>.Count];
        for (int i = 0; i < echoes.Length; i++)
        {
            if (i == 0 || echoes[i].Frame != echoes[i - 1].Frame)
            {
                double[] backgroundCm3 = fit.Prediction.BackgroundOf(echoes[i].Frame).DensitiesCm3;
                for (int z = first; z + Vector<double>.Count <= heights - 24; z += Vector<double>.Count)
                {
                    Jet term = default;
                    part.AddTo(new(default, default, DriftingBackground.StepKm * Vector.CreateSequence<double>(z, 1)),
                        new(echoes[i].TimeS), ref term);
                    ((part.IsRelative ? new Vector<double>(backgroundCm3, z) * term.Value : term.Value) / Probe)
                        .CopyTo(changeCm3, z);
                }
            }

            column[i] = kernels[i] is { } kernel ? Dots.Of(kernel.AsSpan(first), changeCm3.AsSpan(first)) : 0;
        }

        misfit.Whitener.Apply(column, column);
        return column;
    }
}
