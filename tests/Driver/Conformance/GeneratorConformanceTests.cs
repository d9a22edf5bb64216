using IonoHil.Core;
using IonoHil.Core.Recordings;
using IonoHil.Driver.Acquisition;
using IonoHil.Emulator;
using IonoHil.Emulator.Ad9910;
using IonoHil.Station.Sounder;

namespace IonoHil.Tests.Driver;

/// <summary>What every generator must do, through its real transport, judged by what its emulator puts on the air.</summary>
public sealed class GeneratorConformanceTests
{
    public static TheoryData<string> Generators { get; } = [.. TestRig.Generators];

    [Theory]
    [MemberData(nameof(Generators))]
    public void It_radiates_the_sweep_that_it_reports_and_nothing_before_or_after(string type)
    {
        TestRig test = new(TestRig.Text(type, TestRig.Licensed + ", level = 0.5"));
        using Rig rig = test.Open();
        for (int round = 0; round < 2; round++)
        {
            rig.Generator.Prepare(rig.Request, default);
            Assert.False(test.GeneratorIsOn());

            Sweep made = rig.Sweep(test).Info.Sweep;
            Assert.Equal((5, 5.5), (Math.Round(made.StartMhz, 4), Math.Round(made.StopMhz, 4)));
            Assert.Equal(100, made.RateKhzS, 0.5);
            foreach (double timeS in new[] { 0.01, 2.5, 4.9 })
            {
                RadioOutput sent = test.Emulated.Radiated(test.Emulated.Generator.SweepStartS + timeS);
                Assert.Equal(1e6 * made.FrequencyMhzAt(timeS), sent.FrequencyHz, 0.5);
                Assert.Equal(0.5, sent.Amplitude, 0.001);
            }

            Assert.False(test.GeneratorIsOn());
        }
    }

    [Theory]
    [MemberData(nameof(Generators))]
    public void Without_permission_only_the_oscillator_runs(string type)
    {
        TestRig test = new(TestRig.Text(type, "enabled = false"));
        Assert.Contains(SweepRecorder.OnlyListened, test.Sweep().Info.Warnings);
        Assert.True(test.Emulated.Generator.Oscillator(2).IsOn);
        Assert.DoesNotContain(Instants(), timeS => test.Emulated.Radiated(timeS).IsOn);
    }

    [Theory]
    [MemberData(nameof(Generators))]
    public void Outside_the_licensed_bands_it_is_muted_or_it_refuses(string type)
    {
        TestRig test = new(TestRig.Text(type, "enabled = true, licensed_bands_mhz = [[5.3, 5.4], [5.05, 5.2]]"));
        if (type == TestRig.Dds)
        {
            Assert.Equal(3, test.Sweep().Info.Muted.Count);
            Assert.True(test.Emulated.Radiated(1).IsOn && test.Emulated.Radiated(3.5).IsOn);
        }
        else
        {
            Assert.Contains("cannot mute", Assert.Throws<InputException>(() => test.Sweep()).Message);
        }

        Assert.DoesNotContain(
            Instants().Select(test.Emulated.Radiated),
            sent => sent is { IsOn: true, FrequencyHz: not ((>= 5.05e6 and <= 5.2e6) or (>= 5.3e6 and <= 5.4e6)) });
    }

    [Theory]
    [MemberData(nameof(Generators))]
    public void In_loop_back_the_relay_is_on_and_nothing_is_radiated(string type)
    {
        TestRig test = new(TestRig.Text(type, "enabled = false", lines: true));
        using Rig rig = test.Open();
        (bool Relay, bool Drive) midway = default;
        Action<Recording> look = TestRig.Midway(() => midway = (test.Emulated.LoopBack, test.GeneratorIsOn()));
        Assert.True(rig.LoopBackSweep(test, look).Info.LoopBack);
        Assert.Equal((true, true, false), (midway.Relay, midway.Drive, test.Emulated.LoopBack));
        Assert.DoesNotContain(Instants(), timeS => test.Emulated.Radiated(timeS).IsOn);
    }

