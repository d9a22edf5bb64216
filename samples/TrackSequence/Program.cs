// Finds what travels in a folder of soundings, such as the traces of `ionohil demo --sky wave`.
using IonoHil.Compare;
using IonoHil.Core;
using IonoHil.Formats;

Sounding[] soundings = [.. Directory.GetFiles(args[0]).SelectMany(SoundingReader.Read)];
GeomagneticField field = SoundingReader.FieldOf(soundings[0]) ?? new(StrengthNt: 46_500, DipDeg: 45, DeclinationDeg: 45);

SkyTrack track = SkyTrack.Of(soundings, field);
Console.WriteLine(track.Status);
foreach (TrackedEvent found in track.Events)
{
    foreach (var (name, size) in found.Sizes.Where(size => size.Value?.Value is not null))
    {
        Console.WriteLine($"{found.Kind} {name}: {size?.Value:G3} (95%: {size?.Low:G3} to {size?.High:G3})");
    }
}
