using System.IO.Compression;
using System.Text;
using IonoHil.Core;
using IonoHil.Formats.Backgrounds;
using IonoHil.Formats.Soundings;
using IonoHil.Scaling;
using IonoHil.Sim;

namespace IonoHil.Tests.Formats;

public sealed class RawReaderTests : IDisposable
{
    private const string GridCsv =
        "frequency_mhz,virtual_height_km,level_db,time_utc\n2,100,7,\n2,105,9,2024-05-11T13:30:00Z\n"
        + "2.1,100,8,\n2.2,100,8,\n2.3,100,8,\n2.5,120,6,\n";

    private readonly Scratch scratch = new();

    public static TheoryData<string> Formats => ["rsf", "sbf", "cadi", "shigaraki", "xml", "csv"];

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("rsf")]
    [InlineData("sbf")]
    public void A_Digisonde_cell_has_its_gain_Doppler_shift_and_direction(string format)
    {
        Sounding sounding = Samples.Read(Bytes(format))[0].Sounding;
        var (o, x) = (sounding.Ionograms[0], sounding.Ionograms[1]);

        Assert.Equal(new DateTimeOffset(2018, 11, 26, 15, 15, 0, TimeSpan.Zero), sounding.Time);
        Assert.Equal([2, 2.05], o.FrequenciesMhz);
        Assert.Equal((240, 3 * (25 + 6), 3 * (10 + 2)), (o.HeightsKm[30], o.ColumnDb(0)[30], o.ColumnDb(1)[30]));
        Assert.Equal(1.5 * 100 / (32 * 2 * 2), o.DopplerHz[30], 1e-6);
        Assert.Equal(format == "rsf" ? true : null, o.Arrivals?[30].IsOblique);
        Assert.True(float.IsNaN(x.ColumnDb(1)[30]), "A frequency that was not transmitted holds no echo.");
    }

    [Fact]
    public void Cadi_gives_each_sweep_with_the_power_of_all_its_lines()
    {
        IReadOnlyList<SoundingRecord> records = Samples.Read(Bytes("cadi"));
        Ionogram grid = Assert.Single(records[1].Sounding.Ionograms);

        Assert.Equal(new DateTimeOffset(2019, 5, 5, 11, 10, 5, TimeSpan.Zero), records[1].Sounding.Time);
        Assert.Equal([(3, 300, (float)(10 * Math.Log10(25 + 125))), (3, 750, 20)], Samples.Cells(grid));
        Assert.Equal(-10.0 / 16, grid.DopplerHz[grid.HeightsKm.Count + 70]);
    }

    [Fact]
    public void Shigaraki_is_dated_in_UTC()
    {
        Sounding sounding = Samples.Read(Bytes("shigaraki"))[0].Sounding;

        Assert.Equal(new DateTimeOffset(2018, 6, 7, 8, 0, 0, TimeSpan.Zero), sounding.Time);
        Assert.Contains((2, 54, -60.25), Samples.Cells(sounding.Ionograms[0]));
    }

    [Fact]
    public void SAO_XML_gives_first_hops_in_our_units()
    {
        SoundingRecord record = Samples.Read(Bytes("xml"))[0];

        Assert.Equal(
            ("A & B", new Site(40, -105), 5.25), (record.Sounding.StationName, record.Sounding.Site, record.Scaled.FoF2Mhz));
        Assert.Equal(new DateTimeOffset(2005, 12, 18, 0, 15, 0, TimeSpan.Zero), record.Sounding.Time);
        Assert.Equal([(4, 60, -0.4), (4.1, null, 0.4)],
            record.Sounding.Echoes.Select(echo => (Math.Round(echo.FrequencyMhz, 6), echo.AmplitudeDb, echo.DopplerHz)));
    }

    [Fact]
    public void An_ionogram_CSV_that_lists_some_cells_gets_its_grid_back()
    {
        Sounding sounding = Samples.Read(Bytes("csv"))[0].Sounding;

        Assert.Equal([2, 2.1, 2.2, 2.3, 2.4, 2.5], sounding.Ionograms[0].FrequenciesMhz.Select(mhz => Math.Round(mhz, 6)));
        Assert.Equal([100, 105, 110, 115, 120], sounding.Ionograms[0].HeightsKm);
        Assert.Equal(new DateTimeOffset(2024, 5, 11, 13, 30, 0, TimeSpan.Zero), sounding.Time);
    }

    [Fact]
    public void A_trace_under_plain_headers_is_read_with_its_units_named()
    {
        Sounding sounding = Samples.Read("Frequency,Height\n3.1,220\n"u8.ToArray())[0].Sounding;

        Assert.Equal(new Echo(3.1, null, null, 220), Assert.Single(sounding.Echoes));
        Assert.Contains(sounding.Warnings, warning => warning.Contains("as MHz") && warning.Contains("virtual height in km"));
    }

    [Theory]
    [MemberData(nameof(Formats))]
    public void Gzip_changes_nothing_and_a_cut_one_is_refused(string format)
    {
        byte[] packed = Packed(Bytes(format));
        File.WriteAllBytes(scratch["whole.gz"], packed);
        File.WriteAllBytes(scratch["cut.gz"], packed[..^9]);

        Assert.Equal(Samples.Read(Bytes(format)).Select(record => record.Sounding.Time),
            SoundingFile.Read(scratch["whole.gz"]).Select(record => record.Sounding.Time));
        Refusal.Says(() => SoundingFile.Read(scratch["cut.gz"]), "cut.gz", "cut short");
    }

    [Fact]
    public void A_small_file_that_unpacks_past_the_limit_is_refused()
    {
        using (GZipStream file = new(File.Create(scratch["vast.gz"]), CompressionLevel.Fastest))
        {
            Enumerable.Repeat(new byte[1 << 20], 257).ToList().ForEach(block => file.Write(block));
        }

        Refusal.Says(() => SoundingFile.Read(scratch["vast.gz"]), "vast.gz", "256 MB");
    }

    [Theory]
    [InlineData("rsf", 3000)]
    [InlineData("cadi", 70)]
    [InlineData("shigaraki", 140)]
    [InlineData("xml", 400)]
    public void A_cut_file_is_named(string format, int length) =>
        Refusal.Says(() => Samples.Read(Bytes(format)[..length]), "sample", "cut short");

    [Fact]
    public void A_day_file_gives_the_records_on_both_sides_of_a_bad_one()
    {
        byte[] bad = RawSamples.Digisonde(true);
        bad[38] = 0x07;
        string record =
            RawSamples.SaoXml[RawSamples.SaoXml.IndexOf("<SAORecord ", StringComparison.Ordinal)..^"</SAORecordList>".Length];
        byte[][] days =
        [
            [.. RawSamples.Digisonde(true), .. bad, .. RawSamples.Digisonde(true, 0x30)],
            Encoding.UTF8.GetBytes(Samples.Sao() + string.Join('\n', Samples.Sao().Split('\n')[..7]) + "\n" + Samples.Sao(36)),
            Encoding.UTF8.GetBytes($"<SAORecordList>{record}{record.Replace("250 255", "250")}{record}</SAORecordList>"),
        ];

        Assert.All(days, day => Assert.Equal([true, false, true], Samples.Read(day).Select(one => one.Fault is null)));
        Assert.All(days, day => Assert.Matches(@"^sample, (line|byte) \d+: ", Samples.Read(day)[1].Fault.Message));
    }

    [Theory]
    [InlineData("a.ion", "HEADER\nFrequency Set\n", "IRA NASU")]
    [InlineData("a.ion", "\0\u0001\u0002\u0003", "IPS-42")]
    [InlineData("a.MMM", "\t<\0\0", "MMM")]
    [InlineData("a.dat", "GIF89a", "picture")]
    public void A_format_that_is_known_but_not_read_is_named(string name, string content, string cause) =>
        Refusal.Says(() => SoundingFile.Read(scratch.Write(name, content)), name, cause);

    [Theory]
    [MemberData(nameof(Formats))]
    public void Damage_is_refused_or_scaled_but_never_a_crash(string format) => Mutations.Check(Bytes(format), "sample", bytes =>
    {
        foreach (SoundingRecord record in SoundingFile.TryParse(bytes, "sample") ?? [])
        {
            Scaler.Scale(record.Sounding, IonosphereModel.Paper.Field);
        }
    });

    [Fact]
    public void IRIs_web_output_is_read_by_its_numbered_columns()
    {
        const string Page =
            "<pre>\nSelected parameters are:\n1 Height, km\n2 Electron_density_Ne, m-3\n3 Ratio of Ne and F2 peak density\n\n"
            + "   1   2   3\n 200.0 1.0E+11 0.2\n 250.0 4.0E+11 0.8\n 300.0 5.0E+11 1.0\n</pre>\n";

        Assert.Equal(4e5, ProfileCsv.TryParse(Page, "iri.txt").At(250).Value, 1);
    }

    private static byte[] Bytes(string format) => format switch
    {
        "rsf" or "sbf" => RawSamples.Digisonde(format == "rsf"),
        "cadi" => RawSamples.Cadi(),
        _ => Encoding.UTF8.GetBytes(format switch { "xml" => RawSamples.SaoXml, "csv" => GridCsv, _ => RawSamples.Shigaraki }),
    };

    private static byte[] Packed(byte[] bytes)
    {
        MemoryStream packed = new();
        using (GZipStream gzip = new(packed, CompressionLevel.Optimal))
        {
            gzip.Write(bytes);
        }

        return packed.ToArray();
    }
}
