namespace IonoHil.Station.Campaigns;

/// <summary>The waits between attempts: none, then 1 s, doubling up to a minute.</summary>
internal sealed class Backoff
{
    private const double LongestS = 60;

    private double nextS;

    public TimeSpan Next()
    {
        double waitS = nextS;
        nextS = Math.Clamp(2 * nextS, 1, LongestS);
        return TimeSpan.FromSeconds(waitS);
    }

    public void Reset() => nextS = 0;
}
