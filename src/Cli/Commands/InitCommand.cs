using System.CommandLine;
using IonoHil.Cli.Support;
using IonoHil.Core;
using IonoHil.Formats.Text;

namespace IonoHil.Cli.Commands;

internal static class InitCommand
{
    private const string RigPrefix = "firmware-config/";
    private const string DefaultRig = "emulated";

    /// <summary>The station files that are built into the program.</summary>
    public static string[] Rigs =>
    [
        .. typeof(InitCommand).Assembly.GetManifestResourceNames()
            .Where(name => name.StartsWith(RigPrefix, StringComparison.Ordinal))
            .Select(name => Path.GetFileNameWithoutExtension(name))
            .Order(StringComparer.Ordinal),
    ];

    public static Command Create() =>
        new Command("init", "Writes a commented station or model file to start from.") { Station(), Model() }
            .WithExamples("ionohil init station", "ionohil init model --out skies");

    private static Command Station()
    {
        string[] rigs = Rigs;
        Argument<string> rig = new("RIG")
        {
            Description = $"The hardware: {string.Join(", ", rigs)}.",
            DefaultValueFactory = _ => DefaultRig,
        };
        OutputOption output = new(".");
        Command command = new("station", "Writes station.toml, which describes a sounder.") { rig, output };
        command.SetAction(parsed =>
        {
            string asked = parsed.GetRequiredValue(rig);
            string known = rigs.FirstOrDefault(name => name.Equals(asked, StringComparison.OrdinalIgnoreCase))
                ?? throw new InputException($"there is no rig {Hints.Quote(asked)}. Choose from: {string.Join(", ", rigs)}.");
            Write(parsed, $"{RigPrefix}{known}.toml", Path.Combine(output.CreateFolder(parsed), "station.toml"), "doctor");
        });
        return command.WithExamples("ionohil init station", "ionohil init station dds-sweeper --out hut");
    }

    private static Command Model()
    {
        OutputOption output = new(".");
        Command command = new("model", "Writes model.toml, which describes an ionosphere.") { output };
        command.SetAction(parsed =>
            Write(parsed, "model.toml", Path.Combine(output.CreateFolder(parsed), "model.toml"), "simulate"));
        return command.WithExamples("ionohil init model");
    }

    private static void Write(ParseResult parsed, string resource, string path, string nextCommand)
    {
        if (Path.Exists(path))
        {
            throw new InputException(path, null, "already exists, and init never overwrites. Move it, or give --out.");
        }

        using (Stream starter = typeof(InitCommand).Assembly.GetManifestResourceStream(resource)!)
        using (FileStream file = new(path, FileMode.CreateNew))
        {
            starter.CopyTo(file);
        }

        string shown = Terminal.Plain(path);
        parsed.InvocationConfiguration.Output.WriteLine($"Wrote {shown}. Edit it, then run: ionohil {nextCommand} {shown}");
    }
}
