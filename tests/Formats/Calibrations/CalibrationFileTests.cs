using System.Numerics;
using System.Text;
using IonoHil.Compare;
using IonoHil.Core;
using IonoHil.Core.Calibrations;
using IonoHil.Formats.Calibrations;
using IonoHil.Station.Calibrations;
using IonoHil.Station.Settings;

namespace IonoHil.Tests.Formats;

public sealed class CalibrationFileTests : IDisposable
{
    private static readonly DateTimeOffset Noon = new(2025, 3, 1, 12, 0, 0, TimeSpan.Zero);

    private static readonly Calibration Sample = new(Noon, [0, 90])
    {
        LoopBack = new(Noon, 12, 500, -18, 55, [2, 3, 4], [new([0, 1, 2], [0, 5, 0]), new([3, 4, 5], [25, 26, 27])]),
        Sky = new(Noon, true, -1, 10, 5, 2) { Echoes = 99, IsolationDb = 40 },
        Level = new(Noon, 70, 0.2, 3, 100, 0.1, 30),
        Notes = ["A note."],
    };

    private readonly Scratch scratch = new();

    [Fact]
    public void What_is_written_is_read_back()
    {
        CalibrationFile.Write(scratch["c.json"], Sample);
        Calibration read = CalibrationFile.Read(scratch["c.json"]);
        Assert.Equivalent(Sample with { Path = scratch["c.json"] }, read, strict: true);
        Assert.Equal(CalibrationFile.Id(Sample), CalibrationFile.Id(read));
        Assert.NotEqual(CalibrationFile.Id(Sample), CalibrationFile.Id(Sample with { Sky = null }));
    }

    [Theory]
    [InlineData("\"format_version\": 1", "\"format_version\": 2", "newer")]
    [InlineData("\"delay_us\": 12", "\"delay\": 12", "loop_back: delay_us is missing")]
    [InlineData("25,", "", "a gain and a phase at each frequency")]
    public void Damage_is_named(string good, string bad, string message)
    {
        string text = CalibrationFile.ToJson(Sample).Replace(good, bad);
        Assert.Contains(message, Assert.Throws<InputException>(() => CalibrationFile.Parse(text, "c.json")).Message);
    }

    [Fact]
    public void Mutants_end_in_a_result_or_a_clear_error() => Mutations.Check(
        Encoding.UTF8.GetBytes(CalibrationFile.ToJson(Sample)),
        "c.json",
        bytes => Assert.True(Complex.IsFinite(CalibrationFile.Parse(Encoding.UTF8.GetString(bytes), "c.json").Gain(0, 3.3))));

    [Fact]
    public void A_folder_gives_the_calibration_that_was_in_force()
    {
        StationFile station = StationFile.Load(scratch.Write("station.toml", "calibration.path = 'kept'"));
        Assert.Null(StationCalibration.Find(station, Noon));
        foreach (var (hours, note) in new[] { (0, "first"), (2, "second"), (2, "third") })
        {
            Calibration made = Sample with { CreatedUtc = Noon.AddHours(hours), Notes = [note] };
            CalibrationFile.Write(CalibrationFile.NewPath(scratch["kept"], made), made);
        }

        DateTimeOffset?[] times = [Noon.AddHours(-1), Noon.AddHours(1), Noon.AddHours(2), null];
        Assert.Equal(["first", "first", "third", "third"], times.Select(time => StationCalibration.Find(station, time).Notes[0]));
    }

    public void Dispose() => scratch.Dispose();
}
