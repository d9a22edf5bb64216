using System.Text.RegularExpressions;
using IonoHil.Core;
using IonoHil.Formats.Backgrounds;
using IonoHil.Formats.Models;
using IonoHil.Formats.Text;
using IonoHil.Sim;

namespace IonoHil.Formats.Soundings.Sao;

/// <summary>Scaled traces, characteristics and profiles in the Standard Archiving Output format, version 4.</summary>
internal static partial class SaoReader
{
    private const int Constants = 1, Description = 2, TimeStamp = 3, Characteristics = 4, DopplerTable = 6, OrdinaryF2Heights = 7;
    private const int ProfileHeights = 51, ProfilePlasmaFrequencies = 52, ProfileDensities = 53;
    private const int FoF2 = 1, Muf3000 = 4, FoE = 9, HF = 11, HmF2 = 32; // Places among the characteristics.

    /// <summary>
    /// The amplitude of a frequency that was not transmitted. Zero is that of a point that the scaler filled in.
    /// </summary>
    private const double NotTransmitted = 200;

    /// <summary>After a bad record, reading goes on at the next index.</summary>
    public static IEnumerable<SoundingRecord> Read(string text, string path) =>
        SaoRecord.Split(text, path).Select(record => SoundingRecord.OrFault(() => Read(record())));

    /// <summary>Null unless the two lists match.</summary>
    public static Lazy<TabulatedProfile?>? Profile(double[] heightsKm, double[] plasmaMhz) =>
        heightsKm.Length == 0 || heightsKm.Length != plasmaMhz.Length ? null : new(() => ProfileCleaner.FromInversion(
            heightsKm.Zip(plasmaMhz).Where(row => row is ( > 0 and <= ModelFile.MaxHeightKm, >= 0 and < 89))));

    private static SoundingRecord Read(SaoRecord record)
    {
        double[] constants = record.Numbers(Constants), scaled = record.Numbers(Characteristics);
        double? Constant(int number) => number <= constants.Length ? constants[number - 1] : null;
        double? Characteristic(int number) => Measured(scaled, number - 1);
        string stamp = record.Text(TimeStamp), description = record.Text(Description);
        Match name = StationName().Match(description) is { Success: true } named ? named : StationCode().Match(description);
        Sounding sounding = new()
        {
            Echoes = [.. SaoTraceGroups.All.SelectMany(trace => ReadTrace(record, trace))],

            // Two letters, the year, the day of the year, and then month to second.
            Time = stamp.Length >= 19 ? Header.Time(stamp[2..6] + stamp[9..19], "yyyyMMddHHmmss") : null,
            Site = Header.Site(Constant(3), Constant(4)),
            HeaderField = Header.Field(Constant(1), Constant(2)),
            StationName = Header.Name(name.Groups[1].Value),
        };
        return new(sounding, "SAO 4")
        {
            Scaled = new(Characteristic(FoF2), Characteristic(HmF2), Characteristic(FoE), record.Count(OrdinaryF2Heights))
            {
                Muf3000Mhz = Characteristic(Muf3000),
                HFKm = Characteristic(HF),
            },
            UrsiCode = Header.Name(StationCode().Match(description).Groups[1].Value),
            StoredProfile = ReadProfile(record),
        };
    }

    private static IEnumerable<Echo> ReadTrace(SaoRecord record, SaoTraceGroups trace)
    {
        double[] heightsKm = record.Numbers(trace.Heights), frequenciesMhz = record.Numbers(trace.Frequencies);
        double[] amplitudesDb = record.Numbers(trace.Amplitudes);
        if (heightsKm.Length != frequenciesMhz.Length || (amplitudesDb.Length > 0 && amplitudesDb.Length != heightsKm.Length))
        {
            throw record.GroupError(
                trace.Heights,
                $"a trace has {heightsKm.Length} heights, {amplitudesDb.Length} amplitudes "
                    + $"and {frequenciesMhz.Length} frequencies.");
        }

        double[] shiftsHz = record.Numbers(DopplerTable);
        string dopplerNumbers = record.Characters(trace.Dopplers);
        for (int i = 0; i < heightsKm.Length; i++)
        {
            double? amplitudeDb = Measured(amplitudesDb, i) is < NotTransmitted and { } level ? level : null;
            int number = dopplerNumbers.ElementAtOrDefault(i) - '0';
            if (Measured(frequenciesMhz, i) is { } frequencyMhz && (Measured(heightsKm, i) ?? amplitudeDb) is not null)
            {
                yield return new(frequencyMhz, trace.Mode, amplitudeDb, Measured(heightsKm, i))
                {
                    Layer = trace.Layer,
                    DopplerHz = number >= 0 && number < Math.Min(shiftsHz.Length, 8) ? shiftsHz[number] : null,
                };
            }
        }
    }

    private static Lazy<TabulatedProfile?>? ReadProfile(SaoRecord record)
    {
        // The plasma frequencies carry a digit more than the densities.
        double[] heightsKm = record.Numbers(ProfileHeights);
        double[] plasmaMhz = record.Count(ProfilePlasmaFrequencies) > 0
            ? record.Numbers(ProfilePlasmaFrequencies)
            : [.. record.Numbers(ProfileDensities).Select(Plasma.FrequencyMhz)];
        return Profile(heightsKm, plasmaMhz);
    }

    /// <summary>Null for the codes that mean no value: 9999, 999.9 and, from some scalers, 0.</summary>
    private static double? Measured(double[] values, int index) =>
        index < values.Length && values[index] is > 0 and < 9999 and not 999.9 ? values[index] : null;

    [GeneratedRegex(@"\bNAME +([^,|]+)")]
    private static partial Regex StationName();

    [GeneratedRegex(@"/([A-Z0-9_]{5})\b")]
    private static partial Regex StationCode();
}
