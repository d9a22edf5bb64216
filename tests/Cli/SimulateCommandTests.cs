using System.Globalization;
using IonoHil.Core;
using SkiaSharp;

namespace IonoHil.Tests.Cli;

public sealed class SimulateCommandTests : IDisposable
{
    private const string Depletion =
        "density_cm3 = -150000\nheight_km = 200\nhalf_width_km = 10\nhorizontal_half_width_km = 30\n";

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("layered")]
    [InlineData("rays")]
    public async Task Curves_have_the_reference_columns_first_and_its_values(string method)
    {
        CommandResult result = await Simulate($"--start 1.6 --stop 8 --step 0.05 --method {method}");

        Assert.Equal(0, result.ExitCode);
        Assert.DoesNotContain("warning", result.Error);
        Assert.Contains("o: no echo at 7.05 to 8 MHz (above the critical frequency, 7.007 MHz)", result.Output);
        Assert.StartsWith(
            File.ReadLines(Paths.Fixture("reference/paper.csv")).First() + ",", File.ReadAllText(scratch["curves.csv"]));
        var rows = Table("curves.csv").ToDictionary(row => (row["mode"], Number(row["frequency_mhz"])));
        Assert.All(ReferenceTables.Rows("paper"), entry => Assert.All(entry.Row, cell => Assert.Equal(
            cell.Value,
            Number(rows[(entry.Mode.Letter(), entry.Row["frequency_mhz"])][cell.Key]),
            0.01 + (cell.Key.StartsWith('a') ? 5e-4 * entry.Row["absorption_db"] : 0))));
        Assert.Equal(("anticlockwise", "clockwise"), (rows[("o", 5)]["sense"], rows[("x", 5)]["sense"]));
        Assert.All(["heights", "amplitude", "absorption", "profile"], name => AssertDrawn($"{name}.png"));
    }

    [Fact]
    public async Task A_sequence_follows_the_reference_table_of_a_wave()
    {
        string[][] reference = [.. File.ReadLines(Paths.Fixture("reference/wave.csv")).Select(line => line.Split(','))];
        var last = reference.Skip(1).Select(cells => reference[0].Zip(cells).ToDictionary()).MaxBy(row => Number(row["time_s"]));
        var (time, mhz) = (last["time_s"], last["frequency_mhz"]);

        CommandResult result = await Simulate(
            $"--start {mhz} --stop {mhz} --until-s {time} --every-s {time}", Paths.Fixture("reference/wave.toml"));

        Assert.True(result.ExitCode == 0, result.Error);
        var row = Assert.Single(Table("sequence.csv"), row => Number(row["time_s"]) > 0 && row["mode"] == last["mode"]);
        Assert.Equal(Number(last["virtual_height_km"]), Number(row["virtual_height_km"]), 0.05);
        Assert.Equal(Number(last["doppler_hz"]), Number(row["doppler_hz"]), 0.002);
    }

    [Fact]
    public async Task Where_nothing_echoes_it_says_so_and_writes_no_row()
    {
        CommandResult result = await Simulate("--start 9 --stop 10 --step 0.5");
        Assert.Equal(0, result.ExitCode);
        Assert.Contains("x: no echo at 9 to 10 MHz", result.Output);
        Assert.Empty(Table("curves.csv"));
    }

    [Fact]
    public async Task The_x_wave_near_the_gyrofrequency_is_explained()
    {
        CommandResult result = await Simulate("--start 1.25 --stop 1.35 --step 0.1");
        Assert.Contains("x: no echo at 1.25 MHz (not modelled at or below the gyrofrequency, 1.302 MHz)", result.Output);
        Assert.Contains("warning: x at 1.35 MHz: collisions", result.Error);
    }

    [Fact]
    public async Task What_rays_over_a_flat_Earth_cannot_model_is_a_warning()
    {
        string speck = Model(Depletion.Replace("= 30", "= 1").Replace("-150000", "1000"));
        CommandResult result = await Simulate("--start 6.5 --stop 6.5 --elevation 10", speck);
        Assert.Contains("Fresnel zone", result.Error);
        Assert.Contains("the Earth is flat", result.Error);
    }

    [Fact]
    public async Task A_horizontal_size_chooses_rays_and_every_ray_gets_a_row_and_a_path()
    {
        CommandResult result = await Simulate("--start 6 --stop 6 --paths", Model(Depletion));

        Assert.Contains("Method: rays", result.Output);
        Assert.Contains("o: several rays at 6 MHz", result.Output);
        var echoes = Table("curves.csv");
        Assert.Equal(["1", "2", "3"], echoes.Where(row => row["mode"] == "o").Select(row => row["ray"]));
        var ends = Table("paths.csv").GroupBy(row => row["path"]).Select(path => path.Last()).ToArray();
        Assert.Equal(echoes.Length, ends.Length);
        Assert.All(echoes.Zip(ends), pair =>
        {
            Assert.Equal(0, double.Hypot(Number(pair.Second["east_km"]), Number(pair.Second["north_km"])), 0.01);
            Assert.Equal(2 * Number(pair.First["virtual_height_km"]), 299.792458 * Number(pair.Second["time_ms"]), 0.01);
        });
    }

    [Fact]
    public async Task A_caustic_is_flagged_and_has_no_amplitude()
    {
        string model = scratch.Write("ring.toml", File.ReadAllText(Model(Depletion)).Replace("46500.0", "0"));
        CommandResult result = await Simulate("--start 6 --stop 6", model);
        Assert.Contains("o: a caustic", result.Output);
        Assert.All(Table("curves.csv"), row => Assert.Equal(row["caustic"] == "1", row["amplitude_db"] == ""));
    }

    [Fact]
    public async Task Rays_go_in_any_direction()
    {
        CommandResult result = await Simulate("--start 5 --stop 9 --step 4 --elevation 70 --azimuth 90 --azimuth -90");

        Assert.Contains("Rays traced: 8, 4 landed, 4 escaped", result.Output);
        Assert.All(Table("rays.csv").Where(row => row["fate"] == "landed"), row =>
            Assert.InRange(Number(row["landing_east_km"]) * (row["launch_azimuth_deg"] == "90.000" ? 1 : -1), 150, 200));
        AssertDrawn("rays.png");
    }

    [Theory]
    [InlineData("--start 5 --stop 4", "below --start")]
    [InlineData("--step 0", "--step must be")]
    [InlineData("--start NaN", "--start must be")]
    [InlineData("--start 1,5", "decimal point")]
    [InlineData("--elevation 80 --azimuth 4,5", "decimal point")]
    [InlineData("--stop 7000000", "--stop must be")]
    [InlineData("--step 0.000001", "frequencies")]
    [InlineData("--step 0.001 --paths", "rays to write")]
    [InlineData("--elevation 95", "--elevation must be")]
    [InlineData("--azimuth 10", "needs --elevation")]
    [InlineData("--method layered --paths", "leave out --method layered")]
    [InlineData("--method fast", "fast")]
    [InlineData("missing.toml", "missing.toml")]
    public async Task Bad_arguments_are_named(string arguments, string cause)
    {
        CommandResult result = await Simulate(arguments);
        Assert.Equal(2, result.ExitCode);
        Assert.Contains(cause, result.Error);
    }

    [Fact]
    public async Task The_layered_method_refuses_a_horizontal_size()
    {
        CommandResult result = await Simulate("--method layered", Model(Depletion));
        Assert.Equal(2, result.ExitCode);
        Assert.Contains("horizontal_half_width_km", result.Error);
    }

    [Fact]
    public async Task Figures_draws_all_eleven_and_gives_our_numbers()
    {
        CommandResult result = await CommandLine.RunAsync("figures", "--out", scratch.Folder);
        Assert.Equal(0, result.ExitCode);
        Assert.All(Enumerable.Range(1, 11), number => AssertDrawn($"figure-{number:00}.png"));
        Assert.Contains("at 6.49 MHz", result.Output);
    }

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    private Task<CommandResult> Simulate(string arguments, params string[] model) =>
        CommandLine.RunAsync(["simulate", .. model, .. arguments.Split(' '), "--out", scratch.Folder]);

    private string Model(string disturbance) => scratch.Write(
        "model.toml", $"{File.ReadAllText(Paths.Fixture("reference/paper-quiet.toml"))}\n[[disturbance]]\n{disturbance}");

    private Dictionary<string, string>[] Table(string name)
    {
        string[][] lines = [.. File.ReadLines(scratch[name]).Select(line => line.Split(','))];
        return [.. lines.Skip(1).Select(cells => lines[0].Zip(cells).ToDictionary())];
    }

    /// <summary>There is dark ink inside the axes, where the grid is only faint.</summary>
    private void AssertDrawn(string name)
    {
        using SKBitmap image = SKBitmap.Decode(scratch[name]);
        Assert.Contains(
            Enumerable.Range(160, 1000).SelectMany(_ => new[] { 200, 300, 400, 500 }, image.GetPixel),
            pixel => Math.Min(pixel.Red, pixel.Blue) < 150);
    }
}
