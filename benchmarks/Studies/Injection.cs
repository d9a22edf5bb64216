using IonoHil.Compare;
using IonoHil.Core;
using IonoHil.Sim;
using IonoHil.Sim.Layered;

namespace IonoHil.Benchmarks.Studies;

/// <summary>A known disturbance in a real sky: its predicted effect, added to the measured heights of a quiet sounding.</summary>
internal static class Injection
{
    public static Trial Run(Comparison quiet, double share, double heightKm, double halfWidthKm)
    {
        IonosphereModel background = quiet.Model ?? throw new ArgumentException("The sounding has no fit.", nameof(quiet));
        Disturbance added = new(share * background.DensityCm3(heightKm), heightKm, halfWidthKm);
        IonosphereModel truth = background with { Disturbances = [added] };
        LayeredSimulator before = new(background), after = new(truth);
        double? MovedKm(FitPoint point) => point.VirtualHeightKm
            + after.Echo(point.FrequencyMhz, point.Mode)?.VirtualHeightKm
            - before.Echo(point.FrequencyMhz, point.Mode)?.VirtualHeightKm;
        Echo[] echoes = [.. quiet.Points.Select(point => new Echo(point.FrequencyMhz, point.Mode, null, MovedKm(point)))];
        return new(0, truth, Comparator.Compare(new() { Echoes = echoes }, background.Field), 0);
    }
}
