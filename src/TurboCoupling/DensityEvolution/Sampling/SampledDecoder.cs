using System.Runtime.CompilerServices;

namespace TurboCoupling;

/// <summary>Passes samples through one component decoder, with its parity's puncturing. Immutable.</summary>
/// <remarks>
/// Density evolution needs the extrinsics of an endless trellis, but a batch is decoded in short pieces that fit the
/// cache. The steps are drawn independently, so the state metrics with which one piece ends are a fair sample of those
/// that an endless trellis has anywhere. Each piece therefore starts from the metrics that the last one left, and no
/// steps are spent on warming up.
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

    /// <summary>The state metrics at both ends of a trellis of which nothing is known: all states are alike.</summary>
    public float[] CreateBoundaryMetrics() => [.. Enumerable.Repeat(SoftBcjr.KnownState, 2 * _states * Lanes)];

    /// <summary>Draws a batch of the decoder's extrinsics.</summary>
    /// <param name="sampler">Draws the batch.</param>
    /// <param name="priors">What is known of the bits before decoding.</param>
    /// <param name="ends">The state metrics that the last run of this batch left; receives the new ones.</param>
    /// <param name="ofInput">Receives the extrinsic likelihood ratios of the inputs.</param>
    /// <param name="ofParity">Unless empty, receives those of the parity bits, times the channel's.</param>
    public void Run(Sampler sampler, Priors priors, Span<float> ends, Span<float> ofInput, Span<float> ofParity)
    {
        // The trellis is a whole number of the mask's periods long, with room to cut a batch out of it that starts at
        // any step of a period.
        int period = _mask.Length * Lanes, length = (sampler.Size + (2 * (period - Lanes))) / period * period;
        Span<float> input = sampler.Scratch(0, length), received = sampler.Scratch(1, length), parity = received;
        sampler.Mix(priors.Input, Ratios.CertainZero, input);
        sampler.Mix([new(_rho, [priors.Channel])], Ratios.Unknown, received);
        Puncture(received, Ratios.Unknown);
        if (priors.Parity is not null)
        {
            parity = sampler.Scratch(2, length);
            sampler.Mix(priors.Parity, Ratios.Unknown, parity);
            Ratios.Combine(parity, received, parity);
        }

        bool isPeriodic = _mask.Length > 1;
        Span<float> inputs = isPeriodic ? sampler.Scratch(3, length) : ofInput;
        Span<float> parities = isPeriodic && !ofParity.IsEmpty ? sampler.Scratch(4, length) : ofParity;
        Decode(sampler, input, parity, ends, inputs, parities);
        Ratios.Combine(parities, received, parities);
        if (isPeriodic)
        {
            // Under a mask the density of an extrinsic depends on its step in the period. If the samples stayed in that
            // order, the same steps of the two decoders' periods would always meet, as they do not behind an
            // interleaver. So they are shuffled, and start at a random step, so that none is favoured.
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
        int piece = Math.Max(1, PieceRows / _mask.Length) * _mask.Length * Lanes;
        int metricsLength = _states * Lanes;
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

            // The forward and the backward metrics that a lane leaves come from the same steps, and so are correlated.
            // Moving the backward ones on by a lane gives the next piece two independent ends.
            for (int row = metricsLength; row < ends.Length; row += Lanes)
            {
                float first = ends[row];
                ends.Slice(row + 1, Lanes - 1).CopyTo(ends[row..]);
                ends[row + Lanes - 1] = first;
            }
        }
    }

    /// <summary>What is known of a decoder's bits before it runs.</summary>
    /// <param name="Channel">The channel's likelihood ratios for a bit that is sent.</param>
    /// <param name="Input">The kinds of input bit. The share that they leave over is known zeros.</param>
    /// <param name="Parity">What other blocks know of the parity bits, if any do.</param>
    internal readonly record struct Priors(
        float[] Channel, IEnumerable<MixtureComponent> Input, IEnumerable<MixtureComponent>? Parity = null);
}
