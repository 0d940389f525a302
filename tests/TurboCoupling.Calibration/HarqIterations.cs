using MathNet.Numerics.Statistics;

namespace TurboCoupling.Calibration;

/// <summary>
/// Measures the two sides of <see cref="BlockTransmissions.ExtrinsicIterations"/>, in the waterfall of LTE's code: how
/// much the extrinsic LLR of an information bit tells of that bit, and how far it has come to depend on the bit's own
/// channel value. The first is the mean of tanh(L/2) towards the bit sent, which is 1 for certainty. The second is the
/// correlation of that with the channel value, which is 0 if the two are independent.
/// </summary>
internal sealed class HarqIterations : ICalibration
{
    public string Purpose => "What more iterations do to the extrinsics that the gains of HARQ are fitted to";

    public void Run(double effort)
    {
        (int K, double EbN0Db)[] cases = [(40, 0), (128, 0), (1024, 0)];
        Console.WriteLine("Mean agreement with the bit sent, and correlation with its channel value, for");
        Console.WriteLine($"iterations{string.Concat(cases.Select(one => $"{$"K = {one.K}, {one.EbN0Db} dB",18}"))}");
        foreach (int iterations in (int[])[1, 2, 3, 4, 6, 8, 16])
        {
            string[] cells = new string[cases.Length];
            AllCores.For(cases.Length, i => cells[i] = Measure(cases[i].K, cases[i].EbN0Db, iterations, effort));
            string mark = iterations == BlockTransmissions.ExtrinsicIterations ? "  in use" : "";
            Console.WriteLine($"{iterations,10}{string.Concat(cells)}{mark}");
        }
    }

    private static string Measure(int k, double ebN0Db, int iterations, double effort)
    {
        CoupledCode code = LteTurboCode.Of(k);
        var decoder = new SoftDecoder(code, new() { Iterations = iterations, EarlyStop = false, LlrScale = 1 });
        (var channel, var noise) = (AwgnChannel.FromEbN0(ebN0Db, code.Rate), new Noise(seed: 1));
        List<double> own = [], extrinsic = [];
        float[] posterior = new float[k];
        for (int frame = 0; frame < effort * 4e6 / k; frame++)
        {
            byte[] bits = Bit.Random(k, frame);
            float[] llrs = channel.Transmit(code.Encode(bits), noise);
            decoder.Decode(llrs, new byte[k], posterior);
            for (int i = 0; i < k; i++)
            {
                int sign = 1 - (2 * bits[i]);
                own.Add(sign * llrs[i]);
                extrinsic.Add(Math.Tanh(sign * (posterior[i] - llrs[i]) / 2));
            }
        }

        return $"{extrinsic.Average(),11:F3}{Correlation.Pearson(own, extrinsic),7:F3}";
    }
}
