using System.CommandLine;
using IonoHil.Cli.Support;
using IonoHil.Station.Settings;

namespace IonoHil.Cli.Commands;

internal static class DemoCommand
{
    private const string StationName = "firmware-config/emulated.toml";

    public static Command Create()
    {
        OutputOption output = new("out/demo");
        Command command = new("demo", "Sounds an emulated ionosphere through the serial driver, and sizes its disturbance.")
        {
            output,
        };
        command.SetAction((parsed, cancellation) =>
        {
            using StreamReader text = new(typeof(DemoCommand).Assembly.GetManifestResourceStream(StationName)!);
            StationFile station = StationFile.Parse(text.ReadToEnd(), StationName);
            SoundCommand.Run(station, output.CreateFolder(parsed), parsed.InvocationConfiguration, cancellation);
            return Task.CompletedTask;
        });
        return command.WithExamples("ionohil demo --out out/demo");
    }
}
