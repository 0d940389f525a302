namespace TurboCoupling;

/// <summary>Decodes frames whose scale is unknown.</summary>
/// <remarks>
/// The first guess is the scale of a channel that the code can just cope with, since the scale matters least on better
/// ones. Some frames are decoded with it, and their bits show the true scale. A frame that fails gets further tries.
/// </remarks>
internal sealed class ScaleSearch(ReceivedFrames frames)
{
    private const int PilotValues = 1 << 15, Samples = 1 << 13;

    // A step in scale that can decide a frame in the waterfall.
    private const double Step = 1.4;

    /// <summary>Decodes every frame, and gives the scale of the file.</summary>
    public double Run()
    {
        int pilots = (int)Math.Clamp(PilotValues / frames.Code.CodewordLength, 1, frames.Count);
        int[] pilot = [.. Enumerable.Range(0, pilots).Select(i => (int)((long)i * frames.Count / pilots))];
        var magnitudes = new Magnitudes(Samples);
        double guess = Guess(magnitudes, frames.AllValues) ?? 1;
        double scale = magnitudes.AreConsistent || guess is > 1 / (Step * Step) and < Step ? 1 : guess;
        frames.Decode(pilot, scale);
        int[] hopeless = [];
        if (!pilot.Any(IsTrusted))
        {
            Rescue(pilot);
        }

        if (Array.FindAll(pilot, IsTrusted) is [int first, ..] decoded)
        {
            var fit = new ScaleFit();
            Array.ForEach(decoded, frame => fit.Add(frames.Values(frame), frames.Decoders.First.Codeword(frame)));
            scale = fit.Near(frames.Best[first].Scale);
        }
        else
        {
            hopeless = pilot;
        }

        int[] open = [.. Enumerable.Range(0, frames.Count).Except(hopeless)
            .Where(frame => !IsTrusted(frame) || !AreClose(frames.Best[frame].Scale, scale, Step))];
        frames.Decode(open, scale);
        Rescue(open);
        return scale;
    }

    private static bool AreClose(double left, double right, double factor) =>
        left < right * factor && right < left * factor;

    private bool IsTrusted(int frame) => frames.Best[frame].IsTrusted;

    private double? Guess(Magnitudes magnitudes, ReadOnlySpan<float> values)
    {
        magnitudes.Sample(values);
        return magnitudes.Count == 0 ? null : Math.Sqrt(Step) * magnitudes.GainNearLimit(frames.Code.Rate);
    }

    private void Rescue(int[] candidates)
    {
        int[] failed = Array.FindAll(candidates, frame => !IsTrusted(frame));
        frames.Decoders.ForEach(failed.Length, (decoder, i) => Rescue(decoder, failed[i]));
    }

    private void Rescue(FrameDecoder decoder, int frame)
    {
        if (WeakestBlockGuess(frame) is not double own)
        {
            return;
        }

        // The frame may differ from the rest of the file, or hold true LLRs or certainties after all.
        const double ToCertainty = 64;
        double first = frames.Best[frame].Scale;
        List<double> tried = [first];
        foreach (double scale in (double[])[own, first * Step, first / Step, Math.Min(1, ToCertainty * own)])
        {
            bool isPlausible = scale > own / (2 * Step) || scale == first / Step;
            if (!IsTrusted(frame) && isPlausible && !tried.Exists(other => AreClose(other, scale, Math.Sqrt(Step))))
            {
                tried.Add(scale);
                decoder.Retry(frame, scale);
            }
        }
    }

    private double? WeakestBlockGuess(int frame)
    {
        var magnitudes = new Magnitudes(Samples);
        return Enumerable.Range(0, frames.Code.ChainLength)
            .Max(block => Guess(magnitudes, frames.Values(frame)[frames.Code.Layout.CodewordRange(block)]));
    }
}
