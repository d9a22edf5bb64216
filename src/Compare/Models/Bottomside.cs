using System.Runtime.CompilerServices;
using IonoHil.Core.Numerics;
using MathNet.Numerics.RootFinding;

namespace IonoHil.Compare.Models;

/// <summary>
/// A layer under its peak, as the depth of each level u = √ln(Nm/N). Its thickness, the depth gained per unit of u, is Chapman's
/// times exp(Σ c B(u)). In that form real profiles are nearly straight lines, and virtual heights are nearly linear in the c's.
/// </summary>
internal sealed class Bottomside
{
    /// <summary>Between the tabulated levels. The last has a ten-thousandth of the peak's density.</summary>
    private const double StepU = 0.05;
    private const int Nodes = 61;

    /// <summary>The B's after the first, which is u itself, are bells of this spacing and half-width.</summary>
    public const double SpacingU = 0.3;
    private const double BellU = 1.15 * SpacingU;

    /// <summary>The most B's. The last lies at a hundredth of the peak's density, and u itself counts no further.</summary>
    public const int MostTerms = 9;
    private const double DeepestU = 2;

    /// <summary>At each node and midway between: Chapman's thickness in scale heights, and each B.</summary>
    private static readonly double[] Chapman = [.. Levels().Select(ChapmanThickness)];
    private static readonly double[][] Basis =
        [.. Levels().Select(u => Enumerable.Range(0, MostTerms).Select(k => Term(k, u)).ToArray())];

    private readonly double[] thicknessesKm = new double[Chapman.Length], depthsKm = new double[Nodes];
    private readonly int terms;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Bottomside(double scaleKm, ReadOnlySpan<double> sizes)
    {
        terms = sizes.Length;
        for (int i = 0; i < thicknessesKm.Length; i++)
        {
            thicknessesKm[i] = scaleKm * Chapman[i] * Math.Exp(Dots.Of(sizes, Basis[i]));
        }

        Integrate(thicknessesKm, depthsKm);
    }

    /// <summary>The level that the B with this index is centred on.</summary>
    public static double CentreU(int term) => (term - 1) * SpacingU;

    /// <summary>Writes the level at each whole kilometre under the peak, and its change with depth.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Fill(double peakKm, Span<double> levels, Span<double> slopesPerKm)
    {
        for (int z = Math.Min((int)peakKm, levels.Length - 1), node = 0; z >= SkyProfile.BottomKm; z--)
        {
            double depthKm = peakKm - z;
            while (node < Nodes - 1 && depthsKm[node + 1] < depthKm)
            {
                node++;
            }

            if (node == Nodes - 1)
            {
                slopesPerKm[z] = 1 / thicknessesKm[^1];
                levels[z] = (node * StepU) + ((depthKm - depthsKm[node]) * slopesPerKm[z]);
                continue;
            }

            // A cubic Hermite piece.
            double spanKm = depthsKm[node + 1] - depthsKm[node], t = (depthKm - depthsKm[node]) / spanKm;
            double start = spanKm / thicknessesKm[2 * node], end = spanKm / thicknessesKm[(2 * node) + 2];
            double square = (3 * StepU) - (2 * start) - end, cube = start + end - (2 * StepU);
            levels[z] = (node * StepU) + (t * (start + (t * (square + (t * cube)))));
            slopesPerKm[z] = (start + (t * ((2 * square) + (3 * t * cube)))) / spanKm;
        }
    }

    /// <summary>For each c, how it deepens the level at each height, times a weight.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[][] Deepenings(double peakKm, double[] levels, double[] weights)
    {
        double[][] columns = new double[terms][];
        double[] ratesKm = new double[Chapman.Length], sumsKm = new double[Nodes];
        int end = Math.Min((int)peakKm + 1, levels.Length);
        for (int k = 0; k < terms; k++)
        {
            for (int i = 0; i < ratesKm.Length; i++)
            {
                ratesKm[i] = thicknessesKm[i] * Basis[i][k];
            }

            Integrate(ratesKm, sumsKm);
            double[] column = columns[k] = new double[end];
            for (int z = SkyProfile.BottomKm; z < end; z++)
            {
                int node = Math.Min((int)(levels[z] / StepU), Nodes - 2);
                double t = Math.Min((levels[z] / StepU) - node, 1);
                double bendKm = (ratesKm[(2 * node) + 2] - ratesKm[2 * node]) * (StepU / 2);
                column[z] = weights[z] * (sumsKm[node] + (t * (sumsKm[node + 1] - sumsKm[node] - ((1 - t) * bendKm))));
            }
        }

        return columns;
    }

    /// <summary>From the peak to each node, by Simpson's rule.</summary>
    private static void Integrate(double[] rates, double[] sums)
    {
        for (int i = 1; i < Nodes; i++)
        {
            sums[i] = sums[i - 1] + (StepU / 6 * (rates[(2 * i) - 2] + (4 * rates[(2 * i) - 1]) + rates[2 * i]));
        }
    }

    private static IEnumerable<double> Levels() => Enumerable.Range(0, (2 * Nodes) - 1).Select(i => i * StepU / 2);

    /// <summary>dθ/du, where u² = (e^θ − 1 − θ)/2 and θ is the depth in scale heights.</summary>
    private static double ChapmanThickness(double u) =>
        u == 0 ? 2 : 4 * u / (Math.Exp(Brent.FindRoot(theta => Math.Exp(theta) - 1 - theta - (2 * u * u), 0, 5, 1e-13)) - 1);

    /// <summary>Each is zero at the peak, so that the scale height is that of the peak.</summary>
    private static double Term(int k, double u)
    {
        double Bell(double at) => Math.Exp(-Math.Pow((at - CentreU(k)) / BellU, 2));
        return k == 0 ? Math.Min(u, DeepestU) : Bell(u) - Bell(0);
    }
}
