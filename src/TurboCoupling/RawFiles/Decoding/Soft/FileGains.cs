namespace TurboCoupling;

/// <summary>Decodes a file whose transmissions are on unknown scales.</summary>
/// <remarks>
/// Some pilot frames are decoded with the guesses of a <see cref="GainSearch"/>, and their bits show the true gains,
/// which serve for the whole file. A frame that fails gets guesses of its own.
/// </remarks>
internal sealed class FileGains(ReceivedFrames frames)
{
    private const int PilotValues = 1 << 15;

    /// <summary>Decodes every frame, and gives the gain of each transmission.</summary>
    public float[] Run()
    {
        int count = (int)Math.Clamp(PilotValues / frames.Code.CodewordLength, 1, frames.Count);
        int[] pilots = [.. Enumerable.Range(0, count).Select(i => (int)((long)i * frames.Count / count))];
        float[] gains = [.. new GainSearch().First(frames.Join(pilots))];
        frames.Decode(pilots, gains);
        if (!pilots.Any(IsTrusted))
        {
            Rescue(pilots);
        }

        int[] decoded = Array.FindAll(pilots, IsTrusted), hopeless = decoded is [] ? pilots : [];
        gains = decoded is [] ? gains : Fit(decoded);
        int[] open = [.. Enumerable.Range(0, frames.Count).Except(hopeless).Where(frame =>
            !IsTrusted(frame) || !GainSearch.AreClose(frames.Best[frame].Gains, gains, GainSearch.Step))];
        frames.Decode(open, gains);
        Rescue(open);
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

    private void Rescue(int[] candidates)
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

    // The frame may differ from the rest of the file. Its weakest block decides, since the others have room to spare.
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
