using System.CommandLine;
using System.CommandLine.Parsing;
using System.Globalization;
using IonoHil.Core;
using IonoHil.Station.Jobs;
using static System.FormattableString;

namespace IonoHil.Cli.Support;

/// <summary>Lets a command's work be done here and now, or be written out as a Slurm job array, or be one step of that.</summary>
internal sealed class SlurmOptions
{
    private readonly Option<int?> tasks = new("--slurm")
    {
        Description = "Do nothing now, but write a Slurm job array of at most so many tasks, with a step that merges them.",
        HelpName = "TASKS",
    };

    /// <summary>For the scripts alone.</summary>
    private readonly Option<string> step = new(SlurmScripts.StepOption) { Hidden = true };

    public Command AddTo(Command command)
    {
        command.Add(tasks);
        command.Add(step);
        return command;
    }

    public bool IsGiven(ParseResult parsed) => parsed.GetValue(tasks) is not null || parsed.GetValue(step) is not null;

    /// <summary>One process does the same three things as an array, with one share.</summary>
    /// <param name="parsed">The command line.</param>
    /// <param name="folder">Gets the job's folder.</param>
    /// <param name="split">Cuts the work into at most so many shares.</param>
    /// <param name="work">Does one.</param>
    /// <param name="merge">Ends the command, and gives its exit code.</param>
    public int Run<TShare, TPart>(
        ParseResult parsed, string folder, Func<int, IEnumerable<TShare>> split, Func<TShare, TPart> work,
            Func<IEnumerable<TPart>, int> merge)
    {
        JobArray job = new(Path.Combine(folder, JobArray.FolderName));
        switch (parsed.GetValue(step), parsed.GetValue(tasks))
        {
            case (null, null):
                return merge([.. split(1).Select(work)]);
            case (SlurmScripts.Merge, _):
                return merge(job.Parts<TPart>());
            case ({ } text, _):
                job.Run(
                    int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out int task) ? task
                        : throw new InputException($"this script is run by Slurm. Start it with {SlurmScripts.SubmitName}."),
                    work);
                return CommandRunner.Done;
            case (_, >= 1 and <= JobArray.MostTasks and int most):
                int count = job.Plan(split(most));
                string script = count > 0 ? SlurmScripts.Write(job.Folder, count, CommandLine(parsed))
                    : throw new InputException("there is no sounding to work on.");
                parsed.InvocationConfiguration.Output.WriteLine(
                    $"Wrote a job array of {SoundingInputs.Count(count, "task")}. To submit it: {Terminal.Plain(script)}");
                return CommandRunner.Done;
            default:
                throw new InputException(Invariant($"--slurm must be from 1 to {JobArray.MostTasks}."));
        }
    }

    /// <summary>This program and these arguments, with the step's option in the place of --slurm.</summary>
    private IEnumerable<string> CommandLine(ParseResult parsed)
    {
        string program = typeof(SlurmOptions).Assembly.Location, host = Environment.ProcessPath ?? "dotnet";
        Token count = parsed.GetResult(tasks)!.Tokens[0];
        return
        [
            host,
            .. Path.GetFileNameWithoutExtension(host) == "dotnet" ? [program] : (string[])[],
            .. parsed.Tokens.Where(token => !ReferenceEquals(token, count))
                .Select(token => token is { Type: TokenType.Option } && token.Value == tasks.Name ? step.Name : token.Value),
        ];
    }
}
