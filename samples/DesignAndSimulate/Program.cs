// Finds the best PPC design of rate 2/3 and memory 1, then simulates it around its threshold.
using TurboCoupling;

Design best = DesignSearch.Optimize(Ensemble.Ppc(lambda: 0, memory: 1), rate: 2.0 / 3);
Console.WriteLine($"{best.Ensemble}: threshold {best.Threshold:F5}, capacity {1 - best.Ensemble.Rate:F5}");

var simulator = new Simulator(new CoupledCode(best.Ensemble), new SimulationOptions { Frames = 40 });
foreach (ErrorCounts point in simulator.Run(simulator.SuggestParameters()))
{
    ErrorRate ber = point.Ber;
    Console.WriteLine($"ε = {point.Parameter:F3}: BER {ber.Value:E1} ({ber.Low:E1} to {ber.High:E1})");
}
