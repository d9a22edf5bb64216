namespace IonoHil.Driver.Search;

/// <summary>A straight line through peaks, by least squares. Times are in frames and frequencies in bins.</summary>
internal sealed class ChirpTrack(long firstFrame, double firstBin)
{
    private double sumT, sumF, sumTT, sumTF, sumFF;

    public long FirstFrame { get; } = firstFrame;

    public long LastFrame { get; private set; } = firstFrame;

    public int Count { get; private set; } = 1;

    public long Frames => LastFrame - FirstFrame;

    public double Slope => Count < 2 ? 0 : ((Count * sumTF) - (sumT * sumF)) / ((Count * sumTT) - (sumT * sumT));

    /// <summary>The root mean square of the peaks' distances from the line.</summary>
    public double Scatter =>
        Math.Sqrt(Math.Max(0, sumFF - (sumF * sumF / Count) - (Slope * (sumTF - (sumT * sumF / Count)))) / Count);

    public double BinAt(double frame) => firstBin + (sumF / Count) + (Slope * (frame - FirstFrame - (sumT / Count)));

    public void Add(long frame, double bin)
    {
        double t = frame - FirstFrame, f = bin - firstBin;
        (sumT, sumF, sumTT, sumTF, sumFF) = (sumT + t, sumF + f, sumTT + (t * t), sumTF + (t * f), sumFF + (f * f));
        (Count, LastFrame) = (Count + 1, frame);
    }
}
