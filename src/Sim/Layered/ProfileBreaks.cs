namespace IonoHil.Sim.Layered;

/// <summary>Cuts a profile into stretches so smooth that no thin layer falls between the nodes of a Gauss rule.</summary>
internal static class ProfileBreaks
{
    /// <summary>The cuts, rising: every peak, and more until the rule gets each stretch's electron content right.</summary>
    public static double[] Of(DensityGrid grid, double toleranceKm)
    {
        List<double> breaksKm = [];
        double highestCm3 = 0;

        void Divide(int first, int end)
        {
            double exact = 0, sampled = 0, half = (end - first) * grid.StepKm / 2, middle = (first * grid.StepKm) + half;
            double stretchHighestCm3 = highestCm3;
            for (int cell = first; cell < end; cell++)
            {
                exact += grid.CellContent(cell);
            }

            for (int k = 0; k < GaussKronrod.GaussCount; k++)
            {
                double density = grid.DensityCm3(middle + (half * GaussKronrod.Nodes[k]));
                sampled += half * GaussKronrod.GaussWeights[k] * density;
                stretchHighestCm3 = Math.Max(stretchHighestCm3, density);
            }

            // A wave that gets past the stretch reflects above the highest density so far, which sets the scale.
            if (end - first > 2 && Math.Abs(sampled - exact) > toleranceKm * Math.Max(stretchHighestCm3, 1))
            {
                Divide(first, (first + end) / 2);
                breaksKm.Add((first + end) / 2 * grid.StepKm);
                Divide((first + end) / 2, end);
            }
            else
            {
                highestCm3 = stretchHighestCm3;
            }
        }

        int from = (int)(grid.BottomKm / grid.StepKm);
        foreach (var (peakKm, _) in grid.Peaks)
        {
            int to = (int)(peakKm / grid.StepKm);
            Divide(from, to);
            breaksKm.Add(peakKm);
            from = to + 1;
        }

        return [.. breaksKm];
    }
}
