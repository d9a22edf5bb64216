using IonoHil.Sim.Medium;
using IonoHil.Sim.Rays;

namespace IonoHil.Sim.Bundles;

/// <summary>Finds the rays that come to rest where they turn, and so return to the sounder.</summary>
internal static class BundleHoming
{
    /// <summary>The search goes down to 40° of elevation.</summary>
    private const double LargestSine = 0.77;

    private const double LargestTurn = 0.12;

    /// <summary>Newton's method from each shot. A ray that cannot be homed is <see cref="RayFate.Trapped"/>.</summary>
    /// <param name="bundle">Traces the rays.</param>
    /// <param name="shots">The first guesses.</param>
    /// <param name="closeEnough">In launch sine.</param>
    /// <param name="mostCorrections">After so many, a shot is given up.</param>
    public static HalfRay[] Home(this RayBundle bundle, ReadOnlySpan<Shot> shots, double closeEnough, int mostCorrections = 16)
    {
        HalfRay[] rays = bundle.Trace(shots);
        double[] trusts = [.. rays.Select(_ => LargestTurn)];
        bool IsOpen(int i) => rays[i].Turned && !(rays[i].Correction.Length < closeEnough);
        int[] open = [.. Enumerable.Range(0, rays.Length).Where(IsOpen)];
        for (int round = 0; round < mostCorrections && open.Length > 0; round++)
        {
            HalfRay[] next = bundle.Trace(Array.ConvertAll(open, i => Corrected(rays[i], trusts[i])));
            for (int k = 0; k < open.Length; k++)
            {
                int i = open[k];
                double length = Math.Min(rays[i].Correction.Length, trusts[i]);
                (rays[i], trusts[i]) = next[k].Turned && next[k].Miss.Length < rays[i].Miss.Length
                    ? (next[k], Math.Min(2 * length, LargestTurn))
                    : (rays[i], length / 3);
            }

            // A trust that has shrunk far under the correction marks a least miss that is not zero.
            open = Array.FindAll(open, i => IsOpen(i) && trusts[i] > 0.01 * rays[i].Correction.Length);
        }

        return [.. rays.Select((ray, i) => IsOpen(i) ? ray with { Fate = RayFate.Trapped } : ray)];
    }

    /// <summary>
    /// Launches that lie near returning rays. Under one plane wave or front those start in the vertical plane of its heading, so
    /// the search is for a change of sign along a line. Under several, Newton's method leaves the lines as far as it must.
    /// </summary>
    public static List<Shot> Scan(this RayBundle bundle, Shot vertical, IEnumerable<Vec2> headings, double stepSine)
    {
        List<Shot> found = [];
        int steps = (int)(LargestSine / stepSine);
        foreach (Vec2 heading in headings)
        {
            HalfRay[] fan =
                bundle.Trace([.. Enumerable.Range(-steps, (2 * steps) + 1)
                    .Select(i => vertical with { Launch = i * stepSine * heading })]);
            for (int i = 0; i < fan.Length; i++)
            {
                // A correction that points into the next gap also finds two rays within it, or one beside an escape.
                double miss = fan[i].Miss.Dot(heading), onward = fan[i].Correction.Dot(heading);
                if (fan[i].Turned && Math.Abs(onward) < 0.7 * stepSine)
                {
                    found.Add(Corrected(fan[i], stepSine));
                }
                else if (fan[i].Turned && i + 1 < fan.Length && fan[i + 1].Turned && fan[i + 1].Miss.Dot(heading) is var next
                    && miss * next < 0)
                {
                    found.Add(vertical with { Launch = fan[i].Shot.Launch + (stepSine * miss / (miss - next) * heading) });
                }
            }
        }

        return found;
    }

    /// <summary>The headings of the parts that have one.</summary>
    public static Vec2[] Headings(IEnumerable<IMediumPart> parts) =>
        [.. parts.Select(part => part.Heading).OfType<Vec2>().Distinct()];

    /// <summary>Those that were homed, each once, the earliest first.</summary>
    public static List<HalfRay> Distinct(IEnumerable<HalfRay> rays, double sameSine)
    {
        List<HalfRay> kept = [];
        foreach (HalfRay ray in rays.Where(ray => ray.Turned).OrderBy(ray => ray.VirtualHeightKm))
        {
            kept.AddRange(kept.Exists(other => (other.Shot.Launch - ray.Shot.Launch).Length < sameSine) ? [] : [ray]);
        }

        return kept;
    }

    /// <summary>The ray's shot, turned by its correction but by no more than this sine.</summary>
    public static Shot Corrected(in HalfRay ray, double trust)
    {
        Vec2 launch = ray.Shot.Launch + (Math.Min(trust / ray.Correction.Length, 1) * ray.Correction);
        return ray.Shot with { Launch = launch.Length < 0.95 ? launch : ray.Shot.Launch };
    }
}
