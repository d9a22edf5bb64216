using System.Runtime.CompilerServices;
using IonoHil.Core.Numerics;

namespace IonoHil.Compare.Inference;

/// <summary>One channel's least-squares problem, linearised about a fit and whitened.</summary>
internal sealed class NormalEquations
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public NormalEquations(double[][] jacobian, double[] residuals, Whitener whitener)
    {
        int size = jacobian.Length;
        (Columns, Matrix) = (new double[size][], new double[size * size]);
        int[] starts = new int[size];
        for (int i = 0; i < size; i++)
        {
            whitener.Apply(jacobian[i], Columns[i] = new double[residuals.Length]);

            // A local term leaves the samples before it alone, so columns begin with many zeros.
            starts[i] = Columns[i].AsSpan().IndexOfAnyExcept(0.0) is var first and >= 0 ? first : residuals.Length;
            for (int j = 0; j <= i; j++)
            {
                int start = Math.Max(starts[i], starts[j]);
                Matrix[(i * size) + j] = Cholesky.Dot(Columns[i].AsSpan(start), Columns[j].AsSpan(start));
            }
        }

        double[] whitened = new double[residuals.Length];
        whitener.Apply(residuals, whitened);
        (Gradient, Squares) = (Project(whitened), Cholesky.Dot(whitened, whitened));
    }

    /// <summary>The whitened Jacobian J.</summary>
    public double[][] Columns { get; }

    /// <summary>The lower triangle of JᵀJ.</summary>
    public double[] Matrix { get; }

    /// <summary>Jᵀr.</summary>
    public double[] Gradient { get; }

    /// <summary>rᵀr.</summary>
    public double Squares { get; }

    public double[] Project(double[] whitened)
    {
        double[] projection = new double[Columns.Length];
        for (int i = 0; i < projection.Length; i++)
        {
            projection[i] = Cholesky.Dot(Columns[i], whitened);
        }

        return projection;
    }
}
