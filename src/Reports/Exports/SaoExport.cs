using System.Globalization;
using System.Text;
using IonoHil.Core;
using IonoHil.Formats.Soundings.Sao;
using IonoHil.Reports.Files;
using IonoHil.Scaling.Profiles;
using IonoHil.Scaling.Values;
using static System.FormattableString;

namespace IonoHil.Reports.Exports;

/// <summary>Writes a record of the Standard Archiving Output format, version 4.3.</summary>
internal static class SaoExport
{
    public const string FileName = "soundings.sao";

    private const int Groups = 80, Version43 = 5, CharacteristicCount = 49, DistancePlace = 24, HmF2Place = 32;

    /// <summary>An index entry has three digits.</summary>
    private const int MostElements = 999;

    private const double NoValue = 9999;

    public static string Record(ExportedSounding sounding)
    {
        string[][] groups = [.. Enumerable.Repeat<string[]>([], SaoRecord.Widths.Length)];
        void Put(int group, IEnumerable<double> values, string format) =>
            groups[group] = [.. values.Select(value => Field(value, format, SaoRecord.Widths[group]))];
        void PutText(int group, string text) => groups[group] = [.. text.Select(letter => letter.ToString())];
        Put(1, [sounding.Field.GyrofrequencyMhz, sounding.Field.DipDeg, sounding.Site.LatitudeDeg,
            sounding.EastLongitudeDeg], "F3");
        string name = string.Concat((sounding.StationName ?? "").Take(50)
            .Select(letter => letter is >= ' ' and <= '~' and not (',' or '|') ? letter : '?'));
        groups[2] = [$"IonoHil 000/{sounding.Code}, NAME {name}, IonoHil {Product.Release}".PadRight(
            SaoRecord.LineLength)];
        PutText(3, Invariant(
            $"AA{sounding.Time.UtcDateTime:yyyy}{sounding.Time.UtcDateTime.DayOfYear:000}{sounding.Time.UtcDateTime:MMddHHmmss}"));

        Characteristic[] values = [.. Enumerable.Repeat(Characteristic.Absent(), CharacteristicCount)];
        foreach (CharacteristicField field in CharacteristicField.All)
        {
            values[field.SaoPlace - 1] = field.Of(sounding.Scaled.Values);
        }

        (values[DistancePlace - 1], values[HmF2Place - 1]) =
            (new(3000, null, null), sounding.Scaled.Profile?.HmF2Km ?? Characteristic.Absent());

        // Many readers pass over the letters, and would take a bound for a value.
        Put(4, values.Select(one => one.Value ?? NoValue), "F3");
        PutText(54, string.Concat(values.Select(one => (one.Value is null ? null : one.Qualifier) ?? '/')));
        PutText(55, string.Concat(values.Select(one => one.Descriptor ?? '/')));

        if (sounding.Scaled.Values.Edited is not null)
        {
            // The flags "edited", of each characteristic, and of the F2, F1 and E traces, the profile and the Es trace.
            PutText(41, new('1', CharacteristicCount));
            PutText(56, "11111");
        }

        foreach (SaoTraceGroups trace in SaoTraceGroups.All.DistinctBy(trace => (trace.Layer, trace.Mode)))
        {
            Echo[] all = sounding.Trace(trace.Layer, trace.Mode);
            Echo[] echoes = [.. all.Where((_, i) => (all.Length - 1 - i) % (1 + (all.Length / (MostElements + 1))) == 0)];
            Put(trace.Heights, echoes.Select(echo => echo.VirtualHeightKm ?? NoValue), "F3");
            Put(trace.Frequencies, echoes.Select(echo => echo.FrequencyMhz), "F3");

            // The format has whole positive decibels, and 0 for none.
            Put(trace.Amplitudes, echoes.Select(echo => echo.AmplitudeDb is >= 0.5 and < 199.5 and { } level ? level : 0), "F0");
            PutText(trace.Dopplers, new('9', echoes.Length));
        }

        ProfileRow[] profile = [.. sounding.Profile.Take(MostElements)];
        Put(51, profile.Select(row => row.HeightKm), "F3");
        Put(52, profile.Select(row => Plasma.FrequencyMhz(row.DensityCm3)), "F3");
        groups[53] = [.. profile.Select(row => Scientific(row.DensityCm3))];
        return Text(groups);
    }

    private static string Text(string[][] groups)
    {
        IEnumerable<string> index = Enumerable.Range(1, Groups)
            .Select(group => Invariant($"{(group == Groups ? Version43 : groups.ElementAtOrDefault(group)?.Length ?? 0),3}"));
        IEnumerable<string[]> lines = index.Chunk(SaoRecord.CountsPerLine)
            .Concat(Enumerable.Range(1, groups.Length - 1).SelectMany(group => groups[group].Chunk(SaoRecord.PerLine(group))));
        return lines.Aggregate(new StringBuilder(), (text, line) => text.AppendJoin("", line).Append("\r\n")).ToString();
    }

    private static string Field(double value, string format, int width) =>
        value.ToString(format, CultureInfo.InvariantCulture) is var text && text.Length <= width ? text.PadLeft(width)
            : new('*', width);

    /// <summary>Fortran's E8.3E1, such as 0.495E+3.</summary>
    private static string Scientific(double value)
    {
        string[] parts = Math.Clamp(value, 0, 9.9e7).ToString("0.00E0", CultureInfo.InvariantCulture).Split('E');
        return value < 1 ? "0.000E+0"
            : Invariant($"0.{parts[0].Replace(".", "")}E+{int.Parse(parts[1], CultureInfo.InvariantCulture) + 1}");
    }
}
