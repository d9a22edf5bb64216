namespace IonoHil.Compare;

/// <summary>What a significant Gaussian in a fit amounts to.</summary>
internal enum Standing
{
    /// <summary>A disturbance whose size the data give.</summary>
    Sized,

    /// <summary>Too weak, too broad or too doubtful to be told from the structure of a quiet sky.</summary>
    Background,

    /// <summary>Something is there, but the echoes do not pin it down.</summary>
    Unresolved,
}
