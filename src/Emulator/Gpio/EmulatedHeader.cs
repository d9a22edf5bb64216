using System.Device.Gpio;

namespace IonoHil.Emulator.Gpio;

/// <summary>Puts emulated pins below System.Device.Gpio, where a board's own driver would be.</summary>
internal sealed class EmulatedHeader(EmulatedPins pins) : GpioDriver
{
    private readonly Dictionary<int, PinMode> modes = [];

    protected override int PinCount => 28;

    protected override void OpenPin(int pinNumber) => modes[pinNumber] = PinMode.Input;

    protected override void ClosePin(int pinNumber) => modes.Remove(pinNumber);

    protected override void SetPinMode(int pinNumber, PinMode mode) => modes[pinNumber] = mode;

    protected override PinMode GetPinMode(int pinNumber) => modes[pinNumber];

    protected override bool IsPinModeSupported(int pinNumber, PinMode mode) => mode is PinMode.Input or PinMode.Output;

    protected override PinValue Read(int pinNumber) => pins.Read(pinNumber);

    protected override void Write(int pinNumber, PinValue value) => pins.Write(pinNumber, value == PinValue.High);

    protected override WaitForEventResult WaitForEvent(
        int pinNumber, PinEventTypes eventTypes, CancellationToken cancellationToken) => throw new NotSupportedException();

    protected override void AddCallbackForPinValueChangedEvent(
        int pinNumber, PinEventTypes eventTypes, PinChangeEventHandler callback) => throw new NotSupportedException();

    protected override void RemoveCallbackForPinValueChangedEvent(int pinNumber, PinChangeEventHandler callback) =>
        throw new NotSupportedException();
}
