using IonoHil.Core;
using IonoHil.Station.Settings;

namespace IonoHil.Tests.Formats;

public class StationFileTests
{
    [Fact]
    public void The_reference_station_has_no_devices_and_does_not_transmit()
    {
        StationFile station = StationFile.Load(Paths.Fixture("reference/recording-station.toml"));
        Assert.Equal(new Sweep(1.6, 7.8, 100), station.Sweep);
        Assert.Equal(new GeomagneticField(46_500, 45, 45) { FallsWithHeight = true }, station.Field);
        Assert.Equal([0, 90], station.Receiver.AzimuthsDeg);
        Assert.Null(station.Generator);
        Assert.False(station.Transmitter.Enabled);
    }

    [Fact]
    public void No_shipped_file_switches_a_real_transmitter_on()
    {
        StationFile[] stations =
            [.. Directory.GetFiles(Path.Combine(Paths.Repository, "firmware-config"), "*.toml").Select(StationFile.Load)];
        Assert.Contains(stations, station => station.Emulator is null);
        Assert.DoesNotContain(stations, station => station.Emulator is null && station.Transmitter.Enabled);
    }

    [Fact]
    public void Other_files_are_found_from_the_station_files_folder() => Assert.Equal(
        Path.Combine("hut", "sky.toml"),
        StationFile.Parse("emulator.model = 'sky.toml'", Path.Combine("hut", "s.toml")).Emulator.ModelPath);

    [Theory]
    [InlineData(
        "[transmitter]\n\nenable = true", "line 3: unknown key \"enable\" in [transmitter]. The nearest known key is enabled")]
    [InlineData("[reciever]", "nearest known key is receiver")]
    [InlineData("[transmitter]\nenabled = 'no'", "true or false")]
    [InlineData("[sweep]\nstart_mhz = 5\nstop_mhz = 2\nrate_khz_s = 100", "line 3: stop_mhz must be")]
    [InlineData("[sweep]\nstart_mhz = 1600000\nstop_mhz = 2\nrate_khz_s = 100", "line 2: start_mhz")]
    [InlineData("[receiver]\nantenna_azimuths_deg = [10, 185]", "must cross")]
    [InlineData("[receiver]\nantenna_azimuths_deg = []", "one antenna or two")]
    [InlineData("[receiver]\ndevice = 'hw:1'", "goes with type = \"sound-card\"")]
    [InlineData("[receiver]\ntype = 'stream'\naddress = 'localhost'", "a host and a port")]
    [InlineData("[generator]\ntype = 'dds-sweeper'\nport = ''", "must name a serial port")]
    [InlineData("[generator]\ntype = '33500b'\nport = 'COM3'", "goes with type = \"dds-sweeper\" or \"afg-2125\"")]
    [InlineData("[generator]\ntype = '33500b'\naddress = 'TCPIP0::host::INSTR'", "a host and a port")]
    [InlineData("[generator]\ntype = 'ad9910'", "reference_mhz is missing")]
    [InlineData("[transmitter]\nlicensed_bands_mhz = [[3.8, 3.5]]", "a lower and then a higher")]
    [InlineData("[transmitter]\nlicensed_bands_mhz = [[3500, 3800]]", "line 2: licensed_bands_mhz")]
    [InlineData("[gpio]\nboard = 'ft232h'\ntransmit_pin = 5\ntrigger_pin = 5", "line 4: pin 5 is already transmit_pin")]
    [InlineData("[gpio]\nboard = 'ft232h'\nloop_back_pin = 5", "needs a transmit_pin")]
    [InlineData("[gpio]\nboard = 'raspberry-pi'\ntransmit_pin = 4", "would key the transmitter")]
    [InlineData("[gpio]\nboard = 'raspberry-pi'\nupdate_pin = 10", "the SPI bus")]
    [InlineData("[site]\nlatitude_deg = 50", "longitude_deg is missing")]
    [InlineData("format_version = 2", "newer")]
    public void A_mistake_is_named(string text, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => StationFile.Parse(text, "s.toml")).Message);
}
