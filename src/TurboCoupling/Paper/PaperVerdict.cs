namespace TurboCoupling;

/// <summary>How a computed value stands to the paper.</summary>
public enum PaperVerdict
{
    /// <summary>The computed value is the printed one, to the digits printed.</summary>
    Agrees,

    /// <summary>It is not, for a known reason that the note gives.</summary>
    Misprint,

    /// <summary>It is not, and nothing explains why.</summary>
    Differs,

    /// <summary>A claim made of a figure is borne out by the simulation.</summary>
    Held,

    /// <summary>It is not borne out.</summary>
    NotHeld,
}
