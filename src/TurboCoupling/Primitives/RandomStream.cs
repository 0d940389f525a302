namespace TurboCoupling;

/// <summary>
/// What a seed is used for, so that one seed can serve a code, its data and its channel independently. Stored files
/// depend on these numbers.
/// </summary>
internal static class RandomStream
{
    public const int Interleaver = 0;
    public const int InputPositions = 1;
    public const int CoupledParity = 2;
    public const int Puncturing = 3;
    public const int Information = 4;
    public const int Channel = 5;
    public const int Redraw = 6;
    public const int Dealing = 7;
    public const int Delays = 8;
    public const int Rotations = 9;
    public const int FurtherInterleavers = 10;
}
