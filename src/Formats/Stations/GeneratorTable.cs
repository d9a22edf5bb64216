namespace IonoHil.Formats;

/// <summary>The sweep generator. An emulated one needs no port.</summary>
internal sealed record GeneratorTable(string Type, string? Port)
{
    public const string DdsSweeper = "dds-sweeper";

    public static GeneratorTable Read(TomlSection table)
    {
        table.AllowOnly("type", "port");
        string? port = table.OptionalText("port");
        return port is null || (port.Trim().Length > 0 && !port.Any(char.IsControl))
            ? new(table.Choice("type", DdsSweeper), port)
            : throw table.Error("port", "port must name a serial port, such as /dev/ttyACM0 or COM3.");
    }
}
