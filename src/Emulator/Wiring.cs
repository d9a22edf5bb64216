using IonoHil.Emulator.Ad9910;
using IonoHil.Emulator.Scpi;

namespace IonoHil.Emulator;

/// <summary>Which generator an emulated station has, and the pin that each control line is on. A null pin is not wired.</summary>
internal static class Wiring
{
    /// <summary>Puts in the generator of a station file's type, given its keys and pins; false if there is none such.</summary>
    public static bool TryFit(this EmulatedStation station, string type, Func<string, double> number, Func<string, int?> pin)
    {
        Action? fit = type switch
        {
            "dds-sweeper" => () => (station.Generator, station.Instrument) = (station.Sweeper, station.Sweeper),
            "33500b" => () => station.FitKeysight33500(number("amplitude_vpp")),
            "afg-2125" => () => station.FitAfg2125(number("amplitude_vpp"), pin("trigger_pin")),
            "ad9910" => () => station.FitAd9910(
                number("reference_mhz"), pin("update_pin"), pin("reset_pin"), pin("ramp_pin"), pin("lock_pin")),
            _ => null,
        };
        fit?.Invoke();
        return fit is not null;
    }

    public static void FitKeysight33500(this EmulatedStation station, double fullVpp)
    {
        Keysight33500Instrument instrument = new(station.Clock, fullVpp);
        (station.Generator, station.Instrument) = (instrument, instrument);
    }

    public static void FitAfg2125(this EmulatedStation station, double fullVpp, int? triggerPin)
    {
        Afg2125Instrument instrument = new(station.Clock, fullVpp);
        (station.Generator, station.Instrument) = (instrument, instrument);
        station.Wire(triggerPin, instrument.TriggerInput);
    }

    public static void FitAd9910(
        this EmulatedStation station, double referenceMhz, int? updatePin, int? resetPin, int? rampPin, int? lockPin)
    {
        Ad9910Chip chip = new(station.Clock, referenceMhz);
        (station.Generator, station.Pins.Bus) = (chip, chip.Transfer);
        station.Wire(updatePin, chip.Update);
        station.Wire(resetPin, chip.Reset);
        station.Wire(rampPin, chip.RampControl);
        if (lockPin is { } pin)
        {
            station.Pins.Senses(pin, () => chip.IsLocked);
        }
    }

    public static void FitSwitch(
        this EmulatedStation station, int transmitPin, int? watchdogPin, int? loopBackPin, bool loopBackActiveLow)
    {
        station.Switch = new(station.Clock, hasWatchdog: watchdogPin is not null);
        station.Wire(transmitPin, station.Switch.Enable);
        station.Wire(watchdogPin, station.Switch.Watchdog);
        station.Wire(loopBackPin, level => station.LoopBack = level != loopBackActiveLow);
    }

    private static void Wire(this EmulatedStation station, int? pin, Action<bool> changed)
    {
        if (pin is { } wired)
        {
            station.Pins.Drives(wired, changed);
        }
    }
}
