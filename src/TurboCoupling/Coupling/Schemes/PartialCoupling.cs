namespace TurboCoupling;

internal sealed class PartialCoupling(string name, int inputsPerCoupledBit) : Construction
{
    public static readonly PartialCoupling None = new("turbo", 1), Information = new("PIC", 2), Parity = new("PPC", 1);

    public override string Name => name;

    public override int InputsPerCoupledBit(Ensemble ensemble) => inputsPerCoupledBit;
}
