using TurboCoupling.Cli;

return Signals.Run(interrupt => Tcc.Run(args, Terminal.OfProcess(), interrupt));
