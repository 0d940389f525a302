namespace TurboCoupling;

/// <summary>A measured error rate with its two-sided 95% confidence interval.</summary>
/// <param name="Value">Errors over trials; 0 when there were no trials.</param>
/// <param name="Low">The lower end of the interval.</param>
/// <param name="High">The upper end of the interval.</param>
public readonly record struct ErrorRate(double Value, double Low, double High);