    [Theory]
    [MemberData(nameof(Generators))]
    public void An_interruption_switches_off_and_keeps_the_samples(string type)
    {
        TestRig test = new(TestRig.Text(type));
        using CancellationTokenSource stop = new();
        using Rig rig = test.Open();
        Assert.ThrowsAny<OperationCanceledException>(() => rig.Sweep(test, TestRig.Midway(stop.Cancel), stop.Token));
        Assert.False(test.GeneratorIsOn());
        Assert.InRange(test.StoredS, 1.49, 2);
    }

    [Theory]
    [MemberData(nameof(Generators))]
    public async Task If_the_computer_dies_the_transmitter_falls_silent_and_the_next_start_clears_up(string type)
    {
        TestRig test = new(TestRig.Text(type));
        using Rig abandoned = test.Open();
        abandoned.Generator.Prepare(abandoned.Request, default);
        abandoned.Generator.Arm();
        abandoned.Generator.Start();
        await test.Emulated.Clock.ReachAsync(1, default);
        Assert.True(test.Emulated.IsTransmitting);
        Assert.DoesNotContain([5.1, 7, 3600], timeS => test.Emulated.Radiated(timeS).IsOn);

        test.Meddle("SOURce1:FREQ");
        using Rig next = test.Open();
        Assert.False(test.GeneratorIsOn());
    }

    [Theory]
    [MemberData(nameof(Generators))]
    public void A_sweep_that_the_device_gave_up_is_an_error(string type)
    {
        TestRig test = new(TestRig.Text(type));
        test.Failure(() =>
        {
            (test.Emulated.Generator as Ad9910Chip)?.Reset(true);
            test.Meddle(type == TestRig.Dds ? "abort\n" : "*RST\n");
        });
        Assert.False(test.Emulated.IsTransmitting);
        Assert.InRange(test.StoredS, 1.49, 2.5);
    }

    [SkippableTheory]
    [MemberData(nameof(Generators))]
    public void An_unplug_is_an_error_and_the_transmission_ends_by_itself(string type)
    {
        Skip.IfNot(OperatingSystem.IsLinux(), "No pseudo-terminals.");
        TestRig test = new(TestRig.Text(type));
        DeviceException failure = test.Failure(() =>
        {
            test.Emulated.Cable?.Dispose();
            test.Emulated.Pins.Unplugged = type == TestRig.Ad9910;
        });
        Assert.Contains("could not be confirmed off", failure.Message);
        Assert.InRange(test.StoredS, 1.49, 2.5);
        Assert.DoesNotContain([5.1, 3600], timeS => test.Emulated.Radiated(timeS).IsOn);
    }

    [Fact]
    public Task A_device_that_goes_silent_or_garbled_in_mid_sweep_is_switched_off_blind() =>
        Task.WhenAll(new[] { "", "\u00fe\u001b[2J\n" }.Select(answer => TestRig.ForEach(TestRig.Generators, type =>
        {
            TestRig test = new(TestRig.Text(type));
            string message = test.Failure(() => test.Spoil = _ => answer).Message;
            Assert.Matches("(did not answer|answered|expected).*could not be confirmed off", message);
            Assert.DoesNotContain(message, char.IsControl);
            Assert.InRange(test.StoredS, 1.49, 2.5);
            test.AssertSilent();
        })));

    [Fact]
    public Task A_silent_garbled_or_wrong_device_is_named_and_no_sweep_starts() => Task.WhenAll(
        new[] { "", "\u00ff\u00ff\u00ff\u00ff\u00ff", "RIGOL TECHNOLOGIES,DG1022,0,1.0\n" }.Select(answer =>
            TestRig.ForEach(TestRig.Generators, type =>
            {
                TestRig test = new(TestRig.Text(type)) { Spoil = _ => answer };
                string wanted = type == TestRig.Ad9910 ? "No AD9910 answers"
                    : answer.Length == 0 ? "Nothing answers"
                    : answer[0] == 'R' ? "DG1022" : "?????";
                Assert.Contains(wanted, test.Failure().Message);
                Assert.Equal(0, test.StoredS);
                Assert.False(test.GeneratorIsOn());
            })));

    private static IEnumerable<double> Instants() => Enumerable.Range(0, 8000).Select(ms => ms / 1e3);
}
