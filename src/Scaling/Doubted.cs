using IonoHil.Core;
using IonoHil.Scaling.Profiles;
using IonoHil.Scaling.Values;

namespace IonoHil.Scaling;

/// <summary>Widens or withholds what was scaled, by what the instrument and the path leave in doubt.</summary>
internal static class Doubted
{
    public static Characteristics Values(Characteristics read, SoundingDoubts doubts)
    {
        if (doubts.Flaws.HasFlag(SoundingFlaws.Oblique))
        {
            return new() { FoF2Mhz = Characteristic.Absent(Letter.Ambiguous) };
        }

        Characteristics values = new()
        {
            FoF2Mhz = read.FoF2Mhz.Widened(doubts.FrequencyMhz),
            FxIMhz = read.FxIMhz.Widened(doubts.FrequencyMhz),
            FminMhz = read.FminMhz.Widened(doubts.FrequencyMhz),
            HasSpreadF = read.HasSpreadF,
            IsCutOff = read.IsCutOff,
        };

        // Without heights, not even the layer is known. The top trace may be sporadic E, but a cusp is not.
        double share = doubts.FrequencyMhz / (read.FoF2Mhz.Shown ?? 1);
        return doubts.Flaws.HasFlag(SoundingFlaws.RelativeHeights)
            ? values with
            {
                FoF2Mhz = read.FoF2Mhz.Value is null ? Characteristic.Absent()
                : values.FoF2Mhz,
                FxIMhz = Characteristic.Absent()
            }
            : values with
            {
                FoF1Mhz = read.FoF1Mhz.Widened(doubts.FrequencyMhz),
                FoEMhz = read.FoEMhz.Widened(doubts.FrequencyMhz),
                FoEsMhz = read.FoEsMhz.Widened(doubts.FrequencyMhz),
                HFKm = read.HFKm.Widened(doubts.HeightKm),
                HF2Km = read.HF2Km.Widened(doubts.HeightKm),
                HEKm = read.HEKm.Widened(doubts.HeightKm),
                HEsKm = read.HEsKm.Widened(doubts.HeightKm),
                Muf3000Mhz = read.Muf3000Mhz.Widened((share + HeightShare(doubts)) * read.Muf3000Mhz.Shown ?? 0),
                M3000F2 = read.M3000F2.Widened(HeightShare(doubts) * read.M3000F2.Shown ?? 0),
            };
    }

    public static HeightProfile? Profile(HeightProfile? read, SoundingDoubts doubts) =>
        read is null || (doubts.Flaws & (SoundingFlaws.Oblique | SoundingFlaws.RelativeHeights)) != 0 ? null
            : new(
                [.. read.Levels.Select(level => level with { ErrorKm = level.ErrorKm + doubts.TrueHeightKm(level.PlasmaMhz) })],
                read.HmF2Km.Widened(doubts.TrueHeightKm(read.Levels[^1].PlasmaMhz)),
                read.DensityError + (2 * doubts.FrequencyMhz / read.Levels[^1].PlasmaMhz));

    /// <summary>The transmission factor goes as the height, of some 300 km, to the power −0.6.</summary>
    private static double HeightShare(SoundingDoubts doubts) => 0.6 * doubts.HeightKm / 300;
}
