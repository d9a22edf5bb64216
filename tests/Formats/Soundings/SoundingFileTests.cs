using System.Buffers.Binary;
using System.Text;
using IonoHil.Core;
using IonoHil.Formats.Backgrounds;
using IonoHil.Formats.Soundings;
using IonoHil.Formats.Soundings.Sao;
using IonoHil.Station.Live;

namespace IonoHil.Tests.Formats;

public class SoundingFileTests
{
    private static readonly DateTimeOffset SampleTime = new(2021, 3, 4, 5, 6, 7, TimeSpan.Zero);

    [Fact]
    public void Istp_columns_are_counted_past_255_and_only_echoes_are_kept()
    {
        Sounding sounding = Samples.Read("istp").Sounding;
        Ionogram ionogram = Assert.Single(sounding.Ionograms);
        Assert.Equal(
            Enumerable.Range(1, 300).Select(n => ((2000 + (20 * n)) / 1e3, (99 + n) * 1.25, 100.0 + n)), Samples.Cells(ionogram));
        Assert.Null(ionogram.Mode);
        Assert.Equal(AmplitudeScale.UnknownUnit, sounding.AmplitudeScale);
        Assert.Equal((SampleTime, new Site(51.5, 103.25)), (sounding.Time, sounding.Site));
        Assert.Contains("1.25 km", Assert.Single(sounding.Warnings));
    }

    [Fact]
    public void Istp_heights_follow_the_delay_and_a_given_step()
    {
        Sounding sounding = Samples.Read(Samples.Istp(delayMs: "0,5"), heightStepKm: 2.5)[0].Sounding;
        Assert.Equal(74.948 + 250, Samples.Cells(sounding.Ionograms[0])[0].HeightKm, 3);
        Assert.Empty(sounding.Warnings);
        Refusal.Says(() => Samples.Read(Samples.Istp(), heightStepKm: 0), "height step");
    }

    [Fact]
    public void An_oblique_Istp_sounding_is_refused() => Refusal.Says(() => Samples.Read(Samples.Istp(mode: "НЗ")), "oblique");

    [Fact]
    public void Sao_codes_for_no_data_become_null_and_each_echo_has_its_layer()
    {
        IReadOnlyList<SoundingRecord> records = Samples.Read(Samples.Bytes("sao"));
        Assert.Equal([SampleTime, SampleTime.AddMinutes(15)], records.Select(record => record.Sounding.Time));
        const WaveMode O = WaveMode.Ordinary;
        Assert.Equal(
            [
                new(2, O, null, 105), new(4, O, 102, 210), new(4.1, O, null, 220), new(4.2, O, null, 230),
                new(4.3, O, 66, null), new(4.4, O, 60, null), new(5, WaveMode.Extraordinary, 54, 240),
            ],
            records[1].Sounding.Echoes.Where(echo => echo.Layer != Layer.Es).Select(echo => echo with { Layer = null }));
        Assert.Equal([Layer.E, Layer.F2, Layer.Es], records[1].Sounding.Echoes.Select(echo => echo.Layer).Distinct());
        Assert.Equal(new(5.1, null, null, 6), records[1].Scaled);
        Assert.Equal((new Site(-40, -105), "Home"), (records[1].Sounding.Site, records[1].Sounding.StationName));
    }

    [Fact]
    public void Sao_lines_that_the_index_does_not_declare_are_refused()
    {
        Refusal.Says(() => SoundingFile.TryParse(
            Encoding.UTF8.GetBytes(Samples.Sao().Replace(" 105.000\n", " 105.000\n 110.000\n")), "a.sao"), "a.sao, line");
        Refusal.Says(
            () => SoundingFile.TryParse(Encoding.UTF8.GetBytes(Samples.Sao().Replace(" 105.000\n", " 105.000 110.000\n")),
                "a.sao"), "line 10", "group 17");
        Refusal.Says(() => SoundingFile.TryParse(Encoding.UTF8.GetBytes(Samples.Sao() + "   1.000\n   2.000\n"), "a.sao"),
            "line 19", "neither declared");
    }

