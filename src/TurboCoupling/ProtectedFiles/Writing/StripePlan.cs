namespace TurboCoupling;

/// <summary>How one stripe is coded and packed.</summary>
internal sealed record StripePlan(CodeRecipe Recipe, CoupledCode Code, int PacketCount, int PacketSymbols);
