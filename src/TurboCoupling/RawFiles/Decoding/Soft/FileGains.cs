namespace TurboCoupling;

/// <summary>Decodes a file whose transmissions are on unknown scales.</summary>
/// <remarks>
/// A gain is the factor that turns the values of a transmission into true LLRs. It is easily measured once the bits
/// that were sent are known (<see cref="ScaleFit"/>), but decoding them needs a gain in the first place. So a few pilot
/// frames are decoded with the rough guesses of a <see cref="GainSearch"/>, and the gains that fit their bits serve for
/// the whole file. A frame that fails with those is tried again with guesses of its own.
/// </remarks>
internal sealed class FileGains(ReceivedFrames frames)
{
    // The pilots are as many whole frames as fit into this many values, and at least one. It is a choice: more of them
    // fit the gain better, but may have to be decoded twice. The calibration `PilotAccuracy` measures the error that is
    // left, which is 1% to 3% up to an Es/N0 of 4 dB.
    internal const int PilotValues = 1 << 15;

    /// <summary>Decodes every frame, and gives the gain of each transmission.</summary>
    public float[] DecodeAll()
    {
        int count = (int)Math.Clamp(PilotValues / frames.Code.CodewordLength, 1, frames.Count);
        int[] pilots = [.. Enumerable.Range(0, count).Select(i => (int)((long)i * frames.Count / count))];
        float[] gains = [.. new GainSearch().First(frames.Join(pilots))];
        frames.Decode(pilots, gains);
        if (!pilots.Any(IsTrusted))
        {
            RetryFailed(pilots);
        }

        int[] decoded = Array.FindAll(pilots, IsTrusted);
        IEnumerable<int> candidates = Enumerable.Range(0, frames.Count);
        if (decoded is [])
        {
            // The first guess has to serve for the file, and the pilots have already failed with every guess.
            candidates = candidates.Except(pilots);
        }
        else
        {
            gains = Fit(decoded);
        }

        // A pilot that has decoded is only decoded again if its gains turn out to have been far off.
        int[] remaining = [.. candidates.Where(frame =>
            !IsTrusted(frame) || !GainSearch.AreClose(frames.Best[frame].Gains, gains, GainSearch.Step))];
        frames.Decode(remaining, gains);
        RetryFailed(remaining);
        return gains;
    }

    private bool IsTrusted(int frame) => frames.Best[frame].IsTrusted;

    private float[] Fit(int[] decoded)
    {
        float[] guess = frames.Best[decoded[0]].Gains;
        ScaleFit[] fits = Array.ConvertAll(guess, _ => new ScaleFit());
        foreach (int frame in decoded)
        {
            ReadOnlySpan<byte> codeword = frames.Decoders.First.Codeword(frame);
            for (int i = 0; i < fits.Length; i++)
            {
                fits[i].Add(frames[frame].Values(i), codeword);
            }
        }

        return [.. fits.Zip(guess, (fit, gain) => (float)fit.Near(gain))];
    }

    /// <summary>
    /// Tries each frame that has failed with other gains, until it decodes. A guess within half a step of an earlier
    /// one is skipped.
    /// </summary>
    private void RetryFailed(int[] candidates)
    {
        int[] failed = Array.FindAll(candidates, frame => !IsTrusted(frame));
        frames.Decoders.ForEach(failed.Length, (decoder, i) =>
        {
            List<float[]> tried = [frames.Best[failed[i]].Gains];
            foreach (float[] gains in Guesses(failed[i], tried[0]).TakeWhile(_ => !IsTrusted(failed[i])))
            {
                if (!tried.Exists(other => GainSearch.AreClose(other, gains, Math.Sqrt(GainSearch.Step))))
                {
                    tried.Add(gains);
                    decoder.Retry(failed[i], gains);
                }
            }
        });
    }

    // The frame may be on another scale than the rest of the file. The guesses are made for its weakest block, the one
    // with the smallest values, since the others will decode even if their gain is somewhat off.
    private IEnumerable<float[]> Guesses(int frame, float[] ofFile)
    {
        var search = new GainSearch();
        CodewordTransmissions weakest = Enumerable.Range(0, frames.Code.ChainLength)
            .Select(block => frames[frame].Slice(frames.Code.Layout.CodewordRange(block)))
            .MaxBy(block => SignalShare.Of(block.Combine(ofFile)).Size is > 0 and double size ? 1 / size : 0)!;
        yield return [.. search.First(weakest)];
        yield return Array.ConvertAll(ofFile, gain => gain * (float)GainSearch.Step);
        yield return Array.ConvertAll(ofFile, gain => gain / (float)GainSearch.Step);
        while (search.TryNext())
        {
            yield return [.. search.Gains];
        }
    }
}
