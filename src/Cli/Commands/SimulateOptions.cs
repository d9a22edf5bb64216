using System.CommandLine;
using System.Globalization;
using IonoHil.Cli.Support;
using IonoHil.Core;
using IonoHil.Formats.Models;
using IonoHil.Sim;
using IonoHil.Sim.Layered;
using IonoHil.Sim.Medium;
using IonoHil.Sim.Rays;
using static System.FormattableString;

namespace IonoHil.Cli.Commands;

/// <summary>What <c>simulate</c> is asked to do, checked.</summary>
/// <param name="Model">The ionosphere.</param>
/// <param name="FrequenciesMhz">Rising.</param>
/// <param name="Method">How to predict the echoes.</param>
/// <param name="WantsPaths">Whether to write the wave along each ray.</param>
/// <param name="Launches">The directions to trace; none for the rays that return to the sounder.</param>
internal sealed record SimulateRequest(
    IonosphereModel Model, double[] FrequenciesMhz, SimulationMethod Method, bool WantsPaths, Vec2[] Launches)
{
    /// <summary>The times of a sequence, the first being the model's own; empty if none is wanted.</summary>
    public double[] TimesS { get; init; } = [];
}

/// <summary>The arguments of <c>simulate</c>.</summary>
internal sealed class SimulateOptions
{
    private const double LowestMhz = 0.01, HighestMhz = 1000, FinestStepMhz = 1e-6;
    private const int MostFrequencies = 200_000, MostPaths = 5000, MostInSequence = 500_000;
    private const double LongestS = 1e7, UsualEveryS = 60;

    private readonly Argument<string?> model = new("MODEL")
    {
        Description = "A model ionosphere (TOML). Without one, the model of Kryukovsky et al. (2022).",
        Arity = ArgumentArity.ZeroOrOne,
    };

    private readonly Option<string?> start = new("--start")
    {
        HelpName = "MHZ",
        Description = "The first frequency. [default: 1.6]",
    };

    private readonly Option<string?> stop = new("--stop")
    {
        HelpName = "MHZ",
        Description = "The last frequency. [default: just above the x wave's critical frequency]",
    };

    private readonly Option<string?> step = new("--step")
    {
        HelpName = "MHZ",
        Description = "The frequency step. [default: 0.01, or 0.05 in a sequence, or 0.1 when rays are written]",
    };

    private readonly Option<string?> method = new Option<string?>("--method")
    {
        Description = "Integrals over height, or rays in 3D. [default: rays if the sky moves or has a horizontal size]",
    }.AcceptOnlyFromAmong("layered", "rays");

    private readonly Option<bool> paths = new("--paths")
    {
        Description = "Also write position, time, divergence, absorption and polarization along each returning ray.",
    };

    private readonly Option<string[]> elevations = new("--elevation")
    {
        HelpName = "DEG",
        Description = "As --paths, for rays launched at this elevation (1 to 90), wherever they land. May be repeated.",
    };

    private readonly Option<string[]> azimuths = new("--azimuth")
    {
        HelpName = "DEG",
        Description = "The azimuth of those rays, east of north. May be repeated. [default: 0]",
    };

    private readonly Option<string?> time = new("--time-s")
    {
        HelpName = "S",
        Description = "The time at which the model's waves, fronts and moving disturbances are seen. [default: 0]",
    };

    private readonly Option<string?> until = new("--until-s")
    {
        HelpName = "S",
        Description = "Also write a sequence of soundings, from --time-s to this time.",
    };

    private readonly Option<string?> every = new("--every-s")
    {
        HelpName = "S",
        Description = "The time between the soundings of a sequence. [default: 60]",
    };

    public void AddTo(Command command)
    {
        command.Add(model);
        Array.ForEach<Option>([start, stop, step, method, paths, elevations, azimuths, time, until, every], command.Add);
    }

    public SimulateRequest Read(ParseResult parsed)
    {
        string? path = parsed.GetValue(model);
        double firstS = Seconds(parsed, time, -LongestS) ?? 0;
        IonosphereModel ionosphere = (path is null ? IonosphereModel.Paper : ModelFile.Read(path)).After(firstS);
        Vec2[] launches = Launches(parsed.GetValue(elevations) ?? [], parsed.GetValue(azimuths) ?? []);
        bool wantsPaths = parsed.GetValue(paths) || launches.Length > 0;
        SimulationMethod chosen = parsed.GetValue(method) switch
        {
            "layered" when !ionosphere.IsLayered => throw new InputException(
                path!, null,
                "--method layered cannot model horizontal_half_width_km, or anything that moves. Use --method rays."),
            "layered" when wantsPaths => throw new InputException("To write rays, leave out --method layered."),
            "layered" => SimulationMethod.Layered,
            "rays" => SimulationMethod.Rays,
            _ => wantsPaths ? SimulationMethod.Rays : SimulationMethod.Automatic,
        };

        double[] frequenciesMhz =
            Frequencies(parsed, ionosphere, wantsPaths ? 0.1 : parsed.GetValue(until) is null ? 0.01 : 0.05);
        long rays = 2L * frequenciesMhz.Length * Math.Max(launches.Length, 1);
        return wantsPaths && rays > MostPaths
            ? throw new InputException(Invariant($"{rays} rays to write: the most is {MostPaths}. Use a larger --step."))
            : new(ionosphere, frequenciesMhz, chosen, wantsPaths, launches)
            {
                TimesS = Times(parsed, firstS, frequenciesMhz.Length),
            };
    }

