using IonoHil.Core;
using IonoHil.Scaling.Values;

namespace IonoHil.Scaling.Profiles;

/// <summary>One level of a profile.</summary>
/// <param name="PlasmaMhz">Its plasma frequency.</param>
/// <param name="HeightKm">Its true height.</param>
/// <param name="ErrorKm">Half the width of that height's 95% interval.</param>
/// <param name="IsSeen">Echoes came from between the level below and this one.</param>
internal readonly record struct ProfileLevel(double PlasmaMhz, double HeightKm, double ErrorKm, bool IsSeen);

/// <summary>The density at one height, with its 95% band.</summary>
internal readonly record struct ProfileRow(double HeightKm, double DensityCm3, double LowCm3, double HighCm3, bool IsSeen);

/// <summary>The electron density against true height, up to the F2 peak or the last echo.</summary>
/// <param name="Levels">Rising in height.</param>
/// <param name="HmF2Km">Absent unless foF2 has a value.</param>
/// <param name="DensityError">The share by which the density at the top may be off.</param>
internal sealed record HeightProfile(IReadOnlyList<ProfileLevel> Levels, Characteristic HmF2Km, double DensityError)
{
    /// <summary>A valley, which no echo comes from, may hold as little as this share of the density below it.</summary>
    private const double DeepestValley = 0.3;

    /// <summary>At every whole multiple of a step, and at the top.</summary>
    public IEnumerable<ProfileRow> Rows(double stepKm)
    {
        int first = (int)Math.Ceiling(Levels[0].HeightKm / stepKm), end = (int)Math.Ceiling((Levels[^1].HeightKm - 0.1) / stepKm);
        foreach (double heightKm in Enumerable.Range(first, Math.Max(end - first, 0)).Select(i => i * stepKm)
            .Append(Levels[^1].HeightKm))
        {
            bool isSeen = Levels[Upper(heightKm, 0)].IsSeen, isInValley = !isSeen
                && Levels.Any(level => level.IsSeen && level.HeightKm > heightKm);
            double densityCm3 = DensityCm3(heightKm, 0), shareOfTop = densityCm3 / Plasma.DensityCm3(Levels[^1].PlasmaMhz);
            double error = DensityError * Math.Pow(shareOfTop, 8);
            yield return new(
                heightKm,
                densityCm3,
                Math.Min(DensityCm3(heightKm, 1), densityCm3 * (isInValley ? DeepestValley : 1 - error)),
                Math.Max(DensityCm3(heightKm, -1), densityCm3 * (1 + error)),
                isSeen);
        }
    }

    /// <summary>The first level at or above a height, with every level moved by a multiple of its error.</summary>
    private int Upper(double heightKm, int errors)
    {
        int upper = 1;
        while (upper < Levels.Count - 1 && Levels[upper].HeightKm + (errors * Levels[upper].ErrorKm) < heightKm)
        {
            upper++;
        }

        return upper;
    }

    private double DensityCm3(double heightKm, int errors)
    {
        int upper = Upper(heightKm, errors);
        var (below, above) = (Levels[upper - 1], Levels[upper]);
        var (belowKm, aboveKm) = (below.HeightKm + (errors * below.ErrorKm), above.HeightKm + (errors * above.ErrorKm));
        double share = aboveKm > belowKm ? Math.Clamp((heightKm - belowKm) / (aboveKm - belowKm), 0, 1) : 1;
        return double.Lerp(Plasma.DensityCm3(below.PlasmaMhz), Plasma.DensityCm3(above.PlasmaMhz), share);
    }
}
