using IonoHil.Core.Numerics;

namespace IonoHil.Compare.Models.Moving;

/// <summary>
/// What stays or slowly drifts at each frequency: gain, antenna pattern, absorption, a standing tilt, and the Doppler shift of
/// the background's own rise. It is taken out of measurement and prediction alike, so none of it needs a model.
/// </summary>
internal sealed class Trend(TimedEcho[] echoes)
{
    /// <summary>Within a band this wide and one mode, the trend is a plane in frequency and time.</summary>
    private const double BandMhz = 0.3;

    private const int Terms = 3, FewestInBand = 2 * Terms;

    private readonly int[][] bands =
    [
        .. Enumerable.Range(0, echoes.Length).GroupBy(i => (echoes[i].Mode, (int)(echoes[i].Echo.FrequencyMhz / BandMhz)))
            .Select(band => band.ToArray()),
    ];

    /// <summary>NaN stays NaN, and so becomes a band with too few values.</summary>
    public double[] Removed(double[] values)
    {
        double[] rest = new double[values.Length];
        Array.Fill(rest, double.NaN);
        foreach (int[] known in bands.Select(band => Array.FindAll(band, i => double.IsFinite(values[i])))
            .Where(band => band.Length >= FewestInBand))
        {
            double[] Row(int i) => [1, echoes[i].Echo.FrequencyMhz - echoes[known[0]].Echo.FrequencyMhz, echoes[i].TimeS / 3600];

            // The small ridge serves a band of one frequency.
            double[] matrix = [0, 0, 0, 0, 1e-9, 0, 0, 0, 1e-9], right = new double[Terms];
            double[][] rows = Array.ConvertAll(known, Row);
            for (int k = 0; k < known.Length; k++)
            {
                for (int j = 0; j < Terms * Terms; j++)
                {
                    matrix[j] += rows[k][j / Terms] * rows[k][j % Terms];
                    right[j % Terms] += j < Terms ? rows[k][j] * values[known[k]] : 0;
                }
            }

            double[] plane = new Cholesky(matrix, Terms).Solve(right);
            for (int k = 0; k < known.Length; k++)
            {
                rest[known[k]] = values[known[k]] - Dots.Of(plane, rows[k]);
            }
        }

        return rest;
    }
}
