namespace IonoHil.Sim.Rays;

/// <summary>The embedded Runge-Kutta pair 5(4) of Dormand and Prince, over a ray's state.</summary>
internal sealed class DormandPrince(RayEquations equations)
{
    public static readonly double[][] Stages =
    [
        [1.0 / 5],
        [3.0 / 40, 9.0 / 40],
        [44.0 / 45, -56.0 / 15, 32.0 / 9],
        [19372.0 / 6561, -25360.0 / 2187, 64448.0 / 6561, -212.0 / 729],
        [9017.0 / 3168, -355.0 / 33, 46732.0 / 5247, 49.0 / 176, -5103.0 / 18656],
        [35.0 / 384, 0, 500.0 / 1113, 125.0 / 192, -2187.0 / 6784, 11.0 / 84],
    ];

    public static readonly double[] ErrorWeights =
        [71.0 / 57600, 0, -71.0 / 16695, 71.0 / 1920, -17253.0 / 339200, 22.0 / 525, -1.0 / 40];

    private readonly RayState[] rates = new RayState[7];
    private RayState start, end, error;
    private double step, startDrift;

    public ref readonly RayState Start => ref start;

    public ref readonly RayState StartRate => ref rates[0];

    /// <summary>The end of the step last tried.</summary>
    public ref readonly RayState End => ref end;

    public ref readonly RayState EndRate => ref rates[6];

    public ref readonly RayState Error => ref error;

    /// <summary>The step's change of the Hamiltonian, which shows errors at a table's knots that the estimate misses.</summary>
    public double AddedDrift => Math.Abs(equations.Drift - startDrift);

    /// <summary>Whether the step ends beyond the edge of a hole.</summary>
    public bool EndsPastEdge { get; private set; }

    /// <summary>Whether the step was beyond the edge of a hole half way.</summary>
    public bool WentPastEdge { get; private set; }

    public void Restart(in RayState state)
    {
        start = state;
        equations.Rates(start, ref rates[0]);
        startDrift = equations.Drift;
    }

    public void Try(double length)
    {
        (step, WentPastEdge) = (length, false);
        for (int i = 0; i < Stages.Length; i++)
        {
            end = start;
            end.Add(step, Stages[i], rates);
            EndsPastEdge = equations.Rates(end, ref rates[i + 1]) > 0;
            WentPastEdge |= EndsPastEdge && (i is 1 or 2);
        }

        error = default;
        error.Add(step, ErrorWeights, rates);
    }

    public void Accept() => (start, rates[0], startDrift) = (end, rates[6], equations.Drift);

    public Vec3 PositionAt(double share) => Hermite(share, start.R, rates[0].R, end.R, rates[6].R);

    public Vec3 IndexAt(double share) => Hermite(share, start.P, rates[0].P, end.P, rates[6].P);

    private Vec3 Hermite(double t, Vec3 from, Vec3 fromRate, Vec3 to, Vec3 toRate) =>
        from + (t * t * (3 - (2 * t)) * (to - from)) + (step * t * (1 - t) * (((1 - t) * fromRate) - (t * toRate)));
}
