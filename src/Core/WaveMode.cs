namespace IonoHil.Core;

/// <summary>One of the two characteristic waves of a magnetised plasma.</summary>
public enum WaveMode
{
    /// <summary>The o wave, which reflects where the plasma frequency equals the wave's.</summary>
    Ordinary,

    /// <summary>The x wave, which reflects lower, at X = 1 − Y.</summary>
    Extraordinary,
}

internal static class WaveModes
{
    public static IReadOnlyList<WaveMode> Both { get; } = [WaveMode.Ordinary, WaveMode.Extraordinary];

    /// <summary>"o" or "x", as files and plots write it.</summary>
    public static string Letter(this WaveMode mode) => mode == WaveMode.Ordinary ? "o" : "x";

    public static WaveMode Other(this WaveMode mode) => mode == WaveMode.Ordinary ? WaveMode.Extraordinary : WaveMode.Ordinary;
}
