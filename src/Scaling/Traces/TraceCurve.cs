using IonoHil.Core;
using IonoHil.Core.Numerics;

namespace IonoHil.Scaling.Traces;

/// <summary>One mode's echoes, rising in frequency, with single outliers smoothed away.</summary>
internal sealed class TraceCurve
{
    public TraceCurve(Echo[] echoes, double stepKm)
    {
        Echoes = echoes;
        double[] rawKm = [.. echoes.Select(echo => echo.VirtualHeightKm.GetValueOrDefault())];
        NoiseKm = double.MaxNumber(Robust.Scatter(rawKm), stepKm / Math.Sqrt(12));

        // A running median leaves a rising or a falling stretch as it is.
        int reach = Math.Clamp(echoes.Length / 40, 1, 3);
        HeightsKm = [.. rawKm.Select((_, i) => Math.Min(reach, Math.Min(i, rawKm.Length - 1 - i)) is var half && half > 0
            ? Robust.Median(rawKm[(i - half)..(i + half + 1)])
            : rawKm[i])];
    }

    public Echo[] Echoes { get; }

    public double[] HeightsKm { get; }

    public double NoiseKm { get; }

    /// <summary>
    /// The tops of the trace that it rises to and falls from by at least so much, and by more than its noise could, with the
    /// lesser of the two for each. A wave slows so near the peak of a layer that it then passes.
    /// </summary>
    public List<(int Index, double ProminenceKm)> Cusps(double leastKm)
    {
        const double NoiseSigmas = 4;
        leastKm = Math.Max(leastKm, NoiseSigmas * NoiseKm);
        List<(int, double)> cusps = [];
        for (int i = 1; i < HeightsKm.Length - 1; i++)
        {
            if (HeightsKm[i] > HeightsKm[i - 1] && Math.Min(Fall(i, -1), Fall(i, 1)) is var prominenceKm
                && prominenceKm >= leastKm)
            {
                cusps.Add((Top(i), prominenceKm));
            }
        }

        return cusps;
    }

    /// <summary>How far the trace falls on one side before it rises above this echo.</summary>
    private double Fall(int top, int direction)
    {
        double lowestKm = HeightsKm[top];
        for (int i = top + direction; i >= 0 && i < HeightsKm.Length && HeightsKm[i] <= HeightsKm[top]; i += direction)
        {
            lowestKm = Math.Min(lowestKm, HeightsKm[i]);
        }

        return HeightsKm[top] - lowestKm;
    }

    /// <summary>The median flattens a sharp top, whose own echo is then a neighbour.</summary>
    private int Top(int near) => Enumerable.Range(near, Math.Min(4, Echoes.Length - near)).MaxBy(i => Echoes[i].VirtualHeightKm);
}
