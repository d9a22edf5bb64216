namespace IonoHil.Compare.Inference;

/// <summary>
/// The values among which the shape of a <see cref="Noise"/> is sought. Finer steps change no evidence by much.
/// </summary>
internal static class Ladders
{
    public static double[] Ratios { get; } = [0, 0.2, 0.35, 0.6, 1, 1.6, 2.5, 4, 6.5, 10];

    public static double[] Reaches { get; } = [0.04, 0.1, 0.3, 0.8, 2];

    public static double[] SteepSlopes { get; } = [40, 100, 300, 1000, 3000];

    public static double[] RoughFactors { get; } = [1, 1.8, 3.5, 7];

    public static double Next(double[] ladder, double value, int rungs) =>
        ladder[Math.Clamp(Array.IndexOf(ladder, value) + rungs, 0, ladder.Length - 1)];

    public static Noise Nearest(Noise noise) => noise with
    {
        Ratio = Nearest(Ratios, noise.Ratio),
        Reach = Nearest(Reaches, noise.Reach),
        SteepSlope = Nearest(SteepSlopes, noise.SteepSlope),
    };

    private static double Nearest(double[] ladder, double value) => ladder.MinBy(rung => Math.Abs(rung - value));
}
