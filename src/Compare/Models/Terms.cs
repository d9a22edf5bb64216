using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using IonoHil.Compare.Inference;

namespace IonoHil.Compare.Models;

/// <summary>
/// Fixed shapes, each times an unknown. Evenly spaced Gaussians with independent coefficients make a smooth random field.
/// </summary>
internal sealed class Terms(Role role, IReadOnlyList<(ProfileChange Shape, Parameter Size)> terms) : IPart
{
    private readonly ProfileChange[] shapes = [.. terms.Select(term => term.Shape)];

    public Role Role => role;

    public Parameter[] Parameters { get; } = [.. terms.Select(term => term.Size)];

    /// <summary>Gaussians that overlap enough to sum to a level line.</summary>
    public static IEnumerable<ProfileChange> Row(double fromKm, double toKm, double spacingKm) =>
        Enumerable.Range(0, Math.Max(0, (int)((toKm - fromKm) / spacingKm) + 1))
            .Select(i => ProfileChange.Gaussian(fromKm + (i * spacingKm), 1.15 * spacingKm));

    /// <summary>A random field in the logarithm of the density, whose terms may have a multiple of the family's size.</summary>
    public static Terms Bends(Family family, double fromKm, double toKm, double spacingKm, Func<double, double>? multiple =
        null) => new(
        Role.Bend,
        [.. Row(fromKm, toKm, spacingKm).Select((shape, i) =>
            (shape, new Parameter(0, multiple?.Invoke(fromKm + (i * spacingKm)) ?? 1, 0.05, -2, 2, family)))]);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddTo(Span<double> sum, ReadOnlySpan<double> values)
    {
        for (int k = 0; k < shapes.Length; k++)
        {
            var (first, shape) = shapes[k];
            if (Math.Min(shape.Length, sum.Length - first) is > 0 and var length)
            {
                TensorPrimitives.MultiplyAdd(shape.AsSpan(0, length), values[k], sum.Slice(first, length), sum.Slice(first, length));
            }
        }
    }

    public IEnumerable<ProfileChange> Changes(double[] values, SkyProfile profile) => shapes;
}
