namespace TurboCoupling;

/// <summary>What neighbouring blocks share.</summary>
public enum Scheme
{
    /// <summary>Nothing: ordinary turbo codes.</summary>
    Turbo,

    /// <summary>Partial information coupling: some information bits are input to a later block too.</summary>
    Pic,

    /// <summary>Partial parity coupling: some parity bits are input to a later block.</summary>
    Ppc,

    /// <summary>Spatially coupled parallel concatenation: all information is spread over m + 1 blocks.</summary>
    ScPcc,

    /// <summary>Generalized SC-PCC: some information bits are repeated before they are spread.</summary>
    GscPcc,

    /// <summary>
    /// Spatially coupled serial concatenation: an outer codeword is spread over m + 1 inner encoders.
    /// </summary>
    ScScc,

    /// <summary>
    /// Spatially coupled braided codes of type II: each encoder also reads the other's earlier parity.
    /// </summary>
    ScBcc,

    /// <summary>
    /// Half spatially coupled braided codes: one such encoder for each half of a block's information.
    /// </summary>
    HscBcc,
}
