namespace TurboCoupling;

/// <summary>What neighbouring turbo codes share.</summary>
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
}
