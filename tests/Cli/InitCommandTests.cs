using IonoHil.Cli;
using IonoHil.Formats.Models;
using IonoHil.Sim;
using IonoHil.Station.Settings;

namespace IonoHil.Tests;

public sealed class InitCommandTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public async Task The_starter_model_is_the_papers()
    {
        Assert.Equal(0, (await CommandLine.RunAsync("init", "model", "--out", scratch["new/folder"])).ExitCode);

        Assert.Equal(ModelFile.Format(IonosphereModel.Paper), ModelFile.Format(ModelFile.Read(scratch["new/folder/model.toml"])));
        Assert.Single(Directory.GetFiles(scratch["new/folder"]));
    }

    [Fact]
    public async Task Every_rig_gives_a_station_file_that_loads_outside_the_checkout()
    {
        string[] rigs = [.. Directory.GetFiles(Path.Combine(Paths.Repository, "firmware-config"), "*.toml")];
        Assert.NotEmpty(rigs);
        foreach (string rig in rigs)
        {
            string name = Path.GetFileNameWithoutExtension(rig);
            Assert.Equal(0, (await CommandLine.RunAsync("init", "station", name, "--out", scratch[name])).ExitCode);
            Assert.Equal(File.ReadAllText(rig), File.ReadAllText(scratch[$"{name}/station.toml"]));
            StationFile.Load(scratch[$"{name}/station.toml"]);
        }
    }

    [Fact]
    public async Task A_file_is_never_overwritten()
    {
        string mine = scratch.Write("model.toml", "mine");

        CommandResult result = await CommandLine.RunAsync("init", "model", "--out", scratch.Folder);

        Assert.Equal((CommandRunner.BadInput, "mine"), (result.ExitCode, File.ReadAllText(mine)));
        Assert.Contains("already exists", result.Error);
    }

    [Fact]
    public async Task An_unknown_rig_lists_the_known_ones()
    {
        CommandResult result = await CommandLine.RunAsync("init", "station", "toaster", "--out", scratch.Folder);

        Assert.Equal(CommandRunner.BadInput, result.ExitCode);
        Assert.Contains("emulated", result.Error);
    }

    [Theory]
    [InlineData("file", "this is a file")]
    [InlineData("file/below", "cannot write to this folder")]
    public async Task An_output_folder_that_cannot_be_made_is_named(string folder, string cause)
    {
        scratch.Write("file", "");

        CommandResult result = await CommandLine.RunAsync("init", "model", "--out", scratch[folder]);

        Assert.Equal(CommandRunner.BadInput, result.ExitCode);
        Assert.Contains($"{scratch[folder]}: {cause}", result.Error);
    }
}
