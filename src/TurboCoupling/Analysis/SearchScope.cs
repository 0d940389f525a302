namespace TurboCoupling;

/// <summary>What a search chooses besides λ and ρ.</summary>
[Flags]
public enum SearchScope
{
    /// <summary>Nothing else, as in <see cref="DesignSearch.Optimize"/>.</summary>
    None = 0,

    /// <summary>The component codes and the split, as in <see cref="DesignSearch.OptimizeCodes"/>.</summary>
    Codes = 1,
}