    [Fact]
    public void Sao_Explorer_cells_keep_their_gaps_noise_and_directions()
    {
        SoundingRecord record = Samples.Read("explorer");
        Assert.Equal([WaveMode.Ordinary, WaveMode.Extraordinary], record.Sounding.Ionograms.Select(ionogram => ionogram.Mode));
        Assert.Equal(
            [(2, 200, 57), (2, 202.5, 63), (2.025, 300, 70), (2.1, 400, 48)], Samples.Cells(record.Sounding.Ionograms[0]));
        Assert.Equal([(2.025, 205, 54)], Samples.Cells(record.Sounding.Ionograms[1]));
        Assert.Equal((5, 81), (record.Sounding.Ionograms[0].FrequenciesMhz.Count, record.Sounding.Ionograms[0].HeightsKm.Count));
        Assert.Equal(39, record.Sounding.Ionograms[0].NoiseDb![0]);
        Assert.Single(record.Sounding.Ionograms.SelectMany(ionogram => ionogram.Arrivals!), arrival => arrival.IsOblique);
        Assert.Equal((SampleTime, "Home"), (record.Sounding.Time, record.Sounding.StationName));
    }

    [Theory]
    [InlineData("vipir.ngi", 2, 60)]
    [InlineData("vipir-hdf5.ngi", 2, 60)]
    [InlineData("vipir-total.ngi", 1, 61)]
    public void Ngi_gives_both_modes_or_else_the_total(string name, int ionograms, double levelDb)
    {
        Sounding sounding = Samples.Read(name).Sounding;
        Assert.Equal(ionograms, sounding.Ionograms.Count);
        Assert.Equal(ionograms == 2 ? WaveMode.Ordinary : null, sounding.Ionograms[0].Mode);
        AssertSyntheticEcho(sounding.Ionograms[0], levelDb);
        Assert.Equal((SampleTime, new Site(38, -75.5)), (sounding.Time, sounding.Site));
        Assert.Equal(1.25, sounding.HeaderField.GyrofrequencyMhz, 6);
    }

    [Theory]
    [InlineData("chirpsounder.h5", 1_700_000_000, 0)]
    [InlineData("chirpsounder-2021.h5", 1_620_000_000, 1)]
    public void Chirpsounder_gives_power_against_virtual_height(string name, long unixS, int warnings)
    {
        Sounding sounding = Samples.Read(name).Sounding;
        // A 10 km step in path makes each window 30 kHz wide, and its middle 15 kHz above its start.
        AssertSyntheticEcho(Assert.Single(sounding.Ionograms), 60, shiftMhz: 0.015);
        Assert.Equal((AmplitudeScale.Decibels, unixS), (sounding.AmplitudeScale, sounding.Time?.ToUnixTimeSeconds()));
        Assert.Equal(warnings, sounding.Warnings.Count);
    }

    [Fact]
    public void Chirpsounder_without_matching_noise_floors_gives_signal_to_noise()
    {
        Sounding sounding = Samples.Read("chirpsounder-cropped.h5").Sounding;
        var (frequencyMhz, heightKm, levelDb) = Samples.Cells(sounding.Ionograms[0])[2];
        Assert.Equal((AmplitudeScale.SignalToNoise, "Home", 2.015),
            (sounding.AmplitudeScale, sounding.StationName, Math.Round(frequencyMhz, 3)));
        Assert.Equal(170, heightKm, 6);
        Assert.Equal(10 * Math.Log10(1e6 / 500), levelDb, 0.01);
        Assert.Contains("overflowed", Assert.Single(sounding.Warnings));
        Assert.Contains("oblique", Assert.Single(sounding.PathWarnings));
    }

    [Fact]
    public void A_size_in_a_header_is_not_trusted() => Refusal.Says(() => Samples.Read("oversized.h5"), "limit");

