using IonoHil.Core;
using IonoHil.Formats.Soundings;
using IonoHil.Formats.Text;
using IonoHil.Formats.Traces;

namespace IonoHil.Tests.Formats;

public class TraceCsvTests
{
    [Fact]
    public void A_written_trace_has_the_agreed_columns_and_reads_back()
    {
        using Scratch scratch = new();
        Echo[] echoes =
        [
            new(3.42, WaveMode.Ordinary, -4.25, 229.5)
            {
                SnrDb = 31.5,
                Polarization = new(0.75, 45, RotationSense.Anticlockwise),
                Cautions = EchoCautions.Clipped | EchoCautions.Gap,
            },
            new(3.5, WaveMode.Extraordinary, null, 240),
            new(3.6, null, 12, null),
        ];
        TraceCsv.Write(scratch["trace.csv"], echoes);
        Assert.Equal(
            [
                "frequency_mhz,mode,amplitude_db,virtual_height_km,snr_db,axial_ratio,orientation_deg,sense,flags,"
                    + "layer,used,kind,branch,doppler_hz,zenith_deg,azimuth_deg,time_utc,"
                    + "frequency_doubt_mhz,height_doubt_km,reduced_path_km,flaws",
                "3.42,o,-4.2500,229.5000,31.5,0.7500,45.00,anticlockwise,clipped gap,,1,overhead,,,,,,,,,",
                "3.5,x,,240.0000,,,,,,,1,overhead,,,,,,,,,",
                "3.6,,12.0000,,,,,,,,1,overhead,,,,,,,,,",
            ],
            File.ReadAllLines(scratch["trace.csv"]));
        Assert.Equal(echoes, TraceCsv.Read(scratch["trace.csv"]).Echoes);
    }

    [Fact]
    public void A_table_of_curves_is_a_trace()
    {
        string path = Paths.Fixture("reference/paper.csv");
        Sounding sounding = Assert.Single(SoundingFile.Read(path)).Sounding;
        Assert.Equal(File.ReadAllLines(path).Length - 1, sounding.Echoes.Count);
        Assert.Equal(new(1.6, WaveMode.Ordinary, -4.9790, 96.0096), sounding.Echoes[0]);
        Assert.Empty(sounding.Warnings);
    }

    [Fact]
    public void A_Russian_spreadsheets_copy_reads_like_the_original()
    {
        using Scratch scratch = new();
        string path = Paths.Fixture("reference/trace-noisy.csv");
        string copy = File.ReadAllText(path).Replace(',', ';').Replace('.', ',')
            .Replace(";o;", ";о;").Replace(";x;", ";х;").ToUpperInvariant();
        File.WriteAllText(scratch["a.txt"], $"Ионограмма;;;\n\n{copy};;;\n".Replace("\n", "\r\n"), TextDecoder.CodePage(1251));
        Assert.Equal(TraceCsv.Read(path).Echoes, SoundingFile.Read(scratch["a.txt"])[0].Sounding.Echoes);
    }

    [Fact]
    public void Columns_may_be_missing_or_name_another_unit()
    {
        Assert.Equal([new(3.5, null, 7, null)], Parse("Frequency (kHz),amplitude_db\n3500,7\n3600,NaN\n").Echoes);
        Assert.Equal(
            [new(3.5, WaveMode.Extraordinary, null, 200)], Parse("virtual_height_m,mode,frequency_hz\n200000,X,3.5e6\n").Echoes);
        Assert.Empty(Parse("frequency_mhz,mode,amplitude_db,virtual_height_km\n").Echoes);
    }

    [Fact]
    public void A_misspelt_column_or_flag_is_pointed_out() => Assert.Collection(
        Parse("frequency_mhz,mode,amplitude_db,virtual_heigth_km,flags\n3,o,1,200,cliped\n").Warnings,
        warning => Assert.Contains("virtual_heigth_km", warning),
        warning => Assert.Contains("cliped", warning));

    [Theory]
    [InlineData("3400000,o,1,200", "Hz (write 3.4)")]
    [InlineData("3.4,z,1,200", "must be o, x or empty")]
    [InlineData("3.4,o,1,200000", "metres")]
    [InlineData(",o,1,200", "frequency is missing")]
    [InlineData("3.4,o,200", "Keep an empty cell")]
    public void A_bad_row_is_named(string row, string cause) =>
        Refusal.Says(() => Parse($"frequency_mhz,mode,amplitude_db,virtual_height_km\n{row}\n"), "t.csv, line 2", cause);

    [Fact]
    public void A_trace_needs_amplitude_or_height() =>
        Refusal.Says(() => Parse("frequency_mhz,mode\n3,o\n"), "amplitude_db or virtual_height_km");

    private static Sounding Parse(string text) => TraceCsv.TryParse(text, "t.csv");
}
