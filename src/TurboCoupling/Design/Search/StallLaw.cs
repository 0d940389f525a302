namespace TurboCoupling;

/// <summary>
/// A window stalls when the block at its front meets too little capacity, so the chance is a normal tail (Amraoui,
/// Montanari, Richardson and Urbanke, "Finite-Length Scaling for Iteratively Decoded LDPC Ensembles").
/// </summary>
/// <param name="Limit">The capacity that endless blocks need.</param>
/// <param name="Width">The tail's standard deviation, over that of the capacity which one block meets.</param>
internal readonly record struct StallLaw(double Limit, double Width)
{
    // Finite blocks stall a little before the limit even on an average channel; in the block's deviations.
    private const double Shift = 0.25;

    /// <summary>The capacity that lies so many of the tail's deviations out.</summary>
    public double Needs(double deviations, double blockDeviation) =>
        Limit + ((Shift + (deviations * Width)) * blockDeviation);

    /// <summary>The reverse of <see cref="Needs"/>.</summary>
    public double DeviationsAt(double capacity, double blockDeviation) =>
        (((capacity - Limit) / blockDeviation) - Shift) / Width;
}
