namespace IonoHil.Driver.Dechirp;

/// <summary>Watches a channel's samples for clipping.</summary>
internal sealed class Rail
{
    private const float From = 0.99f, To = 1.001f;

    private bool isPassed;
    private long reached;

    /// <summary>The length of the stretches that reached full scale. Samples that ever pass it have no rail there.</summary>
    public long ClippedSamples => isPassed ? 0 : reached;

    /// <summary>Takes the largest values of a stretch.</summary>
    public void Add<T>(T peaks, int samples)
        where T : struct, ILanes<T>
    {
        isPassed |= T.Reaches(peaks, To);
        reached += T.Reaches(peaks, From) ? samples : 0;
    }
}
