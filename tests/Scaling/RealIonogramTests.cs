using System.Globalization;
using IonoHil.Core;
using IonoHil.Core.Numerics;
using IonoHil.Formats;
using IonoHil.Formats.Soundings;
using IonoHil.Scaling;
using IonoHil.Station.Settings;

namespace IonoHil.Tests.Scaling;

public sealed class RealIonogramTests
{
    [SkippableFact]
    public void The_labelled_ionograms_give_their_foF2()
    {
        var rows = File.ReadLines(Paths.External("data/labels.csv")).Skip(1).Select(line => line.Split(','))
            .Select(cells =>
                (File: cells[0], Label: cells[1] is "" ? (double?)null
                : double.Parse(cells[1], CultureInfo.InvariantCulture), Found: Scale(cells[0]).Values.FoF2Mhz))
            .ToList();

        Assert.InRange(rows.Count(
            row => row.Label is null ? row.Found.Shown is null : row.Found.Value - row.Label is >= -0.25 and <= 0.25), 21, 23);
        Assert.DoesNotContain(rows, row => (row.Label is null && row.Found.Shown is not null) || row.Found.Low > row.Label + 0.15
            || row.Found.High < row.Label - 0.15);
    }

    [SkippableFact]
    public void The_raw_Digisonde_file_gives_the_trace_that_ARTIST_scaled_from_it()
    {
        ScaledSounding ours = Scale("rsf/MHJ45_2018330151500.RSF", new(42.6, -71.5));
        SoundingRecord theirs = SoundingFile.Read(Paths.External("data/rsf/MHJ45_2018330151500.SAO"))[0];
        var pairs = theirs.Sounding.Echoes.Where(echo => echo is { Layer: Layer.F2, AmplitudeDb: not null })
            .Join(ours.Overhead.Where(echo => echo is { Layer: Layer.F2, Mode: WaveMode.Ordinary }), echo =>
                echo.FrequencyMhz, echo => echo.FrequencyMhz, (a, b) => (a, b)).ToList();

        Assert.Equal(theirs.Scaled.FoF2Mhz.Value, ours.Values.FoF2Mhz.Value.Value, 0.1);
        Assert.True(pairs.Count >= 10);
        Assert.True(Robust.Median(pairs.Select(pair => Math.Abs(pair.a.VirtualHeightKm - pair.b.VirtualHeightKm ?? 0))) <= 5);
        Assert.Equal(0, Robust.Median(pairs.Select(pair => Math.Abs(pair.a.AmplitudeDb - pair.b.AmplitudeDb ?? 0))));
    }

    [SkippableFact]
    public void Both_U_traces_of_the_disturbed_Tory_ionogram_are_kept()
    {
        ILookup<WaveMode?, Echo> extra = Scale("istp-chirp/03_02_05_08_00.dat", new(51.81, 103.08)).Echoes.Where(
            echo => echo.Kind == EchoKind.Extra).ToLookup(echo => echo.Mode);

        Assert.Equal(367, extra[WaveMode.Ordinary].Min(echo => echo.VirtualHeightKm.Value), 4.0);
        Assert.Equal(431, extra[WaveMode.Extraordinary].Min(echo => echo.VirtualHeightKm.Value), 4.0);
    }

    [SkippableFact]
    public void FoE_needs_an_E_trace()
    {
        // The E layer alone has 4.01 MHz. With the foot of F1 on it, the profile peaks at 4.15 MHz.
        Assert.Equal(4.15, Scale("mojo/Day-mojo.csv", new(-5, -80)).Values.FoEMhz.Value.Value, 0.08);
        Assert.Null(Scale("mojo/Night-mojo.csv", new(-5, -80)).Values.FoEMhz.Value);
    }

    private static ScaledSounding Scale(string name, Site? site = null)
    {
        string path = Paths.External($"data/{name}");
        Sounding sounding = SoundingFile.Read(path)[0].Sounding with
        {
            Site = site
            ?? StationFile.Load(Path.Combine(Path.GetDirectoryName(path), "station.toml")).Site
        };
        return Scaler.Scale(sounding, FieldSource.Resolve(path, sounding).Field);
    }
}
