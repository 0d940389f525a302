using System.Globalization;
using TurboCoupling;
using TurboCoupling.Calibration;

static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

var calibrations = typeof(ICalibration).Assembly.GetTypes()
    .Where(type => type.IsClass && type.IsAssignableTo(typeof(ICalibration)))
    .ToDictionary(type => type.Name, type => (ICalibration)Activator.CreateInstance(type)!);

switch (args)
{
    case ["pack-preset", var name, var design, var ebN0Db, var epsilon, var folder]:
        using (FileStream file = File.Create(Path.Combine(folder, Preset.Parse(name).FileName)))
        {
            new PresetFile(DesignedCode.Load(design), Number(ebN0Db), Number(epsilon)).Write(file);
        }

        return 0;
    case [var name, .. { Length: <= 1 } effort] when calibrations.TryGetValue(name, out ICalibration? calibration):
        calibration.Run(effort is [var given] ? Number(given) : 1);
        return 0;
    default:
        Console.WriteLine("Arguments: NAME [EFFORT], or pack-preset PRESET FILE.json EBN0 EPSILON FOLDER");
        foreach ((string name, ICalibration calibration) in calibrations.OrderBy(each => each.Key))
        {
            Console.WriteLine($"  {name,-20} {calibration.Purpose}");
        }

        return args is [] ? 0 : 2;
}
