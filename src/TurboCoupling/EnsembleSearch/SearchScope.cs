namespace TurboCoupling;

/// <summary>What a search chooses besides λ and ρ.</summary>
[Flags]
public enum SearchScope
{
    /// <summary>Nothing else, as in <see cref="DesignSearch.Optimize"/>.</summary>
    None = 0,

    /// <summary>The component codes and the split, as in <see cref="DesignSearch.OptimizeCodes"/>.</summary>
    Codes = 1,

    /// <summary>
    /// The puncturing masks, as in <see cref="DesignSearch.OptimizeMasks"/>. With <see cref="Codes"/>, the masks are
    /// searched for the template's codes and for those that are best under random puncturing.
    /// </summary>
    Masks = 2,
}
