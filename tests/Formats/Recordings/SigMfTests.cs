using System.Text;
using System.Text.RegularExpressions;
using IonoHil.Core;
using IonoHil.Core.Recordings;
using IonoHil.Driver.Processing;
using IonoHil.Formats.Recordings;

namespace IonoHil.Tests.Formats;

public sealed class SigMfTests : IDisposable
{
    private static readonly float[] Values = [.. Enumerable.Range(0, 400).Select(i => i / 400f)];

    private static readonly RecordingInfo Info = new(new(8000, 2, IsComplex: true))
    {
        Sweep = new(1.6, 7.8, 99.67065),
        Start = new(new(2024, 2, 29, 23, 59, 59, 125, TimeSpan.Zero), "system clock"),
        AlignmentS = 0.004,
        Gaps = [new(50, 10)],
        Muted = [new(20, 5)],
        Hardware = "\"Стенд\" <1>",
        Warnings = ["One."],
    };

    private readonly Scratch scratch = new();

    [Theory]
    [InlineData("utf-8")]
    [InlineData("utf-16")]
    public void What_is_written_reads_back_however_it_was_saved_again(string encoding)
    {
        string path = Write();
        File.WriteAllText(
            path, File.ReadAllText(path).ReplaceLineEndings("\r\n").Replace("core:", "Core:"), Encoding.GetEncoding(encoding));
        Recording recording = RecordingFile.Read(scratch["a.sigmf-data"]);
        Assert.Equivalent(Info, recording.Info, strict: true);
        Assert.Equal(Values, recording.Samples.ToArray());
        Assert.Null(recording.Truncation);
    }

    [Fact]
    public void An_earlier_recording_is_never_replaced() => Assert.NotEqual(Write(), Write());

    [Fact]
    public void A_recording_can_be_read_while_it_is_made()
    {
        using SigMfWriter writer = new(scratch["a"]);
        writer.Describe(Info);
        writer.Append(Values);
        Assert.Equal(Values, RecordingFile.Read(writer.MetaPath).Samples.ToArray());
    }

    [Fact]
    public void A_truncated_data_file_says_so_and_gives_its_part()
    {
        string path = Write();
        File.WriteAllBytes(scratch["a.sigmf-data"], File.ReadAllBytes(scratch["a.sigmf-data"])[..650]);
        Recording recording = RecordingFile.Read(path);
        Assert.Contains("truncated", recording.Truncation);
        Assert.Equal(Values[..160], recording.Samples.ToArray());
        Assert.Empty(recording.Info.Gaps);
    }

    [Theory]
    [InlineData("ri16_le", "004000C0")]
    [InlineData("ri16_be", "4000C000")]
    [InlineData("cu8", "C040")]
    [InlineData("ru32_be", "C000000040000000")]
    [InlineData("cf32_be", "3F000000BF000000")]
    [InlineData("rf64_le", "000000000000E03F000000000000E0BF")]
    public void Other_datatypes_are_scaled_to_full_scale(string datatype, string hex) =>
        Assert.Equal([0.5f, -0.5f], Foreign(datatype, hex, "").Samples.ToArray());

    [Fact]
    public void Samples_that_another_recorder_left_out_become_a_gap()
    {
        Recording recording = Foreign(
            "ri8", "40404040",
            """{"core:sample_start": 0, "core:global_index": 7}, {"core:sample_start": 3, "core:global_index": 12}""");
        Assert.Equal([0.5f, 0.5f, 0.5f, 0, 0, 0.5f], recording.Samples.ToArray());
        Assert.Equal(new Stretch(3, 2), Assert.Single(recording.Info.Gaps));
    }

    [Theory]
    [InlineData("00.025125", 200)]
    [InlineData("00.005", 0)]
    public void The_first_capture_begins_the_sweep_and_a_jump_in_time_is_a_gap(string seconds, int lost)
    {
        Recording recording = Foreign("ri8", "7F7F7F" + string.Concat(Enumerable.Repeat("40", 40)), $$"""
            {"core:sample_start": 3, "core:datetime": "2027-03-01T06:00:00Z"},
            {"core:sample_start": 4, "core:datetime": "2027-03-01T06:00:{{seconds}}Z"}
            """);
        Assert.Equal([0.5f, .. new float[lost], .. Enumerable.Repeat(0.5f, 39)], recording.Samples.ToArray());
        Assert.Equal(lost > 0 ? [new(1, lost)] : [], recording.Info.Gaps);
    }

    [Theory]
    [InlineData("ri24_le", "00", "", "not a SigMF type")]
    [InlineData("rf32_le", "0000C07F", "", "sample 0: not a finite number")]
    [InlineData("ri8", "4040", """{"core:sample_start": 0}, {"core:sample_start": 1, "core:global_index": 2e8}""", "nearly all")]
    [InlineData("ri8", "4040", """{"core:header_bytes": 1}""", "non-conforming")]
    public void What_cannot_be_read_rightly_is_refused(string datatype, string hex, string captures, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => Foreign(datatype, hex, captures)).Message);

    [Fact]
    public void Mutations_end_in_a_sounding_or_a_clear_error()
    {
        string path = Write(), meta = File.ReadAllText(path);
        string[] values =
            ["-1", "0", "1", "3", "0.5", "999999", "1e14", "1e400", "null", "[]", "{}", "[[1]]", "\"\"", "\"\\ud800\"", "true"];
        Match[] places = [.. Regex.Matches(meta, "(?<=: )[^\\[{,\n]+").AsEnumerable()];
        Random random = new(3);
        int refused = Enumerable.Range(0, 600).Count(i =>
        {
            Match place = places[random.Next(places.Length)];
            int at = random.Next(meta.Length);
            File.WriteAllText(path, i % 4 == 0
                ? meta.Remove(at, 1).Insert(at, $"{(char)random.Next(128)}")
                : meta.Remove(place.Index, place.Length).Insert(place.Index, values[random.Next(values.Length)]));
            Exception failure = Record.Exception(() =>
            {
                Recording recording = RecordingFile.Read(path);
                SweepProcessor.Process(recording, new(new(5, 5.1, 100), new(46_500, 45, 0), new([0, 90], 66)));
            });
            Assert.True(failure is null or InputException, failure?.ToString());
            return failure is not null;
        });
        Assert.InRange(refused, 100, 550);
    }

    public void Dispose() => scratch.Dispose();

    private string Write()
    {
        using SigMfWriter writer = new(scratch["a"]);
        writer.Append(Values);
        writer.Describe(Info);
        return writer.MetaPath;
    }

    private Recording Foreign(string datatype, string hex, string captures)
    {
        File.WriteAllBytes(scratch["b.sigmf-data"], Convert.FromHexString(hex));
        return RecordingFile.Read(scratch.Write(
            "b.sigmf-meta",
            $$"""{"global": {"core:datatype": "{{datatype}}", "core:sample_rate": 8000}, "captures": [{{captures}}]}"""));
    }
}
