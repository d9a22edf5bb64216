using IonoHil.Core;

namespace IonoHil.Compare;

/// <summary>Both modes' virtual heights in a sky, at the frequencies of some echoes.</summary>
internal sealed class ModelCurves
{
    /// <summary>Stands for the distance to a curve that is not there.</summary>
    private const double FarthestKm = 1500;

    private readonly Dictionary<(double FrequencyMhz, WaveMode Mode), double> heightsKm;

    public ModelCurves(IEnumerable<double> frequenciesMhz, Sky sky, GeomagneticField field)
    {
        static Echo Slot(double frequencyMhz, WaveMode mode) => new(frequencyMhz, mode, null, null);
        Observations slots = new(frequenciesMhz.Distinct().SelectMany(_ => WaveModes.Both, Slot), field);
        double[] predictedKm = new Prediction(sky, slots).Values[Observable.Height];
        heightsKm = slots.Rows.ToDictionary(i => (slots.FrequenciesMhz[i], slots.Modes[i]), i => predictedKm[i]);
    }

    /// <summary>NaN where the sky gives no echo.</summary>
    public double HeightKm(double frequencyMhz, WaveMode mode) => heightsKm[(frequencyMhz, mode)];

    public double DistanceKm(Echo echo, WaveMode mode) =>
        double.MinNumber(Math.Abs(echo.VirtualHeightKm - HeightKm(echo.FrequencyMhz, mode) ?? double.NaN), FarthestKm);
}
