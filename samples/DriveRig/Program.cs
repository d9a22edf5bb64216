// Makes one sweep with the devices of a station file, such as firmware-config/emulated.toml, and compares it with the model.
using IonoHil.Compare;
using IonoHil.Station;

// Ctrl-C must end the sweep and not the program, so that the transmitter is switched off.
using CancellationTokenSource stop = new();
Console.CancelKeyPress += (_, pressed) =>
{
    pressed.Cancel = true;
    stop.Cancel();
};

using Ionosonde ionosonde = Ionosonde.Open(args[0]);
Console.WriteLine(Comparator.Compare(ionosonde.Sound(stop.Token), ionosonde.Field).Statement);
