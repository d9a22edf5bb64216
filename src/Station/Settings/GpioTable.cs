using IonoHil.Driver.Gpio;
using IonoHil.Emulator.DdsSweeper;
using IonoHil.Formats.Text;
using static System.FormattableString;
using static IonoHil.Driver.Gpio.PinKeys;

namespace IonoHil.Station.Settings;

/// <summary>The board that has the station's digital lines, and what is on which pin.</summary>
internal sealed record GpioTable(
    string Board, string? SerialNumber, IReadOnlyDictionary<string, int> Pins, bool LoopBackActiveLow)
{
    public const string RaspberryPi = "raspberry-pi", Ft232H = "ft232h";

    public ControlLines Lines => new(Pin(Transmit), Pin(Watchdog), Pin(LoopBack), LoopBackActiveLow);

    public static GpioTable Read(TomlSection table)
    {
        table.AllowOnly(["board", "serial", "loop_back_active_low", .. All]);
        string board = table.Choice("board", RaspberryPi, Ft232H);
        if (board != Ft232H && table.Has("serial"))
        {
            throw table.Error("serial", $"serial goes with board = \"{Ft232H}\".");
        }

        Dictionary<string, int> pins = [];
        foreach (string key in All.Where(table.Has))
        {
            // An FT232H's first four pins are its SPI bus.
            int pin = board == Ft232H ? table.Integer(key, 4, 15) : table.Integer(key, 2, 27);
            pins[key] = Objection(key, pin, board, pins, table) is { } cause ? throw table.Error(key, cause) : pin;
        }

        return new(board, table.OptionalText("serial"), pins, table.OptionalBoolean("loop_back_active_low") ?? false);
    }

    public int? Pin(string key) => Pins.TryGetValue(key, out int pin) ? pin : null;

    private static string? Objection(string key, int pin, string board, Dictionary<string, int> taken, TomlSection table) =>
        (key, board, pin) switch
        {
            _ when taken.ContainsValue(pin) => Invariant($"pin {pin} is already {taken.First(other => other.Value == pin).Key}."),
            (Watchdog or LoopBack, _, _) when !table.Has(Transmit) => $"{key} needs a {Transmit}, which keeps the amplifier off.",
            (Transmit, RaspberryPi, <= 8 or 14 or 15) =>
                Invariant($"GPIO {pin} can be high while a Raspberry Pi starts, which would key the transmitter. Take 16 to 27."),
            (_, RaspberryPi, >= 7 and <= 11) when table.Has(Update) => "GPIO 7 to 11 are the SPI bus, which the AD9910 needs.",
            _ => null,
        };
}
