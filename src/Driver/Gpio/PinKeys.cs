namespace IonoHil.Driver.Gpio;

/// <summary>The keys of [gpio] that name a pin.</summary>
internal static class PinKeys
{
    public const string Transmit = "transmit_pin", Watchdog = "watchdog_pin", LoopBack = "loop_back_pin", Trigger = "trigger_pin";
    public const string Update = "update_pin", Reset = "reset_pin", Ramp = "ramp_pin", Lock = "lock_pin";

    public static IReadOnlyList<string> All { get; } = [Transmit, Watchdog, LoopBack, Trigger, Update, Reset, Ramp, Lock];
}
