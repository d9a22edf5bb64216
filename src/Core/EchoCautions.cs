namespace IonoHil.Core;

/// <summary>Reasons to trust an echo less. The comparator leaves out the amplitude of an echo that has any.</summary>
[Flags]
public enum EchoCautions
{
    /// <summary>Nothing known against it.</summary>
    None = 0,

    /// <summary>The receiver clipped.</summary>
    Clipped = 1,

    /// <summary>So much interference was blanked that the amplitude may be off.</summary>
    Interference = 2,

    /// <summary>Samples were lost nearby.</summary>
    Gap = 4,

    /// <summary>The transmitter was muted nearby.</summary>
    Muted = 8,

    /// <summary>The echo is spread in delay, at a cusp or in spread F, so part of its power may be missed.</summary>
    Spread = 16,

    /// <summary>It overlaps the other mode and could not be separated from it.</summary>
    Blended = 32,
}
