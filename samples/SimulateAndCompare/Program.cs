// Simulates the echoes of a disturbed sky, adds noise, and recovers the disturbance.
using IonoHil.Compare;
using IonoHil.Core;
using IonoHil.Sim;

IonosphereModel quiet = IonosphereModel.Paper with { Disturbances = [] };
IonosphereModel sky = quiet with { Disturbances = [new Disturbance(DensityCm3: 60_000, HeightKm: 190, HalfWidthKm: 9)] };
double[] frequenciesMhz = [.. Enumerable.Range(0, 310).Select(step => 1.6 + (0.02 * step))];

Random random = new(1);
double Noise() => 3 * (random.NextDouble() - 0.5);
Sounding sounding = new()
{
    Echoes =
    [
        .. Simulator.Curves(sky, frequenciesMhz)
            .Where(echo => echo.AmplitudeDb > 0)
            .Select(echo => new Echo(echo.FrequencyMhz, echo.Mode, echo.AmplitudeDb + Noise(), echo.VirtualHeightKm + Noise())),
    ],
};

// Without a Background, that is fitted too.
Comparison result = Comparator.Compare(sounding, sky.Field, new CompareOptions { Background = quiet });

Console.WriteLine(result.Statement);
foreach (DisturbanceEstimate found in result.Disturbances)
{
    Estimate density = found.DensityCm3;
    Console.WriteLine($"{density.Value:F0} cm^-3 (95%: {density.Low:F0} to {density.High:F0}) at {found.HeightKm.Value:F1} km");
}

if (result.Residuals.MinBy(residual => residual.BackgroundAmplitudeDb ?? 0) is { } deepest)
{
    Console.WriteLine($"The deepest residual is {deepest.BackgroundAmplitudeDb:F1} dB, at {deepest.FrequencyMhz:F2} MHz");
}
