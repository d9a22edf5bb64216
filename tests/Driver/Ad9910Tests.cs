using System.Runtime.InteropServices;
using CsCheck;
using IonoHil.Core;
using IonoHil.Driver.Ad9910;
using IonoHil.Driver.Gpio;
using IonoHil.Emulator.Ad9910;

namespace IonoHil.Tests.Driver;

public sealed class Ad9910Tests
{
    // At 1 GHz, one word each tick is 10^18 / 2^34 Hz/s.
    private const double UnitKhzS = 58_207.660913467;

    [Fact]
    public void The_frames_are_those_worked_out_from_the_register_map()
    {
        TestRig test = new(
            TestRig.Text(TestRig.Ad9910, sweep: "start_mhz = 1, stop_mhz = 20, rate_khz_s = 500").Replace("= 25", "= 10"));
        List<string> frames = [];
        Func<byte[], byte[]> bus = test.Emulated.Pins.Bus;
        test.Emulated.Pins.Bus = sent =>
        {
            frames.Add(Convert.ToHexString(sent));
            return bus(sent);
        };
        using var rig = test.Open();
        rig.Generator.Prepare(rig.Request, default);
        Assert.Superset(
            new HashSet<string> { "020D3FC1C8", "0B051EB85100418938", "0C000000F8000000F8", "0D70C770C7" }, frames.ToHashSet());
    }

    [Fact]
    public void The_ramp_is_near_any_rate_smooth_and_inside_the_range() => Gen.Double[Math.Log(5), Math.Log(10_000)].Sample(
        logRate =>
        {
            double rateKhzS = Math.Exp(logRate);
            Ad9910Ramp ramp = Ad9910Ramp.Plan(new(2, 10, rateKhzS), 1e9);
            Assert.Equal(1, UnitKhzS * ramp.Step / ramp.Interval / ramp.Obtained.RateKhzS, 1e-12);
            Assert.Equal(1, ramp.Obtained.RateKhzS / rateKhzS, 5e-5);
            Assert.InRange(Math.PI * 1e3 * rateKhzS * Math.Pow(4e-9 * ramp.Interval, 2) / 4, 0, 0.01);
            Assert.InRange(ramp.Obtained.StartMhz, 2, 2.000001);
            Assert.InRange(ramp.Obtained.StopMhz, 9.999999, 10);
        },
        seed: "0N0XIzNsQ0O2", iter: 40, threads: 1);

    [Theory]
    [InlineData(100)]
    [InlineData(125)]
    [InlineData(500)]
    public void Usual_rates_are_met_within_a_millionth(double rateKhzS) =>
        Assert.Equal(1, Ad9910Ramp.Plan(new(2, 10, rateKhzS), 1e9).Obtained.RateKhzS / rateKhzS, 1e-6);

    [Theory]
    [InlineData(8, "IO_UPDATE")]
    [InlineData(9, "MASTER_RESET")]
    [InlineData(10, "DRCTL")]
    [InlineData(11, "PLL_LOCK")]
    public void A_broken_wire_is_named_and_the_chip_is_silenced_all_the_same(int pin, string wire)
    {
        TestRig test = new(TestRig.Text(TestRig.Ad9910));
        test.Emulated.Pins.Drives(pin, _ => { });
        test.Emulated.Pins.Senses(pin, () => false);
        Assert.Contains(wire, test.Failure().Message);
        Assert.False(test.GeneratorIsOn());
    }

    [Theory]
    [InlineData("020D3FC1C8", true)]
    [InlineData("02083FC1C8", false)]
    [InlineData("020D3FC5C8", false)]
    [InlineData("020D3FC116", false)]
    [InlineData("080000000000020D3FC1C8", false)]
    public void The_emulated_pll_needs_the_right_words_in_whole_frames_and_an_update(string frame, bool locks)
    {
        Ad9910Chip chip = new(new(TimeProvider.System, false), 10);
        chip.Transfer(Convert.FromHexString(frame));
        Assert.False(chip.IsLocked);
        chip.Update(true);
        Assert.Equal(locks, chip.IsLocked);
    }

    [SkippableFact]
    public void A_missing_board_or_library_is_named()
    {
        Skip.If(
            GpioBoard.RaspberryPiModel is not null || NativeLibrary.TryLoad("libftd2xx.so", out _) || !OperatingSystem.IsLinux());
        Assert.Contains("not a Raspberry Pi", Assert.Throws<DeviceException>(() => GpioBoard.OpenRaspberryPi(true)).Message);
        Assert.Contains("D2XX", Assert.Throws<DeviceException>(() => GpioBoard.ListFt232H()).Message);
    }
}
