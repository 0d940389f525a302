namespace TurboCoupling;

/// <summary>Receives frames of bits that are right or erased.</summary>
internal sealed class ErasureFrameReceiver(Framing framing) : FrameReceiver<byte>(framing)
{
    private readonly CoupledCode _code = framing.Design.Code;

    protected override byte Erasure => Bit.Erased;

    protected override byte Certain(int bit) => (byte)bit;

    protected override ChainDriver<byte> CreateDriver(DecoderOptions options) =>
        ReceivedWordChain.CreateDriver(_code, options);
}
