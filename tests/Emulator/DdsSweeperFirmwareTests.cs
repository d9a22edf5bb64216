using System.Text;
using IonoHil.Emulator;
using IonoHil.Sim;
using Microsoft.Extensions.Time.Testing;

namespace IonoHil.Tests.Emulator;

/// <summary>The habits of firmware 0.4.0 that a driver can trip over.</summary>
public class DdsSweeperFirmwareTests
{
    private const string Table = "debug off\nmode 5 1\nseti 0 0 8589935 17179869 1 146 1023 0 125000000\nseti 4 1\n";

    private readonly FakeTimeProvider clock = new();
    private readonly EmulatedStation station;

    public DdsSweeperFirmwareTests() => station = new(() => IonosphereModel.Paper, new(8000, [0], 66), new(clock, paced: true));

    [Theory]
    [InlineData("version\nboard\nstatus\nclkstatus\n", "0.4.0\npico1\n0\n0 125000000.000000 4\n")]
    [InlineData(Table, "ok\nok\n9\nok\n2\nok\n")]
    [InlineData(
        "mode 5 1\nseti 6 0\n", "ok\n2\nInvalid Channel - expected 0-3 for channels or 4/5 for stop/repeat instruction\nok\n")]
    [InlineData("setclock 0 101234567 4\n", "Failure. Cannot exactly achieve that clock frequency.\nok\n")]
    [InlineData("hello\n", "Unrecognized Command: \"hello\n\"\n")]
    public void It_answers_as_the_firmware_does(string sent, string expected) => Assert.Equal(expected, Send(sent));

    [Fact]
    public void The_last_entry_ends_the_table_but_its_ramp_runs_on_and_then_holds()
    {
        Assert.EndsWith("ok\n0\n", Send(Table + "start\nstatus\n"));
        Assert.Equal(1e6 + (5 * 99_670.65), station.Sweeper.Transmitter(5).FrequencyHz, 0.5);
        Assert.Equal(new RadioOutput(2e6, 1),
            station.Sweeper.Transmitter(100) with { FrequencyHz = Math.Round(station.Sweeper.Transmitter(100).FrequencyHz) });
    }

    [Fact]
    public void A_running_table_refuses_setup_and_an_abort_leaves_the_output_on()
    {
        Send(Table + "seti 0 1 17179869 17179870 1 146 0 0 2000\nseti 4 2\nstart\n");
        clock.Advance(TimeSpan.FromSeconds(0.5));
        Assert.StartsWith("Cannot execute", Send("setamp 0 0\n"));
        Assert.Equal("ok\n4\n", Send("abort\nstatus\n"));
        Assert.True(station.Sweeper.Transmitter(100).IsOn);
    }

    [Fact]
    public void Set_turns_a_slow_rate_into_the_slowest()
    {
        Send("mode 2 1\nset 0 0 1e6 2e6 100000 10\nset 4 1\nstart\n");
        Assert.Equal(57_066, station.Sweeper.Transmitter(1).FrequencyHz - 1e6, 1.0);
    }

    [Fact]
    public async Task Paced_samples_wait_for_the_clock()
    {
        using Stream card = station.OpenSoundCard();
        Task<int> read = card.ReadAsync(new byte[10_000]).AsTask();
        Assert.False(read.IsCompleted);
        clock.Advance(TimeSpan.FromSeconds(0.06));
        Assert.Equal(0.05 * 8000 * sizeof(int), await read);
    }

    private string Send(string text) => Encoding.ASCII.GetString(station.Sweeper.Receive(Encoding.ASCII.GetBytes(text)));
}
