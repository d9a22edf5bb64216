using IonoHil.Emulator;

namespace IonoHil.Station;

/// <summary>Gives an emulated station the generator and the control lines that a station file describes.</summary>
internal static class EmulatedWiring
{
    public static EmulatedStation WiredAs(this EmulatedStation emulated, StationFile station)
    {
        void Wire(string key, Action<bool> changed)
        {
            if (station.Gpio?.Pin(key) is { } pin)
            {
                emulated.Pins.Drives(pin, changed);
            }
        }

        switch (station.Generator)
        {
            case { Type: GeneratorTable.Keysight33500, AmplitudeVpp: var fullVpp }:
                Keysight33500Instrument keysight = new(emulated.Clock, fullVpp);
                (emulated.Generator, emulated.Instrument) = (keysight, keysight);
                break;
            case { Type: GeneratorTable.Afg2125, AmplitudeVpp: var fullVpp }:
                Afg2125Instrument afg = new(emulated.Clock, fullVpp);
                (emulated.Generator, emulated.Instrument) = (afg, afg);
                Wire(GpioTable.Trigger, afg.TriggerInput);
                break;
            case { Type: GeneratorTable.Ad9910, ReferenceMhz: { } referenceMhz }:
                Ad9910Chip chip = new(emulated.Clock, referenceMhz);
                (emulated.Generator, emulated.Pins.Bus) = (chip, chip.Transfer);
                Wire(GpioTable.Update, chip.Update);
                Wire(GpioTable.Reset, chip.Reset);
                Wire(GpioTable.Ramp, chip.RampControl);
                if (station.Gpio?.Pin(GpioTable.Lock) is { } lockPin)
                {
                    emulated.Pins.Senses(lockPin, () => chip.IsLocked);
                }

                break;
        }

        if (station.Gpio?.Lines is { Transmit: not null } lines)
        {
            emulated.Switch = new(emulated.Clock, hasWatchdog: lines.Watchdog is not null);
            Wire(GpioTable.Transmit, emulated.Switch.Enable);
            Wire(GpioTable.Watchdog, emulated.Switch.Watchdog);
            Wire(GpioTable.LoopBack, level => emulated.LoopBack = level != lines.LoopBackActiveLow);
        }

        return emulated;
    }
}
