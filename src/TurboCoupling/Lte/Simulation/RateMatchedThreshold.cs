namespace TurboCoupling;

/// <summary>
/// Estimates the capacity that a rate-matched code block needs, to place a sweep and forecast stalls: that at which
/// half of a few fixed erasure patterns stall. Density evolution would miss how regular the puncturing is.
/// </summary>
internal sealed class RateMatchedThreshold
{
    private const int Halvings = 14, BitsPerTrial = 1 << 17, MostPatterns = 255;

    private readonly ErasureDecoder _decoder;
    private readonly byte[] _received, _decoded;
    private readonly int[] _positions;
    private readonly int _fillerBits, _rounds, _extra;

    public RateMatchedThreshold(CircularBuffer buffer, int version, int codeBits)
    {
        _decoder = new ErasureDecoder(buffer.Code);
        (_received, _decoded) = (new byte[buffer.Code.CodewordLength], new byte[buffer.Code.BlockLength]);
        (_positions, _fillerBits) = (buffer.Positions(version, buffer.Length), buffer.FillerBits);
        (_rounds, _extra) = Math.DivRem(codeBits, buffer.Length);
    }

    /// <summary>One less the capacity that is needed; about 0 if decoding cannot start.</summary>
    public double Find(bool isNoisy, CancellationToken cancellationToken)
    {
        // A much repeated block needs little, so the search is on the logarithm.
        double low = Math.Log(StallLaw.Inside(0)), high = Math.Log(StallLaw.Inside(1));
        for (int i = 0; i < Halvings; i++)
        {
            cancellationToken.ThrowIfCancellationRequested();
            double middle = (low + high) / 2;
            (low, high) = MostlyStalls(Math.Exp(middle), isNoisy) ? (middle, high) : (low, middle);
        }

        return 1 - Math.Exp(high);
    }

    // Copies of a bit multiply their erasure probabilities, but add their energies.
    private static double Loss(double capacity, int copies, bool isNoisy) => isNoisy && copies > 1
        ? 1 - AwgnChannel.FromEsN0(AwgnChannel.WithCapacity(capacity).EsN0Db + (10 * Math.Log10(copies))).Capacity
        : Math.Pow(1 - capacity, copies);

    private bool MostlyStalls(double capacity, bool isNoisy)
    {
        (double usual, double withExtra) = (Loss(capacity, _rounds, isNoisy), Loss(capacity, _rounds + 1, isNoisy));
        int patterns = Math.Min(MostPatterns, BitsPerTrial / _decoded.Length), stalls = 0;
        var rng = new Rng(seed: 0);
        for (int pattern = 0; pattern < patterns; pattern++)
        {
            Array.Fill(_received, Bit.Erased);
            Array.Clear(_received, 0, _fillerBits);
            for (int i = 0; i < _positions.Length; i++)
            {
                _received[_positions[i]] = rng.NextDouble() < (i < _extra ? withExtra : usual) ? Bit.Erased : (byte)0;
            }

            stalls += _decoder.Decode(_received, _decoded) > Math.Sqrt(_decoded.Length) / 2 ? 1 : 0;
        }

        return stalls > patterns / 2;
    }
}
