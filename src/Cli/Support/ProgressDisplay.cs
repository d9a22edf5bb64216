namespace IonoHil.Cli.Support;

/// <summary>
/// Progress on standard error, from any thread. A terminal gets one line with a bar, redrawn in place and wiped at the end.
/// A log gets a line for each stage, and then one for each quarter of a stage that lasts.
/// </summary>
internal sealed class ProgressDisplay : IProgress<string>, IProgress<double>, IDisposable
{
    private const int BarCells = 24;
    private static readonly TimeSpan RedrawEvery = TimeSpan.FromMilliseconds(100);
    private static readonly TimeSpan LogAtMostEvery = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan LogAtLeastEvery = TimeSpan.FromMinutes(1);

    private readonly Lock gate = new();
    private readonly TextWriter error;
    private readonly int? columns;
    private readonly TimeProvider clock;
    private string stage = "";
    private string line = "";
    private long stageBegan;
    private long lastWritten;
    private int quartersLogged;
    private bool closed;

    public ProgressDisplay(TextWriter error)
        : this(error, Terminal.Columns(error), TimeProvider.System)
    {
    }

    internal ProgressDisplay(TextWriter error, int? columns, TimeProvider clock)
    {
        (this.error, this.columns, this.clock) = (error, columns, clock);
        stageBegan = lastWritten = clock.GetTimestamp();
    }

    /// <summary>Begins a stage, such as "Fitting the background".</summary>
    public void Report(string value)
    {
        lock (gate)
        {
            (stage, quartersLogged, stageBegan) = (Terminal.Plain(value), 0, clock.GetTimestamp());
            Show(stage);
        }
    }

    /// <summary>The share of the stage that is done, from 0 to 1.</summary>
    public void Report(double value)
    {
        double share = double.IsNaN(value) ? 0 : Math.Clamp(value, 0, 1);
        lock (gate)
        {
            TimeSpan silence = clock.GetElapsedTime(lastWritten);
            int quarters = (int)(share * 4), filled = (int)(share * BarCells);
            string figures = $"{(int)(share * 100)}%{TimeLeft(share)}";
            if (columns is not null && (silence >= RedrawEvery || share == 1))
            {
                Show($"[{new string('#', filled)}{new string('.', BarCells - filled)}] {figures}  {stage}");
            }
            else if (columns is null && silence >= (quarters > quartersLogged ? LogAtMostEvery : LogAtLeastEvery))
            {
                quartersLogged = quarters;
                Show($"{stage}: {figures}");
            }
        }
    }

    /// <summary>Writes a line that stays, above the bar.</summary>
    public void WriteLine(string text)
    {
        lock (gate)
        {
            string bar = line;
            Redraw("");
            error.WriteLine(Terminal.Plain(text));
            Redraw(bar);
        }
    }

    public void Dispose()
    {
        lock (gate)
        {
            Redraw("");
            closed = true;
        }
    }

    private string TimeLeft(double share)
    {
        double spentS = clock.GetElapsedTime(stageBegan).TotalSeconds, leftS = Math.Max(1, spentS * (1 - share) / share);
        return spentS < 2 || share is < 0.01 or 1 ? "" : leftS < 100 ? $", {leftS:F0} s left" : $", {leftS / 60:F0} min left";
    }

    private void Show(string text)
    {
        lastWritten = clock.GetTimestamp();
        if (columns is { } width)
        {
            Redraw(text.Length < width ? text : text[..(width - 1)]);
        }
        else if (!closed)
        {
            error.WriteLine(text);
        }
    }

    private void Redraw(string text)
    {
        if (!closed && line.Length + text.Length > 0)
        {
            // The cursor rests at the line's start, so whatever else is printed overwrites the bar instead of trailing it.
            error.Write($"\r{text.PadRight(line.Length)}\r");
            line = text;
        }
    }
}
