using System.CommandLine;
using IonoHil.Cli.Support;
using IonoHil.Core;
using IonoHil.Formats.Curves;
using IonoHil.Formats.Text;
using IonoHil.Reports.Simulation;
using IonoHil.Sim;
using IonoHil.Sim.Rays;
using IonoHil.Station.Analysis;

namespace IonoHil.Cli.Commands;

internal static class SimulateCommand
{
    public static Command Create()
    {
        Command command = new("simulate", "Predicts the o and x echoes of a model ionosphere.");
        SimulateOptions options = new();
        OutputOption output = new("out/simulate");
        options.AddTo(command);
        command.Add(output);
        command.SetAction((parsed, cancellation) =>
            Task.FromResult(
                Run(options.Read(parsed), output.CreateFolder(parsed), parsed.InvocationConfiguration, cancellation)));
        return command.WithExamples(
            "ionohil simulate --start 1.6 --stop 7.7 --step 0.01",
            "ionohil simulate model.toml --method rays --paths",
            "ionohil simulate wave.toml --time-s 0 --until-s 3600 --every-s 120",
            "ionohil simulate --start 5 --stop 5 --elevation 75 --elevation 85 --azimuth 45");
    }

    private static int Run(
        SimulateRequest request, string folder, InvocationConfiguration console, CancellationToken cancellation)
    {
        OwnFiles.Check(
            folder,
            [
                CurvesCsv.FileName, .. CurvePlots.FileNames,
                .. request.WantsPaths ? [RayPathCsv.RaysFileName, RayPathCsv.PointsFileName, RayPlots.FileName] : (string[])[],
                .. request.TimesS.Length > 0 ? [CurvesCsv.SequenceFileName, SequencePlot.FileName] : (string[])[],
            ]);
        List<string> written = [];
        string Output(string name)
        {
            cancellation.ThrowIfCancellationRequested();
            written.Add(name);
            return Path.Combine(folder, name);
        }

        using ProgressDisplay progress = new(console.Error);
        bool byRays = Simulator.UsesRays(request.Model, request.Method);
        progress.Report(byRays ? "Tracing rays" : "Integrating over height");
        IReadOnlyList<EchoSet> sets =
            Simulator.Run(request.Model, request.FrequenciesMhz, request.Method, progress, cancellation);
        CurvesCsv.Write(Output(CurvesCsv.FileName), sets);

        RayPath[] paths = [];
        if (request.WantsPaths)
        {
            progress.Report("Writing the rays");
            paths = RayPath.TraceAll(request.Model, Launches(request, sets), cancellation);
            RayPathCsv.WriteRays(Output(RayPathCsv.RaysFileName), paths);
            RayPathCsv.WritePoints(Output(RayPathCsv.PointsFileName), paths);
            AtomicFile.WriteBytes(Output(RayPlots.FileName), RayPlots.SideView(paths, ViewAzimuthDeg(request)));
        }

        if (request.TimesS.Length > 0)
        {
            progress.Report("Tracing the sequence");
            List<(double, IReadOnlyList<EchoSet>)> sequence = [(request.TimesS[0], sets)];
            foreach (double timeS in request.TimesS.Skip(1))
            {
                IonosphereModel later = request.Model.After(timeS - request.TimesS[0]);
                sequence.Add((timeS, Simulator.Run(later, request.FrequenciesMhz, request.Method, null, cancellation)));
                progress.Report((double)sequence.Count / request.TimesS.Length);
            }

            CurvesCsv.WriteSequence(Output(CurvesCsv.SequenceFileName), sequence);
            AtomicFile.WriteBytes(Output(SequencePlot.FileName), SequencePlot.ToPng(sequence));
        }

        progress.Report("Drawing");
        foreach (var (name, png) in CurvePlots.All(request.Model, sets))
        {
            AtomicFile.WriteBytes(Output(name), png);
        }

        progress.Dispose();
        console.Error.WriteWarnings(SimulationText.Warnings(request.Model, sets).Concat(SimulationText.Warnings(paths)));
        string[] lines =
        [
            $"Method: {(byRays ? "rays" : "layered")}",
            .. SimulationText.Summary(request.Model, sets),
            .. request.WantsPaths ? [SimulationText.Fates(paths)] : Array.Empty<string>(),
            $"Wrote {string.Join(", ", written)} in {Terminal.Plain(folder)}",
        ];
        Array.ForEach(lines, console.Output.WriteLine);
        bool anyLost = sets.Any(set => set.Status == EchoStatus.Lost) || paths.Any(path => path.Ray.Fate == RayFate.Lost);
        return anyLost ? CommandRunner.Failed : CommandRunner.Done;
    }

    private static IEnumerable<(double, WaveMode, Vec2)> Launches(SimulateRequest request, IReadOnlyList<EchoSet> sets) =>
        from set in sets
        from launch in request.Launches.Length > 0 ? request.Launches : set.Rays.Select(ray => ray.Launch)
        select (set.FrequencyMhz, set.Mode, launch);

    /// <summary>The plane of the first slanted launch, or else the magnetic meridian, in which vertical rays bend.</summary>
    private static double ViewAzimuthDeg(SimulateRequest request) =>
        request.Launches.Where(launch => launch != default).Select(launch => launch.AzimuthDeg)
            .FirstOrDefault(request.Model.Field.DeclinationDeg);
}
