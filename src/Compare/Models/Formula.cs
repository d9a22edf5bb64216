using System.Numerics;
using System.Runtime.CompilerServices;
using IonoHil.Compare.Inference;
using Lanes = System.Numerics.Vector<double>;

namespace IonoHil.Compare.Models;

/// <summary>
/// A part that is one expression in height. It is differentiated numerically, which costs little beside a trace.
/// </summary>
internal abstract class Formula(Role role, params Parameter[] parameters) : IPart
{
    /// <summary>The difference for a derivative, as a share of the unknown's linear range.</summary>
    private const double Nudge = 1e-4;

    public Role Role => role;

    public Parameter[] Parameters => parameters;

    public virtual double Surprise(ReadOnlySpan<double> values, SkyProfile profile) => 0;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddTo(Span<double> sum, ReadOnlySpan<double> values)
    {
        for (int i = SkyProfile.BottomKm; i < sum.Length; i += Lanes.Count)
        {
            (new Lanes(sum[i..]) + At(Vector.CreateSequence<double>(i, 1), values)).CopyTo(sum[i..]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public IEnumerable<ProfileChange> Changes(double[] values, SkyProfile profile)
    {
        int heights = profile.Heights;
        double[] term = new double[heights];
        AddTo(term, values);
        var changes = new ProfileChange[values.Length];
        for (int k = 0; k < values.Length; k++)
        {
            double[] nudged = [.. values], change = new double[heights];
            double step = Nudge * parameters[k].Step;
            nudged[k] += step;
            AddTo(change, nudged);
            for (int i = 0; i < heights; i += Lanes.Count)
            {
                ((new Lanes(change, i) - new Lanes(term, i)) / step).CopyTo(change, i);
            }

            changes[k] = ProfileChange.Trimmed(change);
        }

        return changes;
    }

    /// <summary>e^x, kept clear of subnormal numbers, which are slow.</summary>
    public static Lanes Exp(Lanes x) => Vector.Exp(Vector.ClampNative(x, new(-60), new(60)));

    protected abstract Lanes At(Lanes heightsKm, ReadOnlySpan<double> values);
}
