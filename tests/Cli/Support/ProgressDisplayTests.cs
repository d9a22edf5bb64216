using IonoHil.Cli.Support;
using Microsoft.Extensions.Time.Testing;

namespace IonoHil.Tests;

public class ProgressDisplayTests
{
    private static string Run(int? columns, string stage, int stepMs)
    {
        using StringWriter error = new() { NewLine = "\n" };
        FakeTimeProvider clock = new();
        using (ProgressDisplay progress = new(error, columns, clock))
        {
            progress.Report(stage);
            for (int i = 1; i <= 1000; i++)
            {
                clock.Advance(TimeSpan.FromMilliseconds(stepMs));
                progress.Report(i / 1000.0);
            }
        }

        return error.ToString();
    }

    [Fact]
    public void A_log_gets_a_line_a_quarter() => Assert.Equal(
        "Fitting\nFitting: 25%, 15 s left\nFitting: 50%, 10 s left\nFitting: 75%, 5 s left\nFitting: 100%\n",
        Run(null, "Fitting", 20));

    [Fact]
    public void Quick_work_logs_only_its_name() => Assert.Equal("Fitting\n", Run(null, "Fitting", 0));

    [Fact]
    public void A_terminal_gets_one_line_that_fits_and_is_wiped()
    {
        string shown = Run(60, new string('a', 100), 1);

        Assert.Contains("[############............] 50%", shown);
        Assert.DoesNotContain('\n', shown);
        Assert.All(shown.Split('\r'), line => Assert.True(line.Length < 60));
        Assert.EndsWith($"\r{new string(' ', 59)}\r", shown);
    }

    [Fact]
    public void Text_is_neither_markup_nor_an_escape_sequence() =>
        Assert.Equal("[red]a[/]  [2J b\n", Run(null, "[red]a[/] \u001b[2J\nb", 0));
}
