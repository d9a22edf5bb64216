using IonoHil.Formats.Text;
using static System.FormattableString;

namespace IonoHil.Station.Jobs;

/// <summary>The scripts that run a <see cref="JobArray"/> under Slurm. Users' text stands in them only within quotes.</summary>
internal static class SlurmScripts
{
    public const string SubmitName = "submit.sh", StepOption = "--slurm-step", Merge = "merge";

    /// <param name="folder">The job's.</param>
    /// <param name="tasks">How many there are.</param>
    /// <param name="command">The program and its arguments, as they are valid in the present folder.</param>
    /// <returns>The path of the script that submits them.</returns>
    public static string Write(string folder, int tasks, IEnumerable<string> command)
    {
        string Step(string step) => $$"""
            #!/bin/sh
            #SBATCH --requeue
            #SBATCH --open-mode=append
            export DOTNET_PROCESSOR_COUNT="${SLURM_CPUS_PER_TASK:-1}"
            cd {{Quoted(Environment.CurrentDirectory)}} || exit 1
            exec {{string.Join(' ', command.Select(word => word == StepOption ? $"{word} {step}" : Quoted(word)))}}
            """;
        Script(folder, "task.sh", Step("\"$SLURM_ARRAY_TASK_ID\""));
        Script(folder, "merge.sh", Step(Merge));
        Directory.CreateDirectory(Path.Combine(folder, "logs"));
        return Script(folder, SubmitName, Invariant($$"""
            #!/bin/sh
            # Submits the tasks, and their merge once all have ended. Its arguments go to sbatch: --partition, --time, --mem and so on.
            # After a failure, run it again: finished tasks end at once.
            set -e
            cd {{Quoted(Path.GetFullPath(folder))}}
            array=$(sbatch --parsable --job-name=ionohil --array=0-{{tasks - 1}} --output=logs/%a.log "$@" task.sh)
            merge=$(sbatch --parsable --job-name=ionohil-merge --output=logs/merge.log "$@" \
              --dependency="afterany:${array%%;*}" merge.sh)
            echo "Tasks: job $array. Merge: job $merge."
            """));
    }

    private static string Quoted(string word) => $"'{word.Replace("'", "'\\''", StringComparison.Ordinal)}'";

    private static string Script(string folder, string name, string text)
    {
        string path = Path.Combine(folder, name);
        AtomicFile.WriteText(path, text + "\n");
        if (!OperatingSystem.IsWindows())
        {
            File.SetUnixFileMode(path, File.GetUnixFileMode(path) | UnixFileMode.UserExecute);
        }

        return path;
    }
}
