namespace IonoHil.Sim.Rays;

internal static class Crossing
{
    /// <summary>Where a function turns positive between two points (the Illinois method); the first, if it already has.</summary>
    public static double Find(Func<double, double> function, double before, double after)
    {
        double low = function(before), high = function(after), found = before, closeEnough = 1e-12 * (high - low);
        for (int i = 0, lastSide = 0; i < 60 && low < 0; i++)
        {
            found = ((before * high) - (after * low)) / (high - low);
            double value = function(found);
            if (!(Math.Abs(value) > closeEnough))
            {
                break;
            }

            if (value > 0)
            {
                (after, high, low, lastSide) = (found, value, lastSide > 0 ? low / 2 : low, 1);
            }
            else
            {
                (before, low, high, lastSide) = (found, value, lastSide < 0 ? high / 2 : high, -1);
            }
        }

        return found;
    }
}