    private static double? Seconds(ParseResult parsed, Option<string?> option, double leastS) =>
        parsed.GetValue(option) is { } text ? Number(option.Name, text, leastS, LongestS, "seconds") : null;

    private static Vec2[] Launches(string[] elevationTexts, string[] azimuthTexts)
    {
        if (elevationTexts.Length == 0 && azimuthTexts.Length > 0)
        {
            throw new InputException("--azimuth needs --elevation.");
        }

        double[] elevationsDeg = [.. elevationTexts.Select(text => Number("--elevation", text, 1, 90, "degrees"))];
        double[] azimuthsDeg = [.. azimuthTexts.Select(text => Number("--azimuth", text, -360, 360, "degrees"))];
        return [.. elevationsDeg.SelectMany(_ => azimuthsDeg.DefaultIfEmpty(), Vec2.Sines).Distinct()];
    }

    /// <summary>The command-line library's own parser would read "1,5" as 15.</summary>
    private static double Number(string option, string text, double least, double most, string unit)
    {
        if (!double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value))
        {
            throw new InputException($"{option} needs a number of {unit}, with a decimal point, not '{Terminal.Plain(text)}'.");
        }

        return value >= least && value <= most
            ? value
            : throw new InputException(Invariant($"{option} must be from {least:0.######} to {most} {unit}, not {value}."));
    }

    private double[] Times(ParseResult parsed, double firstS, int frequencies)
    {
        if (Seconds(parsed, until, firstS) is not { } lastS)
        {
            return parsed.GetValue(every) is null ? [] : throw new InputException("--every-s needs --until-s.");
        }

        double stepS = Seconds(parsed, every, 0.001) ?? UsualEveryS, count = Math.Floor(((lastS - firstS) / stepS) + 1e-6) + 1;
        return count * frequencies > MostInSequence
            ? throw new InputException(
                Invariant($"{count} times of {frequencies} frequencies are over {MostInSequence}. Raise --every-s or --step."))
            : [.. Enumerable.Range(0, (int)count).Select(i => firstS + (i * stepS))];
    }

    private double[] Frequencies(ParseResult parsed, IonosphereModel ionosphere, double defaultStepMhz)
    {
        double? Given(Option<string?> option, double leastMhz) =>
            parsed.GetValue(option) is { } text ? Number(option.Name, text, leastMhz, HighestMhz, "MHz") : null;

        double firstMhz = Given(start, LowestMhz) ?? 1.6, stepMhz = Given(step, FinestStepMhz) ?? defaultStepMhz;
        double lastMhz = Given(stop, LowestMhz) ?? Math.Max(firstMhz, AboveCritical());
        if (lastMhz < firstMhz)
        {
            throw new InputException(Invariant($"--stop ({lastMhz} MHz) is below --start ({firstMhz} MHz)."));
        }

        double count = Math.Floor(((lastMhz - firstMhz) / stepMhz) + 1e-6) + 1;
        return count > MostFrequencies
            ? throw new InputException(Invariant($"{count} frequencies: the most is {MostFrequencies}. Use a larger --step."))
            : [.. Enumerable.Range(0, (int)count).Select(i => Math.Round(firstMhz + (i * stepMhz), 9))];

        // An enhancement off to one side can reflect more than the sky overhead, so each counts at its centre.
        double AboveCritical()
        {
            IonosphereModel densest = ionosphere with
            {
                Travelling = [],
                Disturbances = [.. ionosphere.Disturbances.Where(disturbance => disturbance.DensityCm3 > 0)
                    .Select(disturbance => disturbance with { HorizontalHalfWidthKm = null })],
            };
            double criticalMhz = new LayeredSimulator(densest).CriticalFrequencyMhz(WaveMode.Extraordinary)
                * Math.Sqrt(1 + ionosphere.Travelling.Sum(part => part is Front front ? Math.Max(front.RelativeAmplitude, 0)
                    : Math.Abs(((TravellingWave)part).RelativeAmplitude)));
            return Math.Min(Math.Ceiling(10 * criticalMhz) / 10, HighestMhz);
        }
    }
}
