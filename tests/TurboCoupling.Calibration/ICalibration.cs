namespace TurboCoupling.Calibration;

/// <summary>
/// A program that measures again what some fitted constants of the library rest on, and prints it beside them. It is
/// run by the name of its class.
/// </summary>
internal interface ICalibration
{
    /// <summary>What it measures, in one line.</summary>
    string Purpose { get; }

    /// <param name="effort">A factor on its work. At 1 it takes about a minute on two cores.</param>
    void Run(double effort);
}
