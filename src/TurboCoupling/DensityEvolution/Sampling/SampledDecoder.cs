using System.Runtime.CompilerServices;

namespace TurboCoupling;

/// <summary>The transfer of one component decoder on samples, with its parity's puncturing. Immutable.</summary>
/// <remarks>
/// A batch is decoded in pieces that fit the cache. The steps are independent, so the weights with which one piece ends
/// are a fair draw of those that an endless trellis would bring to the next, and no steps are spent on warming up.
/// </remarks>
internal sealed class SampledDecoder
{
    private const int Lanes = SoftRows.Lanes, PieceRows = 128;

    private readonly SoftBcjr _bcjr;
    private readonly int _states;
    private readonly string _mask;
    private readonly double _rho;

    private SampledDecoder(RscCode code, string? mask, double rho)
    {
        (_bcjr, _states) = (SoftBcjr.For(code), code.StateCount);
        (_mask, _rho) = mask is null ? ("1", rho) : (mask, 1);
    }

    /// <summary>The upper and the lower decoder.</summary>
    public static SampledDecoder[] Of(Ensemble ensemble) =>
    [
        new(ensemble.UpperCode, ensemble.Puncturing?.Upper, ensemble.Rho),
        new(ensemble.LowerCode, ensemble.Puncturing?.Lower, ensemble.Rho),
    ];

    /// <summary>The weights at both ends of a trellis of which nothing is known.</summary>
    public float[] CreateEnds() => [.. Enumerable.Repeat(SoftBcjr.KnownState, 2 * _states * Lanes)];

    /// <summary>Draws a batch of what the decoder says of its bits.</summary>
    /// <param name="sampler">Draws the batch.</param>
    /// <param name="priors">What the decoder is told.</param>
    /// <param name="ends">The weights that the last run of this batch left.</param>
    /// <param name="ofInput">Receives the extrinsic beliefs in the inputs.</param>
    /// <param name="ofParity">Unless empty, receives those in the parities, joined with the channel's.</param>
    public void Run(Sampler sampler, Priors priors, Span<float> ends, Span<float> ofInput, Span<float> ofParity)
    {
        // Whole periods, with room for the batch to start at any step of one.
        int period = _mask.Length * Lanes, length = (sampler.Size + (2 * (period - Lanes))) / period * period;
        Span<float> input = sampler.Scratch(0, length), received = sampler.Scratch(1, length), parity = received;
        sampler.Mix(priors.Input, Ratios.CertainZero, input);
        sampler.Mix([new(_rho, [priors.Channel])], Ratios.Unknown, received);
        Puncture(received, Ratios.Unknown);
        if (priors.Parity is not null)
        {
            parity = sampler.Scratch(2, length);
            sampler.Mix(priors.Parity, Ratios.Unknown, parity);
            Ratios.Join(parity, received, parity);
        }

        bool isPeriodic = _mask.Length > 1;
        Span<float> inputs = isPeriodic ? sampler.Scratch(3, length) : ofInput;
        Span<float> parities = isPeriodic && !ofParity.IsEmpty ? sampler.Scratch(4, length) : ofParity;
        Decode(sampler, input, parity, ends, inputs, parities);
        Ratios.Join(parities, received, parities);
        if (isPeriodic)
        {
            // Left in order, the steps of two periods would meet in fixed pairs.
            int start = sampler.NextBelow(_mask.Length) * Lanes;
            sampler.Shuffle(inputs[start..], ofInput);
            sampler.Shuffle(parities.IsEmpty ? inputs : parities[start..], ofParity);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Puncture(Span<float> received, float unknown)
    {
        for (int step = 0; step < _mask.Length; step++)
        {
            for (int at = step * Lanes; _mask[step] == '0' && at < received.Length; at += _mask.Length * Lanes)
            {
                received.Slice(at, Lanes).Fill(unknown);
            }
        }
    }

    private void Decode(
        Sampler sampler,
        Span<float> input,
        Span<float> parity,
        Span<float> ends,
        Span<float> ofInput,
        Span<float> ofParity)
    {
        int piece = Math.Max(1, PieceRows / _mask.Length) * _mask.Length * Lanes, point = _states * Lanes;
        Span<float> history = sampler.Scratch(5, SoftBcjr.HistoryLength(piece, _states));
        for (int start = 0; start < input.Length; start += piece)
        {
            Range steps = start..Math.Min(input.Length, start + piece);
            _bcjr.Run(
                input[steps],
                parity[steps],
                ends,
                ofInput[steps],
                ofParity.IsEmpty ? default : ofParity[steps],
                history);

            // The backward metrics move on by a lane, so that a piece's two ends come from different steps.
            for (int row = point; row < ends.Length; row += Lanes)
            {
                float first = ends[row];
                ends.Slice(row + 1, Lanes - 1).CopyTo(ends[row..]);
                ends[row + Lanes - 1] = first;
            }
        }
    }

    /// <summary>What a decoder is told of its bits.</summary>
    /// <param name="Channel">The channel's beliefs in a bit that is sent.</param>
    /// <param name="Input">All beliefs in the inputs; the rest of them are known zeros.</param>
    /// <param name="Parity">What other blocks say of the parities, if any do.</param>
    internal readonly record struct Priors(float[] Channel, IEnumerable<Term> Input, IEnumerable<Term>? Parity = null);
}
