using System.Text.RegularExpressions;
using IonoHil.Core;
using IonoHil.Driver.Scpi;
using IonoHil.Emulator.Ports;
using IonoHil.Emulator.Scpi;

namespace IonoHil.Tests.Driver;

public sealed class ScpiGeneratorTests
{
    [Theory]
    [InlineData(
        TestRig.Keysight, @"^\+5\.5000000000000E\+06", "+5.4E+06",
        "\"SOURce1:FREQuency:STOP?\" with \"+5.4E+06\"; expected 5500000")]
    [InlineData(TestRig.Keysight, @"^\+5\.0000000000000E\+00", "NaN", "\"SOURce1:SWEep:TIME?\" with \"NaN\"")]
    [InlineData(TestRig.Keysight, "^\\+0,\"No error\"", "-221,\"Settings conflict\"", "reports \"-221, Settings conflict\"")]
    [InlineData(TestRig.Afg, "^EXT", "INT", "\"SOURce1:SWEep:SOURce?\" with \"INT\"; expected EXT")]
    [InlineData(TestRig.Afg, "^LIN", "LOG", "expected LIN")]
    public void A_setting_that_does_not_read_back_stops_the_sweep(string type, string pattern, string replacement, string message)
    {
        TestRig test = new(TestRig.Text(type)) { Spoil = answer => Regex.Replace(answer, pattern, replacement) };
        Assert.Contains(message, test.Failure().Message);
        Assert.False(test.GeneratorIsOn());
    }

    [Fact]
    public void A_refusal_is_given_in_the_instruments_own_words()
    {
        // It claims to be the model that reaches 30 MHz.
        TestRig test = new(TestRig.Text(TestRig.Keysight, "enabled = false", "start_mhz = 19, stop_mhz = 22, rate_khz_s = 500"))
        {
            Spoil = answer => answer.Replace("33509B", "33522B"),
        };
        Assert.Contains("-222, Data out of range", test.Failure().Message);
    }

    [Theory]
    [InlineData(TestRig.Keysight, "start_mhz = 19, stop_mhz = 22, rate_khz_s = 100", true, "it stops at 20 MHz")]
    [InlineData(TestRig.Afg, "start_mhz = 2, stop_mhz = 20, rate_khz_s = 20", true, "its limit is 500 s")]
    [InlineData(TestRig.Keysight, TestRig.ShortSweep, false, "unless [gpio] has a transmit_pin")]
    [InlineData(TestRig.Afg, TestRig.ShortSweep, false, "trigger_pin in [gpio] is missing")]
    public void What_the_rig_cannot_do_is_refused(string type, string sweep, bool lines, string message)
    {
        TestRig test = new(TestRig.Text(type, "enabled = false", sweep, lines));
        Assert.Contains(message, Assert.Throws<InputException>(() => test.Sweep()).Message);
        Assert.False(test.GeneratorIsOn());
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void The_afgs_sweep_time_is_whole_millihertz_and_is_doubted_unless_it_reads_back(bool forthcoming)
    {
        Afg2125Instrument instrument = new(new(TimeProvider.System, false), 1, forthcoming);
        using Afg2125 generator = Afg2125.Connect(new(new MemoryPort(instrument), "memory"), new(1, true), () => { }, default);
        Assert.Equal(62.5, generator.Prepare(new(new(1.6, 7.8, 100), true), default).DurationS, 1e-9);
        Assert.Equal(forthcoming ? 0 : 1, generator.Warnings.Count);
    }

    [Theory]
    [InlineData(TestRig.Keysight, "sour1:freq:star 2e6\n:FREQUENCY:START?\n", "+2.0000000000000E+06\n")]
    [InlineData(TestRig.Keysight, "FREQU:STAR 1\nSYST:ERR?\nSYST:ERR?\n", "-113,\"Undefined header\"\n+0,\"No error\"\n")]
    [InlineData(TestRig.Keysight, "SOUR2:FREQ:STAR?\nSYST:ERR?\n", "-113,\"Undefined header\"\n")]
    [InlineData(TestRig.Keysight, "*TRG\nSYST:ERR?\n", "-211,\"Trigger ignored\"\n")]
    [InlineData(TestRig.Keysight, "SWE:TIME 1,5\nSYST:ERR?\n", "-104,\"Data type error\"\n")]
    [InlineData(TestRig.Keysight, "SWE:SPAC LINE\nSYST:ERR?\n", "-224,\"Illegal parameter value\"\n")]
    [InlineData(TestRig.Afg, "OUTP ON\nSOUR1:OUTP?\nSOUR1:SWE:TIME?\nSOUR1:SWE:SOUR?\n", "0\nINT\n")]
    [InlineData(TestRig.Afg, "SOUR1:FREQ:STAR 2e6\nSOUR1:FREQ:STAR?\n", "+1.0000000000000E+02\n")]
    public void The_emulators_reject_what_the_instruments_would(string type, string sent, string answer) =>
        Assert.Equal(answer, new TestRig(TestRig.Text(type)).Meddle(sent));

    [Fact]
    public void A_bench_generator_left_alone_radiates_its_start_frequency_before_and_after_the_sweep()
    {
        TestRig test = new(TestRig.Text(TestRig.Keysight, lines: false));
        test.Meddle("SWE:STAT ON\nFREQ:STAR 2e6\nFREQ:STOP 3e6\nTRIG:SOUR BUS\nOUTP ON\n");
        Assert.Equal(2e6, test.Emulated.Radiated(0.5).FrequencyHz);
        test.Meddle("*TRG\n");
        Assert.Equal((2.5e6, 2e6), (test.Emulated.Radiated(0.5).FrequencyHz, test.Emulated.Radiated(3600).FrequencyHz));
    }
}
