namespace TurboCoupling;

/// <summary>The transfer functions of an ensemble's two decoders; one object twice if they are alike.</summary>
internal sealed record TransferPair(ComponentTransfer Upper, ComponentTransfer Lower)
{
    public double Work => Upper.Work + (Lower == Upper ? 0 : Lower.Work);
}
