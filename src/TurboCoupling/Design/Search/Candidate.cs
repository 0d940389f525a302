namespace TurboCoupling;

/// <summary>An ensemble with sizes that keep to the rate and the latency. No code is drawn yet.</summary>
/// <param name="Ensemble">The ensemble.</param>
/// <param name="BlockLength">K.</param>
/// <param name="Window">W; null when uncoupled.</param>
internal sealed record Candidate(Ensemble Ensemble, int BlockLength, int? Window)
{
    /// <summary>The true rate, to within a bit or two in a block.</summary>
    public double Rate { get; init; }

    /// <summary>Whether its code is drawn by rows.</summary>
    public bool IsLifted { get; init; }

    /// <summary>
    /// The highest erasure probability at which density evolution leaves next to nothing erased in the block that
    /// leaves the window.
    /// </summary>
    public double Threshold { get; init; }

    /// <summary>The part of the threshold that is not expected to carry over to the channel asked for.</summary>
    public double Discount { get; init; }

    /// <summary>Whether so many frames touch the floor that a simulation must not count them.</summary>
    public bool HasHighFloor => Ensemble.HasHighFloor;

    /// <summary>The structure of its coupling. Candidates of one family differ in codes, λ, masks and window.</summary>
    public (Scheme Scheme, int Memory, int Repetition, int Delay) Family =>
        (Ensemble.Scheme, Ensemble.Memory, Ensemble.Repetition, Ensemble.Delay);

    /// <summary>The code bits of a block for each step of a trellis, without tails.</summary>
    public static double BitsPerStep(Ensemble ensemble) => ensemble.InformationShare + (2 * ensemble.Rho);
}
