using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace TurboCoupling;

/// <summary>
/// The <see cref="TransferFunction"/> of an RSC code as polynomial patches, each fitted when it is first needed, so
/// that a 16-state code is as quick to evaluate as a 2-state one. Thread-safe.
/// </summary>
/// <remarks>
/// For input and parity erasure probabilities p and q, the axes are y = odds(q) and x = odds(p)·(1 + y), cut into
/// quarter octaves. High rates work in the corner p → 0, q → 1, where the function depends only on p/(1 − q), and no
/// polynomial in p and q could follow it. There x is just that ratio, so on these axes the function is smooth.
/// </remarks>
internal sealed class TransferTable
{
    // Below these coordinates the patches stop shrinking. They are choices that trade the number of patches against
    // their error, which tests hold below 2e-7.
    private const double OriginX = 1.0 / (1 << 6);
    private const double OriginY = 1.0 / (1 << 20);

    // Four patches to an octave. Odds are at most 2^53, so x is at most 2^106, which is 112 octaves from its origin.
    private const int PatchesPerAxis = 4 * 116;

    private static readonly TransferTable?[] Tables = new TransferTable?[4 << (2 * RscCode.MaxMemory)];

    private readonly TransferFunction _exact;
    private readonly Patch?[]?[] _patches = new Patch?[]?[PatchesPerAxis];

    private TransferTable(RscCode code) => _exact = TransferFunction.Of(code);

    public static TransferTable For(RscCode code) =>
        Tables[(code.FeedForwardTaps << (RscCode.MaxMemory + 1)) | code.FeedbackTaps] ??= new TransferTable(code);

    /// <summary>Replaces erasure probabilities by the extrinsic ones: p by f_p(p, q), and q by f_q(p, q).</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Apply(Span<double> input, Span<double> parity)
    {
        // Two loops, because the divisions would otherwise hold up the polynomials.
        for (int i = 0; i < input.Length; i++)
        {
            parity[i] = TransferFunction.Odds(parity[i]);
            input[i] = TransferFunction.Odds(input[i]) * (1 + parity[i]);
        }

        for (int i = 0; i < input.Length; i++)
        {
            double x = input[i], y = parity[i];
            int column = Patch.IndexOf(x, OriginX), row = Patch.IndexOf(y, OriginY);
            Vector128<double> value = (_patches[row]?[column] ?? Fit(column, row)).At(x, y);
            input[i] = value[0];
            parity[i] = value[1];
        }
    }

    private Patch Fit(int column, int row)
    {
        Patch.Side x = Patch.SideOf(column, OriginX), y = Patch.SideOf(row, OriginY);
        var values = new Vector128<double>[Patch.Order * Patch.Order];
        double[] input = new double[TransferFunction.RowLength(values.Length)], parity = new double[input.Length];
        for (int i = 0; i < values.Length; i++)
        {
            parity[i] = y.Node(i % Patch.Order);
            input[i] = x.Node(i / Patch.Order) / (1 + parity[i]);
        }

        lock (_exact)
        {
            _exact.Apply([input, parity], values.Length);
        }

        for (int i = 0; i < values.Length; i++)
        {
            values[i] = Vector128.Create(input[i], parity[i]);
        }

        // Threads that race here store equal patches.
        return (_patches[row] ??= new Patch?[PatchesPerAxis])[column] = new Patch(x, y, values);
    }
}
