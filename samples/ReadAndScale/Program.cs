// Reads any ionosonde's file, and prints the foF2 of each sounding in it.
using IonoHil.Core;
using IonoHil.Formats;
using IonoHil.Scaling;

if (args.Length != 1)
{
    Console.Error.WriteLine("Give the path of one file.");
    return 2;
}

try
{
    foreach (Sounding sounding in SoundingReader.Read(args[0]))
    {
        // Put in your own for files that have no position. It only matters where o and x must be told apart.
        GeomagneticField? field = SoundingReader.FieldOf(sounding);
        ScaledValue foF2 = ScaledIonogram.Of(sounding, field ?? new(StrengthNt: 46_500, DipDeg: 60, DeclinationDeg: 0)).FoF2Mhz;
        string text = foF2.Value is not null ? $"{foF2.Value:F2} MHz (95%: {foF2.Low:F2} to {foF2.High:F2})"
            : foF2.Low is not null ? $"over {foF2.Low:F2} MHz"
            : "not known";
        Console.WriteLine($"{sounding.Time:u} foF2 {text}{(field is null ? ", in an assumed field" : "")}".Trim());
    }

    return 0;
}
catch (InputException fault)
{
    Console.Error.WriteLine(fault.Message);
    return 2;
}
