// Simulates a channel of our own, on which noise comes in bursts, for a receiver that sees them and one that does not.
using TurboCoupling;

var code = new CoupledCode(Ensemble.Turbo().WithCode(RscCode.Lte), blockLength: 1024, interleaver: Interleaver.Qpp);
double[] errorRates = [Simulate("bursts, seen", seesBursts: true), Simulate("bursts, unseen", seesBursts: false)];
return errorRates[0] < errorRates[1] ? 0 : 1;

double Simulate(string name, bool seesBursts)
{
    var options = new SimulationOptions
    {
        CustomChannel = new CustomChannel(name, ebN0Db => new BurstyChannel(ebN0Db, code.Rate, seesBursts)),
        Frames = 300,
    };
    IReadOnlyList<ErrorCounts> counts = new Simulator(code, options).Run([1.0, 2.0, 3.0]);
    IEnumerable<string> rates = counts.Select(at => $"{at.Fer.Value:F3} at {at.Parameter} dB");
    Console.WriteLine($"{name}: FER {string.Join(", ", rates)}");
    return counts.Sum(at => at.Fer.Value);
}

// BPSK on a Gilbert–Elliott channel. Each frame gets a new one, so it can remember its state from block to block.
internal sealed class BurstyChannel(double ebN0Db, double rate, bool seesBursts) : IChannel
{
    // Per bit, the probabilities that a burst starts and that it ends; and the noise's σ within a burst.
    private const double Start = 0.002, End = 0.02, SigmaInBurst = 4;

    private readonly double _sigma = AwgnChannel.FromEbN0(ebN0Db, rate).Sigma;
    private bool _inBurst;

    public void Transmit(ReadOnlySpan<byte> bits, Span<float> llrs, Noise noise)
    {
        // The buffer first takes unit Gaussian noise. Each sample is then replaced by the LLR of BPSK, 2y/σ², with the
        // σ that the receiver assumes.
        noise.FillGaussian(llrs);
        for (int i = 0; i < bits.Length; i++)
        {
            _inBurst ^= noise.NextDouble() < (_inBurst ? End : Start);
            double sigma = _inBurst ? SigmaInBurst : _sigma, assumed = seesBursts ? sigma : _sigma;
            double received = 1 - (2 * bits[i]) + (sigma * llrs[i]);
            llrs[i] = (float)(2 * received / (assumed * assumed));
        }
    }
}
