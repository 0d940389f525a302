using System.Globalization;

namespace TurboCoupling;

/// <summary>
/// The values printed in M. Qiu, X. Wu, A. Graell i Amat and J. Yuan, "Analysis and Design of Partially Information-
/// and Partially Parity-Coupled Turbo Codes", misprints included. They are only ever compared with.
/// </summary>
internal static class PrintedTables
{
    /// <summary>The memories of the columns: all five in Table III, four in Table II and two in the others.</summary>
    public static readonly int[] Memories = [1, 15, 50, 200, 1000];

    public static readonly UnpuncturedRow[] TableI =
    [
        new(Scheme.Pic, "1/16", [0.6628, 0.6633], [0.0181, 0.0176]),
        new(Scheme.Ppc, "1/16", [0.6622, 0.6628], [0.0187, 0.0181]),
        new(Scheme.Pic, "1/8", [0.6818, 0.6828], [0.0139, 0.0127]),
        new(Scheme.Ppc, "1/8", [0.6803, 0.6818], [0.0154, 0.0139]),
        new(Scheme.Pic, "1/7", [0.6871, 0.6883], [0.0129, 0.0017]),
        new(Scheme.Ppc, "1/7", [0.6854, 0.6872], [0.0146, 0.0028]),
        new(Scheme.Pic, "1/4", [0.7182, 0.7206], [0.0091, 0.0067]),
        new(Scheme.Ppc, "1/4", [0.7156, 0.7190], [0.0117, 0.0070]),
        new(Scheme.Pic, "1/3", [0.7424, 0.7457], [0.0076, 0.0043]),
        new(Scheme.Ppc, "1/3", [0.7394, 0.7441], [0.0106, 0.0047]),
        new(Scheme.Pic, "3/8", [0.7546, 0.7585], [0.0073, 0.0034]),
        new(Scheme.Ppc, "3/8", [0.7516, 0.7570], [0.0103, 0.0039]),
        new(Scheme.Pic, "1/2", [0.7926, 0.7982], [0.0074, 0.0018]),
        new(Scheme.Ppc, "1/2", [0.7899, 0.7970], [0.0101, 0.0030]),
    ];

    public static readonly DesignRow[] TableII =
    [
        new(Scheme.Pic, "9/10", [new(0.5, 0.0278), new(0.5, 0.0278), new(0.5, 0.0278), new(0.5, 0.0278)]),
        new(Scheme.Ppc, "9/10", [
            new(0.19, 0.2, 0.0444, 0.045), new(0.43, 0.47, 0.0289, 0.0322),
            new(0.5, 0.64, 0.0296, 0.0316), new(0.53, 0.83, 0.0094, 0.0261)]),
        new(Scheme.Pic, "4/5", [new(0.5, 0.0625), new(0.5, 0.0625), new(0.5, 0.0625), new(0.5, 0.0625)]),
        new(Scheme.Ppc, "4/5", [
            new(0.25, 0.28, 0.09, 0.0938), new(0.51, 0.58, 0.0525, 0.0613),
            new(0.59, 0.73, 0.0338, 0.0513), new(0.63, 0.88, 0.015, 0.0463)]),
        new(Scheme.Pic, "3/4", [new(0.5, 0.0833), new(0.5, 0.0833), new(0.5, 0.0833), new(0.5, 0.0833)]),
        new(Scheme.Ppc, "3/4", [
            new(0.28, 0.30, 0.1167, 0.12), new(0.54, 0.61, 0.065, 0.0767),
            new(0.61, 0.76, 0.04, 0.065), new(0.69, 0.88, 0.02, 0.0517)]),
        new(Scheme.Pic, "2/3", [new(0.5, 0.1250), new(0.5, 0.1250), new(0.5, 0.1250), new(0.5, 0.1250)]),
        new(Scheme.Ppc, "2/3", [
            new(0.30, 0.31, 0.1725, 0.175), new(0.56, 0.67, 0.0825, 0.11),
            new(0.65, 0.8, 0.05, 0.0875), new(0.75, 0.9, 0.025, 0.0625)]),
        new(Scheme.Pic, "1/2", [
            new(0.44, 0.48, 0.26, 0.28), new(0.5, 0.25),
            new(0.5, 0.25), new(0.5, 0.25)]),
        new(Scheme.Ppc, "1/2", [
            new(0.32, 0.33, 0.335, 0.34), new(0.64, 0.72, 0.14, 0.18),
            new(0.76, 0.83, 0.085, 0.12), new(0.8, 0.93, 0.035, 0.1)]),
        new(Scheme.Pic, "1/3", [
            new(0.37, 0.42, 0.58, 0.63), new(0.5, 0.5),
            new(0.5, 0.5), new(0.5, 0.5)]),
        new(Scheme.Ppc, "1/3", [
            new(0.32, 0.35, 0.65, 0.68), new(0.69, 0.78, 0.22, 0.31),
            new(0.78, 0.88, 0.12, 0.22), new(0.85, 0.95, 0.05, 0.15)]),
    ];

