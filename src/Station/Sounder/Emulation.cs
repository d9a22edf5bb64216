using System.Net;
using System.Text;
using IonoHil.Core;
using IonoHil.Driver.Acquisition;
using IonoHil.Driver.Gpio;
using IonoHil.Driver.Registry;
using IonoHil.Driver.Streams;
using IonoHil.Emulator;
using IonoHil.Emulator.Gpio;
using IonoHil.Emulator.Sky;
using IonoHil.Formats.Models;
using IonoHil.Formats.Text;
using IonoHil.Sim;
using IonoHil.Station.Settings;
using static System.FormattableString;

namespace IonoHil.Station.Sounder;

/// <summary>Sets up emulated devices for a station file. The sky's model goes to the emulator and nowhere else.</summary>
internal static class Emulation
{
    private const double UsualFullScaleDb = 66;

    /// <param name="station">Without an [emulator] table, its defaults hold.</param>
    /// <param name="clock">Paces the emulation, where the file asks for that.</param>
    /// <param name="sky">Asked at each sweep; by default <see cref="SkyOf"/>.</param>
    public static EmulatedStation Create(StationFile station, TimeProvider clock, Func<IonosphereModel>? sky = null)
    {
        EmulatorTable table = station.Emulator ?? new();
        IonosphereModel? steady = sky is null ? SkyOf(station, clock.GetUtcNow()) : null;
        Reception reception = new(
            station.Receiver.SampleRateHz,
            StationProcessing.AzimuthsOf(station),
            station.Receiver.FullScaleDb ?? UsualFullScaleDb)
        {
            NoiseDbHz = table.NoiseDbHz,
            Interference = table.Interference,
            Seed = table.Seed,
        };
        reception = table.Instrument?.ApplyTo(reception) ?? reception;
        EmulatedStation emulated = new(sky ?? (() => steady!), reception, new(clock, table.Paced));
        Equip(emulated, station);
        return emulated;
    }

    public static GpioBoard Board(EmulatedStation emulated) =>
        new("emulated board", new(new EmulatedHeader(emulated.Pins)), new EmulatedSpiBus(emulated.Pins, GpioBoard.SpiSettings()));

    /// <summary>The model file's ionosphere or the paper's, in the station's field unless the model file has its own.</summary>
    public static IonosphereModel SkyOf(StationFile station, DateTimeOffset time)
    {
        GeomagneticField field = StationProcessing.FieldOf(station, time).Field;
        IonosphereModel model = station.Emulator?.ModelPath is { } path
            ? ModelFile.Read(path, field)
            : IonosphereModel.Paper with { Field = field };

        // The station's power is that at its level, and the sky's that at full drive.
        return model with { PowerW = station.PowerW / Math.Pow(station.Transmitter.Level, 2) ?? model.PowerW };
    }

    public static IBeatReceiver Receiver(StationFile station, EmulatedStation emulated) =>
        new PcmStreamReceiver("from the emulator", Rig.FormatOf(station), emulated.OpenSoundCard)
        {
            StartsWithSweep = !emulated.Clock.Paced,
        };

    /// <summary>A station file that reaches emulated devices in another process as it would real ones.</summary>
    /// <param name="station">The station that is emulated.</param>
    /// <param name="field">Its geomagnetic field.</param>
    /// <param name="generator">The generator's serial port, or its address if it is a 33500B.</param>
    /// <param name="gps">The GPS receiver's port, if there is one.</param>
    /// <param name="samples">Where the samples are served.</param>
    public static string ClientFile(
        StationFile station, GeomagneticField field, string generator, string? gps, IPEndPoint samples)
    {
        StringBuilder text = new(
            TomlText.Comment("Reaches the devices of `ionohil emulate` for as long as that runs.") + "format_version = 1\n");
        void Table(string name, params (string Key, object? Value)[] entries)
        {
            text.Append('\n').Append('[').Append(name).Append("]\n");
            foreach (var (key, value) in entries.Where(entry => entry.Value is not null))
            {
                text.Append(key).Append(" = ").Append(value switch
                {
                    string words => TomlText.Quote(words),
                    bool flag => flag ? "true" : "false",
                    IEnumerable<FrequencyBand> bands =>
                        $"[{string.Join(", ", bands.Select(band => TomlText.Numbers([band.LowMhz, band.HighMhz])))}]",
                    IEnumerable<double> numbers => TomlText.Numbers(numbers),
                    _ => Invariant($"{value}"),
                }).Append('\n');
            }
        }

        Sweep sweep = station.Sweep ?? throw station.Missing("the table [sweep]");
        var (transmitter, receiver, grid) = (station.Transmitter, station.Receiver, station.Grid);
        Table("site", ("name", station.Name), ("latitude_deg", station.Site?.LatitudeDeg),
            ("longitude_deg", station.Site?.LongitudeDeg));
        Table("field", ("strength_nt", field.StrengthNt), ("dip_deg", field.DipDeg), ("declination_deg", field.DeclinationDeg),
            ("falls_with_height", field.FallsWithHeight));
        Table("sweep", ("start_mhz", sweep.StartMhz), ("stop_mhz", sweep.StopMhz), ("rate_khz_s", sweep.RateKhzS),
            (SweepTable.OnlyBandsKey, station.SweepsOnlyBands ? true : null));
        GeneratorTable device = station.Generator ?? GeneratorTable.Usual;
        Table(
            "generator",
            [
                ("type", device.Kind.Name), (device.Kind.Link == DeviceLink.Socket ? "address" : "port", generator),
                (GeneratorTable.OffsetKey, device.OffsetHz > 0 ? device.OffsetHz : null),
                .. device.Values.Where(own => own.Value is double).Select(own => (own.Key, (object?)own.Value)),
            ]);
        if (gps is not null)
        {
            Table("gps", ("port", gps), ("required", station.Gps?.Required));
        }

        Table("transmitter", ("enabled", transmitter.Enabled), ("level", transmitter.Level), ("power_w", transmitter.PowerW),
            (TransmitterTable.BandsKey, transmitter.LicensedBands), ("path_km", transmitter.PathKm),
            ("latitude_deg", transmitter.Site?.LatitudeDeg), ("longitude_deg", transmitter.Site?.LongitudeDeg));
        Table(
            "receiver",
            ("type", PcmStreamReceiver.Kind.Name),
            ("address", samples.ToString()),
            ("sample_rate_hz", receiver.SampleRateHz),
            ("antenna_azimuths_deg", receiver.AzimuthsDeg),
            ("full_scale_db", receiver.FullScaleDb));
        Table("processing", ("min_height_km", grid.MinHeightKm), ("max_height_km", grid.MaxHeightKm), ("step_khz", grid.StepKhz));
        return text.ToString();
    }

    private static void Equip(EmulatedStation emulated, StationFile station)
    {
        if (station.Generator is { } generator
            && !emulated.TryFit(generator.Kind.Name, key => (double)generator.Values[key], key => station.Gpio?.Pin(key)))
        {
            throw new InputException(station.Path, null, $"there is no emulator of the {generator.Kind.Name}.");
        }

        if (station.Gpio?.Lines is { Transmit: { } transmitPin } lines)
        {
            emulated.FitSwitch(transmitPin, lines.Watchdog, lines.LoopBack, lines.LoopBackActiveLow);
        }
    }
}
