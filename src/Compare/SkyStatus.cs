namespace IonoHil.Compare;

/// <summary>What a sounding says about the sky.</summary>
public enum SkyStatus
{
    /// <summary>There is no trace to fit.</summary>
    NoEcho,

    /// <summary>The background alone explains the data.</summary>
    Quiet,

    /// <summary>The sky is disturbed. Sizes are given only where the model fits.</summary>
    Disturbed,

    /// <summary>The data cannot tell: too few echoes, or a model that does not fit them.</summary>
    Undetermined,
}
