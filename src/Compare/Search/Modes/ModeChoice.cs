using IonoHil.Core.Numerics;

namespace IonoHil.Compare.Search.Modes;

/// <summary>One way to share the echoes of one frequency between the modes.</summary>
/// <param name="Shares">The x wave's share in each echo: 0 for o, 1 for x, and between for a merged one.</param>
/// <param name="ResidualsKm">Each echo's height over the one that is predicted for it.</param>
/// <param name="ApartKm">The x wave's predicted height over the o wave's.</param>
/// <param name="StepKm">How far a residual may differ from the one before it.</param>
/// <param name="Surprise">−2 ln of the chance that just these waves are heard.</param>
/// <param name="Misfit">−2 ln of the density of its residuals, taken alone.</param>
internal sealed record ModeChoice(
    double[] Shares, double[] ResidualsKm, double ApartKm, double StepKm, double Surprise, double Misfit)
{
    /// <summary>About once in twenty steps one trace ends just where the other begins.</summary>
    private const double HandoverDeviance = 6;

    public bool IsMerged => Shares[0] is > 0 and < 1;

    /// <summary>The likeliest choice for each frequency in turn, and their deviance (Viterbi 1967).</summary>
    public static (ModeChoice[] Choices, double Deviance) Likeliest(ModeChoice[][] options)
    {
        double[] sums = [0];
        int[][] from = new int[options.Length][];
        for (int k = 0; k < options.Length; k++)
        {
            var best = Array.ConvertAll(options[k], own => sums
                .Select((sum, j) => (Sum: sum + own.Surprise + own.Misfit + (k == 0 ? 0 : own.After(options[k - 1][j])), j))
                .Min());
            (sums, from[k]) = (Array.ConvertAll(best, one => one.Sum), Array.ConvertAll(best, one => one.j));
        }

        var choices = new ModeChoice[options.Length];
        for (int k = options.Length - 1, at = Array.IndexOf(sums, sums.Min()); k >= 0; at = from[k--][at])
        {
            choices[k] = options[k][at];
        }

        return (choices, sums.Min());
    }

    public static bool AreSame(ModeChoice[] a, ModeChoice[] b) =>
        a.Select(one => one.Shares[0]).SequenceEqual(b.Select(one => one.Shares[0]));

    public ModeChoice Turned() =>
        this with { Shares = [.. Shares.Select(share => 1 - share)], ResidualsKm = new double[Shares.Length] };

    /// <summary>A prediction may be a few km off, but smoothly so: traces change places only where they touch.</summary>
    private double After(ModeChoice before)
    {
        double sum = 0;
        int links = 0;
        for (int i = 0; i < Shares.Length; i++)
        {
            for (int j = 0; j < before.Shares.Length; j++)
            {
                if (Math.Abs(Shares[i] - before.Shares[j]) < 1)
                {
                    (sum, links) = (sum + Robust.Loss((ResidualsKm[i] - before.ResidualsKm[j]) / StepKm), links + 1);
                }
            }
        }

        return links == 0 ? HandoverDeviance : sum;
    }
}
