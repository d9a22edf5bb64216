using System.Buffers.Binary;
using System.Numerics;
using IonoHil.Core;
using IonoHil.Formats.Recordings;
using IonoHil.Formats.Traces;
using IonoHil.Station.Settings;
using IonoHil.Station.Sounder;
using IonoHil.Station.Wideband;
using static System.FormattableString;

namespace IonoHil.Tests.Formats;

/// <summary>`process` on another tool's recordings of an x wave from 250 km, written from the closed form.</summary>
public sealed class WidebandFileTests : IDisposable
{
    private const string Tuned =
        """ "core:sample_start": 0, "core:frequency": 5.2e6, "core:datetime": "2024-03-01T12:00:07.25Z" """;
    private const double HeightKm = 250, Amplitude = 0.25;

    private readonly Scratch scratch = new();

    [Theory]
    [InlineData("cf32_le", 500e3)]
    [InlineData("ci16_le", 1.5e6)]
    [InlineData("cu8", 500e3)]
    [InlineData("cf32_be", 400e3)]
    public async Task The_core_fields_and_the_stations_sweep_are_enough(string datatype, double rateHz)
    {
        Write(datatype, rateHz, 5.2e6, Tuned, fromS: 0, toS: 0.8);
        Assert.Contains("start was assumed", await Expect(5.025, 5.375));
    }

    [Fact]
    public async Task Real_samples_from_a_direct_sampling_receiver_are_read()
    {
        Write("ri16_le", 1.2e6, 0, """ "core:sample_start": 0 """, fromS: 0, toS: 0.8, startMhz: 0.1);
        await Expect(0.125, 0.475, startMhz: 0.1);
    }

    [Theory]
    [InlineData(-0.1234567, "07.1265433", 5.025)]
    [InlineData(0.3, "07.55", 5.175)]
    public async Task A_timed_chirp_is_found_by_the_recordings_date(double fromS, string second, double firstMhz)
    {
        Write("cf32_le", 500e3, 5.2e6, Tuned.Replace("07.25", second), fromS, toS: 0.8);
        await Expect(firstMhz, 5.375, "sdr = { period_s = 10, offset_s = 7.25 }");
    }

    [Fact]
    public async Task What_lies_outside_the_band_is_left_out_with_a_warning()
    {
        Write("cf32_le", 250e3, 5.225e6, Tuned.Replace("5.2e6", "5.225e6"), fromS: 0, toS: 0.8);
        Assert.Contains("only from 5.1 to 5.35 MHz", await Expect(5.125, 5.325));
    }

    [Fact]
    public async Task A_jump_in_the_global_index_is_a_gap_that_shifts_no_height()
    {
        string captures = Tuned + """, "core:global_index": 0 }, { "core:sample_start": 200000, "core:global_index": 212345 """;
        Write("cf32_le", 500e3, 5.2e6, captures, fromS: 0, toS: 0.8, lost: 200_000..212_345);
        Assert.Contains("in 1 gap", await Expect(5.025, 5.375));
    }

    [Theory]
    [InlineData(""" "core:sample_start": 0 """, "", "core:frequency is missing")]
    [InlineData(""" "core:frequency": 14e6 """, "", "does not hold the sweep")]
    [InlineData(""" "core:frequency": 5e6 }, { "core:sample_start": 9, "core:frequency": 6e6 """, "", "one tuning")]
    [InlineData(Tuned + """}, { "core:sample_start": 9, "core:datetime": "2024-03-01T12:00:07.26Z" """, "", "cannot be placed")]
    [InlineData(""" "core:frequency": 5e6 """, "sdr.period_s = 60", "no chirp")]
    [InlineData(Tuned, "sdr.period_s = 60", "not in the band during")]
    public async Task What_cannot_be_placed_is_refused(string captures, string more, string message)
    {
        Write("cf32_le", 2e6, 5.2e6, captures, fromS: 0, toS: 0.01);
        CommandResult result = await Process(more, 5);
        Assert.Equal(2, result.ExitCode);
        Assert.Contains(message, result.Error);
    }

    [Fact]
    public void A_beat_recording_that_names_a_frequency_is_still_beat()
    {
        Write("cf32_le", 96e3, 5.2e6, Tuned, fromS: 0, toS: 0.01);
        Assert.False(WidebandFile.IsWideband(RecordingFile.Open(scratch["a.sigmf-meta"]), new(2, 10, 100)));
    }

