using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Diagnosers;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using TurboCoupling;

if (args is ["pack-preset", var name, var design, var ebN0Db, var epsilon, var folder])
{
    static double Number(string text) => double.Parse(text, System.Globalization.CultureInfo.InvariantCulture);
    using FileStream file = File.Create(Path.Combine(folder, Preset.Parse(name).FileName));
    new PresetFile(DesignedCode.Load(design), Number(ebN0Db), Number(epsilon)).Write(file);
    return;
}

// In process, because the benchmarks reach the library's internals and a rebuild per run is slow.
var config = DefaultConfig.Instance
    .AddJob(Job.ShortRun.WithToolchain(InProcessEmitToolchain.Instance))
    .AddDiagnoser(MemoryDiagnoser.Default);
BenchmarkSwitcher.FromAssembly(typeof(Program).Assembly).Run(args, config);
