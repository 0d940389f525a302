namespace TurboCoupling;

/// <summary>
/// Estimates the channel capacity that a rate-matched code block needs, to place a sweep and to forecast stalls. It is
/// the capacity at which the erasure decoder stalls on half of a fixed set of random erasure patterns.
/// </summary>
/// <remarks>
/// Density evolution is not used, since it would take the regular puncturing of LTE for a random one.
/// </remarks>
internal sealed class RateMatchedThreshold
{
    // Budgets of work: the steps of the bisection, and for each step the information bits and the most patterns that
    // are decoded. Short blocks get more patterns, since theirs differ more. More work would make the estimate
    // steadier.
    private const int Halvings = 14, BitsPerTrial = 1 << 17, MostPatterns = 255;

    private readonly ErasureDecoder _decoder;
    private readonly byte[] _received, _decoded;
    private readonly int[] _positions;
    private readonly int _fillerBits;

    // Each bit of the buffer is sent _copies times, and the first _withExtraCopy of them once more.
    private readonly int _copies, _withExtraCopy;

    public RateMatchedThreshold(CircularBuffer buffer, int version, int codeBits)
    {
        _decoder = new ErasureDecoder(buffer.Code);
        (_received, _decoded) = (new byte[buffer.Code.CodewordLength], new byte[buffer.Code.BlockLength]);
        (_positions, _fillerBits) = (buffer.Positions(version, buffer.Length), buffer.FillerBits);
        (_copies, _withExtraCopy) = Math.DivRem(codeBits, buffer.Length);
    }

    /// <summary>One less the capacity that is needed; about 0 if decoding cannot start.</summary>
    public double Find(bool isNoisy, CancellationToken cancellationToken)
    {
        // A block that is repeated many times needs a capacity near 0, so the bisection is on the logarithm.
        double low = Math.Log(StallLaw.ClampCapacity(0)), high = Math.Log(StallLaw.ClampCapacity(1));
        for (int i = 0; i < Halvings; i++)
        {
            cancellationToken.ThrowIfCancellationRequested();
            double middle = (low + high) / 2;
            (low, high) = MostlyStalls(Math.Exp(middle), isNoisy) ? (middle, high) : (low, middle);
        }

        return 1 - Math.Exp(high);
    }

    // The erasure probability that stands for so many copies of a bit. On the erasure channel the bit is lost if all
    // copies are. On a noisy one their energies add up, and an erasure channel of the resulting capacity stands in.
    private static double ErasureProbability(double capacity, int copies, bool isNoisy) => isNoisy && copies > 1
        ? 1 - AwgnChannel.FromEsN0(AwgnChannel.WithCapacity(capacity).EsN0Db + (10 * Math.Log10(copies))).Capacity
        : Math.Pow(1 - capacity, copies);

    private bool MostlyStalls(double capacity, bool isNoisy)
    {
        double usual = ErasureProbability(capacity, _copies, isNoisy);
        double withExtra = ErasureProbability(capacity, _copies + 1, isNoisy);
        int patterns = Math.Min(MostPatterns, BitsPerTrial / _decoded.Length), stalls = 0;
        var rng = new Rng(seed: 0);
        for (int pattern = 0; pattern < patterns; pattern++)
        {
            Array.Fill(_received, Bit.Erased);
            Array.Clear(_received, 0, _fillerBits);
            for (int i = 0; i < _positions.Length; i++)
            {
                double probability = i < _withExtraCopy ? withExtra : usual;
                _received[_positions[i]] = rng.NextDouble() < probability ? Bit.Erased : (byte)0;
            }

            // A stall leaves a share of the K bits erased, and the error floor only a few. √K/2 is chosen in between.
            stalls += _decoder.Decode(_received, _decoded) > Math.Sqrt(_decoded.Length) / 2 ? 1 : 0;
        }

        return stalls > patterns / 2;
    }
}
