using System.Text.Json.Serialization;
using IonoHil.Compare;
using IonoHil.Station.Archives;
using MathNet.Numerics.Distributions;

namespace IonoHil.Station.Tracking;

/// <summary>A disturbance followed through two soundings or more. As JSON it is an event of the API.</summary>
/// <param name="Id">Its first sounding, and its place in that one's report.</param>
/// <param name="StartUtc">The first sounding that shows it.</param>
/// <param name="EndUtc">The last so far.</param>
/// <param name="Detections">How many show it.</param>
/// <param name="PeakSounding">Where its density is furthest from zero; the first if none has a size.</param>
/// <param name="Peak">Its size there.</param>
internal sealed record SkyEvent(
    string Id, DateTimeOffset StartUtc, DateTimeOffset EndUtc, int Detections, SoundingId PeakSounding, DisturbanceSize? Peak)
{
    private const double NormalQuantile = 1.96, FinestKm = 0.01;

    /// <summary>The mean speed of its centre, positive upwards; null with fewer than three heights.</summary>
    [JsonPropertyName("vertical_speed_m_s")]
    public Estimate? VerticalSpeedMS { get; init; }

    /// <summary>The events among linked detections that are in order.</summary>
    public static IReadOnlyList<SkyEvent> From(IEnumerable<SkyDetection> detections) =>
    [
        .. from track in detections.GroupBy(detection => detection.Event!)
           where track.Count() > 1
           let peak = track.MaxBy(detection => Math.Abs(detection.Size?.DensityCm3.Value ?? 0))
           select new SkyEvent(track.Key, track.First().Time, track.Last().Time, track.Count(), peak.Sounding, peak.Size)
           {
               VerticalSpeedMS = Speed([.. track.Where(detection => detection.HeightKm is not null)]),
           },
    ];

    /// <summary>
    /// The slope of a line through the heights, weighted by their intervals. The heights share a background, so their errors
    /// do not average out: the slope's interval is what their intervals allow at worst, widened by the scatter about the line.
    /// </summary>
    private static Estimate? Speed(SkyDetection[] track)
    {
        if (track.Length < 3)
        {
            return null;
        }

        (double TimeS, double HeightKm, double Weight)[] points =
        [
            .. track.Select(one => (
                (one.Time - track[0].Time).TotalSeconds,
                one.HeightKm!.Value,
                Math.Pow(Math.Max(FinestKm, ErrorKm(one.Size!)), -2))),
        ];
        double weight = points.Sum(p => p.Weight);
        double meanS = points.Sum(p => p.Weight * p.TimeS) / weight, meanKm = points.Sum(p => p.Weight * p.HeightKm) / weight;
        double spread = points.Sum(p => p.Weight * Math.Pow(p.TimeS - meanS, 2));
        double slopeKmS = points.Sum(p => p.Weight * (p.TimeS - meanS) * (p.HeightKm - meanKm)) / spread;
        double misfit = points.Sum(p => p.Weight * Math.Pow(p.HeightKm - meanKm - (slopeKmS * (p.TimeS - meanS)), 2));
        int freedom = points.Length - 2;
        double reachKmS = double.Hypot(
            NormalQuantile * points.Sum(p => Math.Sqrt(p.Weight) * Math.Abs(p.TimeS - meanS)) / spread,
            StudentT.InvCDF(0, 1, freedom, 0.975) * Math.Sqrt(misfit / freedom / spread));
        static double InMS(double kmS) => Math.Round(1e3 * kmS, 3);
        return double.IsFinite(slopeKmS + reachKmS)
            ? new(InMS(slopeKmS), InMS(slopeKmS - reachKmS), InMS(slopeKmS + reachKmS))
            : null;
    }

    private static double ErrorKm(DisturbanceSize size) =>
        (size.HeightKm.High - size.HeightKm.Low) / (2 * NormalQuantile) ?? size.HalfWidthKm.Value ?? 10;
}
