using System.Reflection;
using IonoHil.Benchmarks;

Dictionary<string, IBenchmarkCommand> commands = Assembly.GetExecutingAssembly().GetTypes()
    .Where(type => type.IsClass && type.IsAssignableTo(typeof(IBenchmarkCommand)))
    .Select(type => (IBenchmarkCommand)Activator.CreateInstance(type)!)
    .ToDictionary(command => command.Name);

if (args.Length > 0 && commands.TryGetValue(args[0], out IBenchmarkCommand? chosen))
{
    await chosen.RunAsync(args[1..]);
    return 0;
}

Console.Error.WriteLine("Usage: dotnet run -c Release --project benchmarks -- COMMAND [ARGUMENTS]");
foreach (IBenchmarkCommand command in commands.Values.OrderBy(command => command.Name, StringComparer.Ordinal))
{
    Console.Error.WriteLine($"  {command.Name,-16}{command.Description}");
}

return 2;