    [Fact]
    public void Mutants_of_the_metadata_end_in_a_result_or_a_clear_error()
    {
        string captures = Tuned + """, "core:global_index": 0 }, { "core:sample_start": 2000, "core:global_index": 2500 """;
        Write("ci16_le", 2e6, 5.2e6, captures, fromS: 0, toS: 0.003);
        string path = scratch["a.sigmf-meta"];
        StationFile station = StationFile.Parse(
            "sweep = { start_mhz = 5, stop_mhz = 6, rate_khz_s = 500 }\nsdr = { period_s = 10, offset_s = 7.25 }", path);
        Mutations.Check(File.ReadAllBytes(path), scratch["a."], bytes =>
        {
            File.WriteAllBytes(path, bytes);
            new RecordingSource(path, station).Read();
        });
    }

    public void Dispose() => scratch.Dispose();

    private Task<CommandResult> Process(string more, double startMhz) => CommandLine.RunAsync(
        "process", scratch["a.sigmf-meta"], "--out", scratch.Folder, "--station", scratch.Write("station.toml", Invariant($$"""
            field = { strength_nt = 50000, dip_deg = 90, declination_deg = 0 }
            sweep = { start_mhz = {{startMhz}}, stop_mhz = {{startMhz + 0.4}}, rate_khz_s = 500 }
            receiver = { antenna_azimuths_deg = [0, 90], full_scale_db = 60 }
            {{more}}
            """)));

    private async Task<string> Expect(double firstMhz, double lastMhz, string more = "", double startMhz = 5)
    {
        CommandResult result = await Process(more, startMhz);
        Assert.True(result.ExitCode == 0, result.Error);
        IReadOnlyList<Echo> echoes = TraceCsv.Read(scratch["trace.csv"]).Echoes;
        Assert.Equal((firstMhz, lastMhz), (echoes[0].FrequencyMhz, echoes[^1].FrequencyMhz));
        Assert.All(echoes, echo => Assert.Equal(WaveMode.Extraordinary, echo.Mode));
        Assert.All(echoes, echo => Assert.Equal(HeightKm, echo.VirtualHeightKm.Value, 0.03));
        Assert.All(
            echoes.Where(echo => echo.Cautions == EchoCautions.None),
            echo => Assert.Equal(60 + (20 * Math.Log10(Amplitude * Math.Sqrt(2))), echo.AmplitudeDb.Value, 0.1));
        return result.Error;
    }

    private void Write(
        string datatype, double rateHz, double centreHz, string captures, double fromS, double toS, double startMhz = 5,
        Range? lost = null)
    {
        scratch.Write("a.sigmf-meta", Invariant($$"""
            { "global": { "core:datatype": "{{datatype}}", "core:sample_rate": {{rateHz}}, "core:num_channels": 2 },
              "captures": [ { {{captures}} } ] }
            """));
        using BinaryWriter file = new(new BufferedStream(File.Create(scratch["a.sigmf-data"]), 1 << 16));
        Random random = new(1);
        Action<double> put = datatype[1..] switch
        {
            "f32_le" => value => file.Write((float)value),
            "f32_be" => value => file.Write(BinaryPrimitives.ReverseEndianness(BitConverter.SingleToInt32Bits((float)value))),
            "i16_le" => value => file.Write((short)Math.Round(value * 32_768)),
            _ => value => file.Write((byte)Math.Round(128 + (value * 128))),
        };
        for (int n = 0; n < (toS - fromS) * rateHz; n = n + 1 == lost?.Start.Value ? lost.Value.End.Value : n + 1)
        {
            double t = fromS + (n / rateHz) - (2 * HeightKm / 299_792.458), hz = (startMhz * 1e6) - centreHz + (500e3 * t);
            Complex north =
                Complex.FromPolarCoordinates(Math.Abs(hz) < rateHz / 2 ? Amplitude : 0, Math.Tau * t * (hz - (250e3 * t)));
            foreach (Complex value in (ReadOnlySpan<Complex>)[north, -Complex.ImaginaryOne * north])
            {
                put(value.Real + (0.02 * (random.NextDouble() - 0.5)));
                if (datatype[0] == 'c')
                {
                    put(value.Imaginary + (0.02 * (random.NextDouble() - 0.5)));
                }
            }
        }
    }
}
