namespace TurboCoupling;

/// <summary>The zeros that close a chain. Real codes and density evolution both follow this one rule.</summary>
internal static class EndPadding
{
    /// <summary>
    /// How much of a block's information is replaced by zeros. Only the last m blocks are padded. Amounts are bits,
    /// or shares of K, as the arguments are.
    /// </summary>
    /// <param name="ensemble">Gives the memory and the termination.</param>
    /// <param name="blocksAfter">How many blocks follow this one.</param>
    /// <param name="perNeighbour">What a block shares with each later neighbour: λK/m.</param>
    /// <param name="information">The information in a block without padding.</param>
    public static double Zeros(Ensemble ensemble, int blocksAfter, double perNeighbour, double information)
    {
        int missingNeighbours = Math.Max(0, ensemble.Memory - ensemble.ClosingBlocks - blocksAfter);

        // The paper replaces just the bits that the missing neighbours would have shared. The strong termination takes
        // at least 1/m of the information for each of them, so the last block carries none.
        double perMissingNeighbour = ensemble.Termination == Termination.Strong
            ? Math.Max(perNeighbour, information / ensemble.Memory)
            : perNeighbour;
        return Math.Min(missingNeighbours * perMissingNeighbour, information);
    }

    /// <summary>The information that is left in a whole chain, in units of K.</summary>
    public static double ChainInformation(Ensemble ensemble, int chainLength) =>
        (chainLength * ensemble.InformationShare) - Enumerable.Range(0, ensemble.Memory).Sum(
            after => Zeros(ensemble, after, ensemble.Lambda / ensemble.Memory, ensemble.InformationShare));
}