    [Fact]
    public void An_Hdf5_tree_that_points_to_itself_is_refused()
    {
        // The root group's B-tree node: raise its level, and make its first child the node itself.
        byte[] bytes = Samples.Bytes("chirpsounder.h5");
        int node = bytes.AsSpan().IndexOf("TREE"u8);
        bytes[node + 5] = 1;
        BinaryPrimitives.WriteInt64LittleEndian(bytes.AsSpan(node + 32), node);
        Refusal.Says(() => Samples.Read(bytes), "sample", "damaged");
    }

    [Theory]
    [InlineData("istp")]
    [InlineData("sao")]
    [InlineData("explorer")]
    [InlineData("vipir.ngi")]
    [InlineData("chirpsounder.h5")]
    public void A_truncated_file_is_refused(string name)
    {
        byte[] bytes = Samples.Bytes(name);
        foreach (int length in new[] { bytes.Length * 3 / 10, bytes.Length * 3 / 4, bytes.Length - 10 })
        {
            // A file of several records gives those that are whole, and the fault of the last.
            Refusal.Says(() => throw Samples.Read(bytes[..length])[^1].Fault, "sample", "cut short");
        }
    }

    [Theory]
    [InlineData("a.dat", "RIFF1234WAVEfmt ", "ionohil process")]
    [InlineData("a.json", "{\"global\": {\"core:datatype\": \"ri16_le\"}}", "ionohil process")]
    [InlineData("a.sigmf-data", "\u0001\u0002", "ionohil process")]
    [InlineData("a.xlsx", "PK\u0003\u0004", "save it as CSV")]
    [InlineData("a.xml", "<SAORecordList>", "SAO-XML")]
    [InlineData("a.csv", "name,price\ntea,2\n", "not a sounding in a known format")]
    [InlineData("a.sao", "\u0001\u0002\u0003", "not a sounding in a known format")]
    [InlineData("a.csv", " \n", "empty")]
    public void A_foreign_file_is_named_with_the_cause(string name, string content, string cause)
    {
        using Scratch scratch = new();
        Refusal.Says(() => SoundingFile.Read(scratch.Write(name, content)), name, cause);
    }

    [Theory]
    [InlineData("trace")]
    [InlineData("istp")]
    [InlineData("sao")]
    [InlineData("explorer")]
    [InlineData("vipir.ngi")]
    [InlineData("chirpsounder.h5")]
    [InlineData("iri")]
    [InlineData("profile")]
    public void Damage_ends_in_a_result_or_a_clear_error(string name) =>
        Mutations.Check(Samples.Bytes(name), "sample", bytes => Assert.All(
            BackgroundFile.Parse(bytes, "sample").Soundings.SelectMany(record => record.Sounding.Echoes),
            echo => Assert.True(double.IsFinite(echo.FrequencyMhz + (echo.AmplitudeDb ?? 0) + (echo.VirtualHeightKm ?? 0)))));

    [Fact]
    public void Sao_reads_with_any_line_end_and_any_byte_in_its_description() => Assert.Equal(
        Samples.Read("sao").Sounding.Echoes,
        Samples.Read(
            Encoding.Latin1.GetBytes(Samples.Sao().Replace("5002", "\0\u00E9").Replace("\n", "\r\n")))[0].Sounding.Echoes);

    /// <summary>The fixtures' echo lies at 150 km + 10 km/MHz.</summary>
    private static void AssertSyntheticEcho(Ionogram ionogram, double levelDb, double shiftMhz = 0)
    {
        var echoes = Samples.Cells(ionogram).Where(cell => cell.LevelDb > 40).ToList();
        Assert.Equal(
            Enumerable.Range(1, 11).Select(i => (Math.Round((0.5 * i) + shiftMhz, 3), 150.0 + (5 * i))),
            echoes.Select(cell => (Math.Round(cell.FrequencyMhz, 3), cell.HeightKm)));
        Assert.All(echoes, cell => Assert.Equal(levelDb, cell.LevelDb, 0.01));
    }
}