    public static readonly RateRow[] TableIII =
    [
        new("pic", "9/10", [0.0863, 0.0881, 0.0881, 0.0882, 0.0882]),
        new("ppc", "9/10", [0.0931, 0.0990, 0.0996, 0.0998, 0.0999]),
        new("sc-pcc", "9/10", [0.0582, 0.0582, 0.0582, 0.0582, 0.0582]),
        new("sc-scc", "9/10", [0.0624, 0.0996, 0.0996, 0.0996, 0.0996]),
        new("sc-bcc", "9/10", [0.0954, 0.0990, 0.0990, 0.0990, 0.0990]),
        new("pic", "4/5", [0.1811, 0.1846, 0.1847, 0.1848, 0.1848]),
        new("ppc", "4/5", [0.1896, 0.1985, 0.1994, 0.1997, 0.1999]),
        new("sc-pcc", "4/5", [0.1391, 0.1391, 0.1391, 0.1391, 0.1391]),
        new("sc-scc", "4/5", [0.1644, 0.1990, 0.1990, 0.1990, 0.1990]),
        new("sc-bcc", "4/5", [0.1986, 0.1999, 0.1999, 0.1999, 0.1999]),
        new("pic", "3/4", [0.2307, 0.2349, 0.2351, 0.2351, 0.2351]),
        new("ppc", "3/4", [0.2385, 0.2483, 0.2493, 0.2497, 0.2498]),
        new("sc-pcc", "3/4", [0.1876, 0.1876, 0.1876, 0.1876, 0.1876]),
        new("sc-scc", "3/4", [0.2155, 0.2486, 0.2486, 0.2486, 0.2486]),
        new("sc-bcc", "3/4", [0.2481, 0.2491, 0.2491, 0.2491, 0.2491]),
        new("pic", "2/3", [0.3151, 0.3204, 0.3206, 0.3207, 0.3207]),
        new("ppc", "2/3", [0.3206, 0.3313, 0.3325, 0.3330, 0.3332]),
        new("sc-pcc", "2/3", [0.2772, 0.2772, 0.2772, 0.2772, 0.2772]),
        new("sc-scc", "2/3", [0.3303, 0.3316, 0.3316, 0.3316, 0.3316]),
        new("sc-bcc", "2/3", [0.3323, 0.3331, 0.3331, 0.3331, 0.3331]),
        new("pic", "1/2", [0.4865, 0.4930, 0.4933, 0.4934, 0.4934]),
        new("ppc", "1/2", [0.4865, 0.4977, 0.4991, 0.4996, 0.4998]),
        new("sc-pcc", "1/2", [0.4689, 0.4689, 0.4689, 0.4689, 0.4689]),
        new("sc-scc", "1/2", [0.4708, 0.4981, 0.4981, 0.4981, 0.4981]),
        new("sc-bcc", "1/2", [0.4988, 0.4993, 0.4993, 0.4993, 0.4993]),
        new("pic", "1/3", [0.6576, 0.6635, 0.6639, 0.6640, 0.6640]),
        new("ppc", "1/3", [0.6545, 0.6645, 0.6658, 0.6664, 0.6665]),
        new("sc-pcc", "1/3", [0.6553, 0.6553, 0.6553, 0.6553, 0.6553]),
        new("sc-scc", "1/3", [0.6437, 0.6654, 0.6654, 0.6654, 0.6654]),
        new("sc-bcc", "1/3", [0.6651, 0.6653, 0.6653, 0.6653, 0.6653]),
    ];

    public static readonly UnpuncturedRow[] TableIV =
    [
        new(Scheme.Ppc, "7/9", [0.8896, 0.8990], [0.0104, 0.0010]),
        new(Scheme.Ppc, "17/19", [0.9411, 0.9494], [0.0089, 0.0006]),
        new(Scheme.Ppc, "97/99", [0.9858, 0.9894], [0.0042, 0.0006]),
    ];

    /// <summary>The value of a ratio as it is printed, such as 1/8.</summary>
    public static double Ratio(string fraction) =>
        fraction.Split('/').Select(part => double.Parse(part, CultureInfo.InvariantCulture)).Aggregate((a, b) => a / b);

    internal sealed record UnpuncturedRow(Scheme Scheme, string Lambda, double[] Thresholds, double[] Gaps);

    internal sealed record DesignRow(Scheme Scheme, string Rate, DesignRange[] Designs);

    internal sealed record RateRow(string Ensemble, string Rate, double[] Thresholds);

    internal sealed record DesignRange(double LambdaMin, double LambdaMax, double RhoMin, double RhoMax)
    {
        public DesignRange(double lambda, double rho)
            : this(lambda, lambda, rho, rho)
        {
        }
    }
}
