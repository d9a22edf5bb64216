using System.Reflection;
using ArchUnitNET.Loader;
using ArchUnitNET.xUnit;
using IonoHil.Core;
using static ArchUnitNET.Fluent.ArchRuleDefinition;

namespace IonoHil.Tests;

public sealed class ArchitectureTests
{
    private static readonly Dictionary<string, string[]> MayUse = new()
    {
        ["Core"] = [],
        ["Sim"] = ["Core"],
        ["Driver"] = ["Core"],
        ["Scaling"] = ["Core", "Sim"],
        ["Compare"] = ["Core", "Sim", "Scaling"],
        ["Emulator"] = ["Core", "Sim"],
        ["Formats"] = ["Core", "Sim"],
        ["Reports"] = ["Core", "Sim", "Scaling", "Compare", "Formats"],
        ["Station"] = ["Core", "Sim", "Driver", "Scaling", "Compare", "Emulator", "Formats", "Reports"],
    };

    private static readonly Lazy<ArchUnitNET.Domain.Architecture> Product =
        new(() => new ArchLoader().LoadAssemblies([.. MayUse.Keys.Select(Load)]).Build());

    public static TheoryData<string> Projects => [.. MayUse.Keys];

    [Theory]
    [MemberData(nameof(Projects))]
    public void A_project_refers_only_to_those_that_it_may_use(string project)
    {
        IEnumerable<string> used = Load(project).GetReferencedAssemblies().Select(reference => reference.Name!)
            .Where(name => name.StartsWith("IonoHil", StringComparison.OrdinalIgnoreCase));

        Assert.Empty(used.Except(MayUse[project].Select(name => $"IonoHil.{name}")));
    }

    [Theory]
    [InlineData("Core")]
    [InlineData("Sim")]
    [InlineData("Scaling")]
    [InlineData("Compare")]
    public void A_pure_project_touches_no_file_console_or_network(string project) =>
        Types().That().ResideInNamespaceMatching($@"^IonoHil\.{project}\b").Should()
            .NotDependOnAnyTypesThat().HaveFullNameMatching(@"^System\.(Console$|IO\.(File|Directory)|Net\.)")
            .Check(Product.Value);

    [Theory]
    [InlineData("Inference", @"Compare\.(Models|Search|Verdict|Outcome)|Sim|Scaling|Core\.(Plasma|Echo)")]
    [InlineData("Models", @"Compare\.(Search|Verdict|Outcome)")]
    [InlineData("Search", @"Compare\.(Verdict|Outcome)")]
    [InlineData("Verdict", @"Compare\.(Outcome|Inference\.(Fit|Optimiser|Tuner)|Models\.(Sky|Prediction))")]
    public void A_folder_of_the_comparator_uses_only_those_before_it(string folder, string forbidden) =>
        Types().That().ResideInNamespace($"IonoHil.Compare.{folder}").Should()
            .NotDependOnAnyTypesThat().HaveFullNameMatching($@"^IonoHil\.({forbidden})")
            .Check(Product.Value);

    private static Assembly Load(string project) => Assembly.Load($"IonoHil.{project}");
}
