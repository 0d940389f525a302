namespace TurboCoupling.Calibration;

/// <summary>
/// Checks the odds that <see cref="SignTest.Clear"/> promises, where the test is hardest: on files of one noisy frame,
/// whose component code has the complements of its codewords as codewords. The last code is the weakest coupling for
/// which the test may skip its second decoding.
/// </summary>
internal sealed class SignErrors : ICalibration
{
    public string Purpose => "How often the sign test of raw files errs on a single noisy frame";

    public void Run(double effort)
    {
        Ensemble lte = Ensemble.Turbo().WithCode(RscCode.Lte);
        (CoupledCode Code, double EbN0Db, int Frames)[] cases =
        [
            (new(lte, 40), 1, 8000),
            (new(lte, 40), 3, 8000),
            (new(lte, 40, tails: false), 3, 8000),
            (new(lte, 256), 1, 4000),
            (new(lte.WithRate(0.8), 256, tails: false), 4, 4000),
            (new(Ensemble.Pic(0.1).WithCode(RscCode.Lte), 500, 18), 0.8, 100),
        ];
        Console.WriteLine($"Clear = {SignTest.Clear} allows {Math.Exp(-SignTest.Clear):P2} of passes to be wrong.");
        Console.WriteLine("A file passes if its sign is accepted and its frame has not failed.");
        Console.WriteLine("frames  wrong sign passes  right sign: passes  in doubt  called opposite  code");
        foreach ((CoupledCode code, double ebN0Db, int frames) in cases)
        {
            var right = new RawDecodingResult[Math.Max(1, (int)(effort * frames))];
            var wrong = new RawDecodingResult[right.Length];
            AllCores.For(right.Length, frame =>
            {
                byte[] codeword = code.Encode(Bit.Random((int)code.InformationLength, frame));
                float[] llrs = AwgnChannel.FromEbN0(ebN0Db, code.Rate).Transmit(codeword, frame);
                right[frame] = Decode(code, llrs);
                wrong[frame] = Decode(code, Array.ConvertAll(llrs, llr => -llr));
            });
            Console.WriteLine(
                $"{right.Length,6}  {wrong.Count(Passes),17}  {right.Count(Passes),18}"
                + $"  {right.Count(result => result.Sign == SignVerdict.InDoubt),8}"
                + $"  {right.Count(result => result.Sign == SignVerdict.Opposite),15}"
                + $"  {code}{(code.HasTails ? "" : ", no tails")}, {ebN0Db} dB");
        }
    }

    private static RawDecodingResult Decode(CoupledCode code, float[] llrs) =>
        RawCodec.DecodeFrames(code, new ReceivedValues(llrs), new() { Threads = 1 });

    private static bool Passes(RawDecodingResult result) => result is { Sign: SignVerdict.Accepted, FailedFrames: 0 };
}
