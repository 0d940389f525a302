namespace TurboCoupling;

/// <summary>How one span is coded and packed.</summary>
internal sealed record SpanPlan(CodeRecipe Recipe, CoupledCode Code, int PacketCount, int PacketSymbols);
