using System.CommandLine;
using IonoHil.Compare;
using IonoHil.Reports;
using IonoHil.Reports.Html;

namespace IonoHil.Cli.Support;

internal static class ComparisonOutput
{
    /// <summary>Ends a command that compared one sounding: the warnings, the verdict, and where the report is.</summary>
    public static void Print(InvocationConfiguration console, Comparison result, string folder)
    {
        console.Error.WriteWarnings(result.Warnings);
        foreach (string line in ComparisonText.Lines(result).Append($"Report: {Path.Combine(folder, ReportPage.FileName)}"))
        {
            console.Output.WriteLine(Terminal.Plain(line));
        }
    }
}
