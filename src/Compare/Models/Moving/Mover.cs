using IonoHil.Compare.Inference;
using IonoHil.Sim.Medium;

namespace IonoHil.Compare.Models.Moving;

internal enum MoverKind
{
    Wave,
    Front,
    Blob,
}

/// <summary>What a size rests on, and so when the data cannot tell it.</summary>
[Flags]
internal enum Needs
{
    Nothing = 0,

    /// <summary>Echoes from a range of heights.</summary>
    Heights = 1,

    /// <summary>Both modes, or directions of arrival.</summary>
    Baseline = 2,

    /// <summary>Soundings close enough in time to follow it.</summary>
    Motion = 4,
}

/// <summary>One quantity of a mover, under its key in a model file.</summary>
internal readonly record struct Size(string Key, double Value, Needs Needs)
{
    /// <summary>
    /// What real disturbances add to its standard deviation by not being of this shape: a share, or degrees of an angle.
    /// </summary>
    public double Doubt { get; init; }

    /// <summary>It is a scale that has no upper end where the disturbance is flat.</summary>
    public bool IsOpenEnded { get; init; }

    public bool IsAngle => Key is "azimuth_deg" or "phase_deg";
}

/// <summary>
/// A hypothesis about something that moves. Its unknowns are those that the echoes show most directly, so that their posterior is
/// nearly Gaussian. The first <see cref="Strengths"/> of them are linear.
/// </summary>
/// <param name="Stage">Places its priors.</param>
internal abstract record Mover(Stage Stage)
{
    /// <summary>1 east of the magnetic meridian and −1 west of it. Only directions of arrival tell the two apart.</summary>
    public int Side { get; init; } = 1;

    public abstract MoverKind Kind { get; }

    public abstract Parameter[] Parameters { get; }

    public virtual int Strengths => 1;

    public abstract IMediumPart Part(double[] values);

    /// <summary>Values of the vertical and temporal unknowns to scan, with no strength and as flat as it may be.</summary>
    public abstract IEnumerable<double[]> Trials();

    /// <summary>The same with horizontal structures that a fit cannot reach from one another.</summary>
    public abstract IEnumerable<double[]> Headings(double[] values);

    /// <summary>Values at random among those that could fold the top of one sounding's trace; null if none are tried.</summary>
    public virtual double[]? Folding(Random random) => null;

    /// <summary>Its sizes, placed for the window's first sounding.</summary>
    public abstract Size[] Sizes(double[] values);

    /// <summary>Its largest share of the density above the sounder.</summary>
    public abstract double Share(double[] values);

    /// <summary>When it is over the sounder, from the middle of the window.</summary>
    public abstract (double FromS, double ToS) Passage(double[] values);

    protected static IEnumerable<double> Steps(double from, double to, double step) =>
        Enumerable.Range(0, (int)Math.Max((to - from) / step, 0) + 1).Select(i => from + (i * step));

    protected static double Between(Random random, double low, double high) => double.Lerp(low, high, random.NextDouble());

    protected static double[] With(double[] values, int first, params double[] own) =>
        [.. values[..first], .. own, .. values[(first + own.Length)..]];
}
