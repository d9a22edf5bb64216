using System.CommandLine;
using IonoHil.Cli.Support;
using IonoHil.Formats.Curves;
using IonoHil.Formats.Text;
using IonoHil.Reports.Paper;
using IonoHil.Station.Analysis;

namespace IonoHil.Cli.Commands;

internal static class FiguresCommand
{
    public static Command Create()
    {
        OutputOption output = new("out/figures");
        Command command = new("figures", "Redraws the figures of Kryukovsky et al. (2022), with our numbers for their claims.");
        command.Add(output);
        command.SetAction((parsed, cancellation) =>
        {
            Run(parsed.InvocationConfiguration, output.CreateFolder(parsed), cancellation);
            return Task.CompletedTask;
        });
        return command.WithExamples("ionohil figures --out figures");
    }

    private static void Run(InvocationConfiguration console, string folder, CancellationToken cancellation)
    {
        using ProgressDisplay progress = new(console.Error);
        progress.Report("Tracing rays");
        PaperSimulation paper = PaperSimulation.Run(cancellation);
        IReadOnlyList<Func<byte[]>> figures = PaperFigures.Of(paper);
        OwnFiles.Check(folder, [CurvesCsv.FileName, .. Enumerable.Range(1, figures.Count).Select(PaperFigures.FileName)]);
        CurvesCsv.Write(Path.Combine(folder, CurvesCsv.FileName), paper.Echoes);

        progress.Report("Drawing");
        for (int i = 0; i < figures.Count; i++)
        {
            cancellation.ThrowIfCancellationRequested();
            AtomicFile.WriteBytes(Path.Combine(folder, PaperFigures.FileName(i + 1)), figures[i]());
            progress.Report((i + 1.0) / figures.Count);
        }

        progress.Dispose();
        foreach (string line in PaperClaims.Lines(paper))
        {
            console.Output.WriteLine(line);
        }

        console.Output.WriteLine(Terminal.Plain(
            $"Wrote {PaperFigures.FileName(1)} to {PaperFigures.FileName(figures.Count)} and {CurvesCsv.FileName} in {folder}"));
    }
}
