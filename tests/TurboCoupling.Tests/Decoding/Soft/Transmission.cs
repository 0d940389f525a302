namespace TurboCoupling.Tests;

/// <summary>Random information and the LLRs that a channel made of its codeword.</summary>
internal sealed record Transmission(byte[] Information, float[] Llrs)
{
    public static Transmission OverAwgn(CoupledCode code, double ebN0Db, long seed = 0) =>
        Over(code, seed, codeword => AwgnChannel.FromEbN0(ebN0Db, code.Rate).Transmit(codeword, seed));

    public static Transmission Over(CoupledCode code, long seed, Func<byte[], float[]> channel)
    {
        byte[] information = Bit.Random((int)code.InformationLength, seed);
        return new Transmission(information, channel(code.Encode(information)));
    }

    public int Errors(byte[] decoded) => Information.Zip(decoded).Count(bits => bits.First != bits.Second);
}
