namespace IonoHil.Compare.Models;

/// <summary>Where a sky's background comes from.</summary>
internal enum Origin
{
    /// <summary>From the echoes and the priors alone.</summary>
    Fitted,

    /// <summary>From an earlier quiet sounding, with drift.</summary>
    Earlier,

    /// <summary>From the user, exactly as given.</summary>
    Held,

    /// <summary>From the user, but free to give way: the rival that tests whether it holds.</summary>
    Loosened,
}

internal static class Origins
{
    /// <summary>Whether the user gave the background.</summary>
    public static bool IsGiven(this Origin origin) => origin is Origin.Held or Origin.Loosened;
}
